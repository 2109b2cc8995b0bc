#include "core/tmesh/rework.h"

#include "core/base/arrays.h"
#include "core/basis/knots-private.h"

// The distinct interior values, as doubles.
static GArray *interior_values(const KwTMesh *mesh, int d, double tolerance) {
    GArray *values = g_array_new(false, false, sizeof(double));
    const KwRun interior = kw_tmesh_interior(mesh, d);
    for (int i = interior.from; i <= interior.to; i++) {
        double value = kw_tmesh_value(mesh, d, i);
        if (value - kw_tmesh_value(mesh, d, i - 1) > tolerance)
            g_array_append_val(values, value);
    }
    return values;
}

static bool can_halve(const KwTMesh *mesh, const KwArea *cell, int d) {
    return cell->to[d] - cell->from[d] > 4 * kw_tmesh_tolerance(mesh, d);
}

// All index lines are made first, because each insertion renumbers the whole mesh.
static void add_middle_lines(KwTMesh *mesh, int d, const GArray *cells) {
    g_autoptr(GArray) middles = g_array_new(false, false, sizeof(double));
    for (guint i = 0; i < cells->len; i++) {
        const KwArea *cell = &g_array_index(cells, KwArea, i);
        double middle = kw_area_middle(cell, d);
        const KwRun group = kw_tmesh_group(mesh, d, middle);
        if (group.to < group.from && can_halve(mesh, cell, d))
            g_array_append_val(middles, middle);
    }
    g_array_sort(middles, kw_ascending);
    double *values = (double *)(gpointer)middles->data;
    int count = 0;
    for (guint i = 0; i < middles->len; i++)
        if (count == 0 || values[i] - values[count - 1] > kw_tmesh_tolerance(mesh, d))
            values[count++] = values[i];
    kw_tmesh_insert_lines(mesh, d, values, count);
}

void kw_tmesh_subdivide(KwTMesh *mesh, const bool chosen[2], const KwArea *region) {
    g_autoptr(GArray) all = kw_tmesh_cells(mesh);
    g_autoptr(GArray) cells = g_array_new(false, false, sizeof(KwArea));
    for (guint i = 0; i < all->len; i++) {
        const KwArea cell = g_array_index(all, KwArea, i);
        if (kw_area_holds(region,
                          (const double[]){kw_area_middle(&cell, 0), kw_area_middle(&cell, 1)}))
            g_array_append_val(cells, cell);
    }
    for (int d = 0; d < 2; d++)
        if (chosen[d])
            add_middle_lines(mesh, d, cells);

    for (guint i = 0; i < 2 * cells->len; i++) {
        const KwArea *cell = &g_array_index(cells, KwArea, i / 2);
        const int d = (int)(i % 2);
        const KwStretch cut = {d, kw_area_middle(cell, d),
                               kw_tmesh_range(mesh, 1 - d, cell->from[1 - d], cell->to[1 - d], 0)};
        if (chosen[d] && can_halve(mesh, cell, d))
            kw_tmesh_fill(mesh, &cut, 1);
    }
}

void kw_tmesh_merge(KwTMesh *mesh, int d, const KwArea *region) {
    const double tolerance = kw_tmesh_tolerance(mesh, d);
    g_autoptr(GArray) values = interior_values(mesh, d, tolerance);
    KwStretch stretch = {
        .d = d, .range = kw_tmesh_range(mesh, 1 - d, region->from[1 - d], region->to[1 - d], 0)};
    bool goes = true;
    for (guint i = 0; i < values->len; i++) {
        stretch.value = g_array_index(values, double, i);
        if (stretch.value <= region->from[d] + tolerance ||
            stretch.value >= region->to[d] - tolerance ||
            kw_tmesh_multiplicities(mesh, &stretch).to == 0)
            continue;
        if (goes)
            kw_tmesh_clear(mesh, &stretch);
        goes = !goes;
    }
}

