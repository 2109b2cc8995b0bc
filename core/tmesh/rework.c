#include "core/tmesh/rework.h"

#include "core/basis/knots-private.h"

// The distinct interior values, as doubles.
static GArray *interior_values(const KwMesh *mesh, int d, double tolerance) {
    GArray *values = g_array_new(false, false, sizeof(double));
    const KwRun interior = kw_mesh_interior(mesh, d);
    for (int i = interior.from; i <= interior.to; i++) {
        double value = kw_mesh_value(mesh, d, i);
        if (value - kw_mesh_value(mesh, d, i - 1) > tolerance)
            g_array_append_val(values, value);
    }
    return values;
}

static int compare_doubles(gconstpointer a, gconstpointer b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double middle_of(const KwArea *area, int d) {
    return (area->from[d] + area->to[d]) / 2;
}

static bool can_halve(const KwMesh *mesh, const KwArea *cell, int d) {
    return cell->to[d] - cell->from[d] > 4 * kw_mesh_tolerance(mesh, d);
}

// All index lines are made first, because each insertion renumbers the whole mesh.
static void add_middle_lines(KwMesh *mesh, int d, const GArray *cells) {
    g_autoptr(GArray) middles = g_array_new(false, false, sizeof(double));
    for (guint i = 0; i < cells->len; i++) {
        const KwArea *cell = &g_array_index(cells, KwArea, i);
        double middle = middle_of(cell, d);
        const KwRun group = kw_mesh_group(mesh, d, middle);
        if (group.to < group.from && can_halve(mesh, cell, d))
            g_array_append_val(middles, middle);
    }
    g_array_sort(middles, compare_doubles);
    double *values = (double *)(gpointer)middles->data;
    int count = 0;
    for (guint i = 0; i < middles->len; i++)
        if (count == 0 || values[i] - values[count - 1] > kw_mesh_tolerance(mesh, d))
            values[count++] = values[i];
    kw_mesh_insert_lines(mesh, d, values, count);
}

void kw_mesh_subdivide(KwMesh *mesh, const bool chosen[2], const KwArea *region) {
    g_autoptr(GArray) entities = kw_mesh_cells(mesh);
    g_autoptr(GArray) cells = g_array_new(false, false, sizeof(KwArea));
    for (guint i = 0; i < entities->len; i++) {
        KwArea cell = kw_mesh_area(mesh, &g_array_index(entities, KwEntity, i));
        if (kw_area_holds(region, (const double[]){middle_of(&cell, 0), middle_of(&cell, 1)}))
            g_array_append_val(cells, cell);
    }
    for (int d = 0; d < 2; d++)
        if (chosen[d])
            add_middle_lines(mesh, d, cells);

    for (guint i = 0; i < 2 * cells->len; i++) {
        const KwArea *cell = &g_array_index(cells, KwArea, i / 2);
        const int d = (int)(i % 2);
        const KwStretch cut = {d, middle_of(cell, d),
                               kw_mesh_range(mesh, 1 - d, cell->from[1 - d], cell->to[1 - d], 0)};
        if (chosen[d] && can_halve(mesh, cell, d))
            kw_mesh_fill(mesh, &cut, 1);
    }
}

void kw_mesh_merge(KwMesh *mesh, int d, const KwArea *region) {
    const double tolerance = kw_mesh_tolerance(mesh, d);
    g_autoptr(GArray) values = interior_values(mesh, d, tolerance);
    KwStretch stretch = {
        .d = d, .range = kw_mesh_range(mesh, 1 - d, region->from[1 - d], region->to[1 - d], 0)};
    bool goes = true;
    for (guint i = 0; i < values->len; i++) {
        stretch.value = g_array_index(values, double, i);
        if (stretch.value <= region->from[d] + tolerance ||
            stretch.value >= region->to[d] - tolerance ||
            kw_mesh_multiplicities(mesh, &stretch).to == 0)
            continue;
        if (goes)
            kw_mesh_clear(mesh, &stretch);
        goes = !goes;
    }
}

// Gives the new last line of each knot all that its other lines have.
static void fill_copies(KwMesh *mesh, int d) {
    const int last = kw_mesh_last(mesh, d);
    for (int i = 1; i < last; i++) {
        KwLine *copy = kw_mesh_line(mesh, d, i);
        if (copy->runs[KW_PRESENT])
            continue;
        for (int other = i - 1; other >= 0 && kw_mesh_value(mesh, d, other) == copy->value;
             other--) {
            const KwLine *line = kw_mesh_line(mesh, d, other);
            for (int k = 0; k < kw_runs_count(line->runs[KW_PRESENT]); k++)
                kw_mesh_draw(mesh, d, i, kw_runs_at(line->runs[KW_PRESENT], k));
            for (int k = 0; k < kw_runs_count(line->runs[KW_NEEDED]); k++)
                kw_runs_add(&copy->runs[KW_NEEDED], kw_runs_at(line->runs[KW_NEEDED], k));
        }
    }
}

void kw_mesh_elevate(KwMesh *mesh, int d) {
    g_autoptr(GArray) values = interior_values(mesh, d, 0);
    double ends[] = {kw_mesh_value(mesh, d, 0), kw_mesh_value(mesh, d, kw_mesh_last(mesh, d))};
    g_array_prepend_val(values, ends[0]);
    g_array_append_val(values, ends[1]);
    kw_mesh_insert_lines(mesh, d, &g_array_index(values, double, 0), (int)values->len);
    mesh->degree[d]++;
    fill_copies(mesh, d);

    // An extension must cross one more repeat of the knot on which it ends. Going down, it crosses
    // the new line already.
    for (int i = 0; i <= kw_mesh_last(mesh, 1 - d); i++) {
        GArray **needed = &kw_mesh_line(mesh, 1 - d, i)->runs[KW_NEEDED];
        g_autoptr(GArray) old = g_steal_pointer(needed);
        for (int k = 0; k < kw_runs_count(old); k++) {
            KwRun run = kw_runs_at(old, k);
            run.to = kw_mesh_march(mesh, d, run.to, 1, 1, (KwRun){i, i});
            kw_runs_add(needed, run);
        }
    }
}

void kw_mesh_reduce(KwMesh *mesh, int d) {
    kw_mesh_smooth_all(mesh, d, (KwRun){0, kw_mesh_last(mesh, 1 - d)});
    kw_mesh_thin_frame(mesh, d);
}

void kw_mesh_roughen_all(KwMesh *mesh, int d, KwRun range) {
    g_autoptr(GArray) values = interior_values(mesh, d, kw_mesh_tolerance(mesh, d));
    for (guint i = 0; i < values->len; i++) {
        const KwStretch stretch = {d, g_array_index(values, double, i), range};
        kw_mesh_raise(mesh, &stretch, mesh->degree[d]);
    }
}

void kw_mesh_smooth_all(KwMesh *mesh, int d, KwRun range) {
    g_autoptr(GArray) values = interior_values(mesh, d, kw_mesh_tolerance(mesh, d));
    for (guint i = 0; i < values->len; i++) {
        const KwStretch stretch = {d, g_array_index(values, double, i), range};
        kw_mesh_lower(mesh, &stretch, 1);
    }
}

KwMesh *kw_mesh_rebuilt(const KwMesh *mesh, int d, const KwKnots *knots) {
    g_autoptr(KwKnots) other = kw_mesh_knots(mesh, 1 - d);
    KwKnots *both[2];
    both[d] = (KwKnots *)knots;
    both[1 - d] = other;
    KwMesh *rebuilt = kw_mesh_new(both, true);
    const KwRun interior = kw_mesh_interior(mesh, 1 - d);
    for (int i = interior.from; i <= interior.to; i++) {
        const GArray *runs = kw_mesh_runs(mesh, 1 - d, i);
        kw_mesh_set_runs(rebuilt, 1 - d, i, NULL);
        for (int k = 0; k < kw_runs_count(runs); k++) {
            const KwRun run = kw_mesh_range(
                rebuilt, d, kw_mesh_value(mesh, d, kw_runs_at(runs, k).from),
                kw_mesh_value(mesh, d, kw_runs_at(runs, k).to), kw_mesh_tolerance(mesh, d));
            if (run.from < run.to)
                kw_mesh_draw(rebuilt, 1 - d, i, run);
        }
    }
    return rebuilt;
}