// Gives the new last line of each knot all that its other lines have.
static void fill_copies(KwTMesh *mesh, int d) {
    const int last = kw_tmesh_last(mesh, d);
    for (int i = 1; i < last; i++) {
        KwLine *copy = kw_tmesh_line(mesh, d, i);
        if (copy->runs[KW_PRESENT])
            continue;
        for (int other = i - 1; other >= 0 && kw_tmesh_value(mesh, d, other) == copy->value;
             other--) {
            const KwLine *line = kw_tmesh_line(mesh, d, other);
            for (int k = 0; k < kw_runs_count(line->runs[KW_PRESENT]); k++)
                kw_tmesh_draw(mesh, d, i, kw_runs_at(line->runs[KW_PRESENT], k));
            for (int k = 0; k < kw_runs_count(line->runs[KW_NEEDED]); k++)
                kw_runs_add(&copy->runs[KW_NEEDED], kw_runs_at(line->runs[KW_NEEDED], k));
        }
    }
}

void kw_tmesh_elevate(KwTMesh *mesh, int d) {
    g_autoptr(GArray) values = interior_values(mesh, d, 0);
    double ends[] = {kw_tmesh_value(mesh, d, 0), kw_tmesh_value(mesh, d, kw_tmesh_last(mesh, d))};
    g_array_prepend_val(values, ends[0]);
    g_array_append_val(values, ends[1]);
    kw_tmesh_insert_lines(mesh, d, &g_array_index(values, double, 0), (int)values->len);
    mesh->degree[d]++;
    fill_copies(mesh, d);

    // An extension must cross one more repeat of the knot on which it ends. Going down, it crosses
    // the new line already.
    for (int i = 0; i <= kw_tmesh_last(mesh, 1 - d); i++) {
        GArray **needed = &kw_tmesh_line(mesh, 1 - d, i)->runs[KW_NEEDED];
        g_autoptr(GArray) old = g_steal_pointer(needed);
        for (int k = 0; k < kw_runs_count(old); k++) {
            KwRun run = kw_runs_at(old, k);
            run.to = kw_tmesh_march(mesh, d, run.to, 1, 1, (KwRun){i, i});
            kw_runs_add(needed, run);
        }
    }
}

void kw_tmesh_reduce(KwTMesh *mesh, int d) {
    kw_tmesh_smooth_all(mesh, d, (KwRun){0, kw_tmesh_last(mesh, 1 - d)});
    kw_tmesh_thin_frame(mesh, d);
}

void kw_tmesh_roughen_all(KwTMesh *mesh, int d, KwRun range) {
    g_autoptr(GArray) values = interior_values(mesh, d, kw_tmesh_tolerance(mesh, d));
    for (guint i = 0; i < values->len; i++) {
        const KwStretch stretch = {d, g_array_index(values, double, i), range};
        kw_tmesh_raise(mesh, &stretch, mesh->degree[d]);
    }
}

void kw_tmesh_smooth_all(KwTMesh *mesh, int d, KwRun range) {
    g_autoptr(GArray) values = interior_values(mesh, d, kw_tmesh_tolerance(mesh, d));
    for (guint i = 0; i < values->len; i++) {
        const KwStretch stretch = {d, g_array_index(values, double, i), range};
        kw_tmesh_lower(mesh, &stretch, 1);
    }
}

KwTMesh *kw_tmesh_rebuilt(const KwTMesh *mesh, int d, const KwKnots *knots) {
    g_autoptr(KwKnots) other = kw_tmesh_knots(mesh, 1 - d);
    KwKnots *both[2];
    both[d] = (KwKnots *)knots;
    both[1 - d] = other;
    KwTMesh *rebuilt = kw_tmesh_new(both, true);
    const KwRun interior = kw_tmesh_interior(mesh, 1 - d);
    for (int i = interior.from; i <= interior.to; i++) {
        const GArray *runs = kw_tmesh_runs(mesh, 1 - d, i);
        kw_tmesh_set_runs(rebuilt, 1 - d, i, NULL);
        for (int k = 0; k < kw_runs_count(runs); k++) {
            const KwRun run = kw_tmesh_range(
                rebuilt, d, kw_tmesh_value(mesh, d, kw_runs_at(runs, k).from),
                kw_tmesh_value(mesh, d, kw_runs_at(runs, k).to), kw_tmesh_tolerance(mesh, d));
            if (run.from < run.to)
                kw_tmesh_draw(rebuilt, 1 - d, i, run);
        }
    }
    return rebuilt;
}
