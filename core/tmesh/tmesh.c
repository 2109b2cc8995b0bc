#include "core/tmesh/tmesh.h"

#include "core/basis/knots-private.h"

#include <string.h>

static const KwRun NOWHERE = {1, 0};

static void clear_line(gpointer data) {
    KwLine *line = data;
    for (int set = 0; set < KW_RUN_SETS; set++)
        g_clear_pointer(&line->runs[set], g_array_unref);
}

static GArray *new_lines(int count) {
    return g_array_sized_new(false, false, sizeof(KwLine), count);
}

static void append_line(GArray *lines, double value) {
    KwLine line = {.value = value, .hull = NOWHERE};
    g_array_append_val(lines, line);
}

static void update_hull(KwLine *line) {
    const GArray *runs = line->runs[KW_PRESENT];
    const int count = kw_runs_count(runs);
    line->unbroken = count == 1;
    line->hull =
        count > 0 ? (KwRun){kw_runs_at(runs, 0).from, kw_runs_at(runs, count - 1).to} : NOWHERE;
}

KwTMesh *kw_tmesh_new(KwKnots *const knots[2], bool complete) {
    KwTMesh *mesh = g_new(KwTMesh, 1);
    for (int d = 0; d < 2; d++) {
        int length = 0;
        const double *values = kw_knots_values(knots[d], &length);
        mesh->degree[d] = knots[d]->degree;
        mesh->lines[d] = new_lines(length);
        for (int i = 0; i < length; i++)
            append_line(mesh->lines[d], values[i]);
    }
    for (int d = 0; d < 2; d++) {
        const KwRun interior = kw_tmesh_interior(mesh, d);
        for (int i = 0; i <= kw_tmesh_last(mesh, d); i++)
            if (complete || i < interior.from || i > interior.to)
                kw_tmesh_draw(mesh, d, i, (KwRun){0, kw_tmesh_last(mesh, 1 - d)});
    }
    return mesh;
}

KwTMesh *kw_tmesh_copy(const KwTMesh *mesh) {
    KwTMesh *copy = g_memdup2(mesh, sizeof *mesh);
    for (int d = 0; d < 2; d++) {
        copy->lines[d] = new_lines(kw_tmesh_last(mesh, d) + 1);
        for (int i = 0; i <= kw_tmesh_last(mesh, d); i++) {
            append_line(copy->lines[d], kw_tmesh_value(mesh, d, i));
            kw_tmesh_set_runs(copy, d, i, kw_runs_copy(kw_tmesh_runs(mesh, d, i)));
        }
    }
    return copy;
}

void kw_tmesh_free(KwTMesh *mesh) {
    for (int d = 0; d < 2; d++) {
        g_array_set_clear_func(mesh->lines[d], clear_line);
        g_array_unref(mesh->lines[d]);
    }
    g_free(mesh);
}

static bool same_line(const KwLine *a, const KwLine *b) {
    const GArray *first = a->runs[KW_PRESENT];
    const GArray *second = b->runs[KW_PRESENT];
    const int count = kw_runs_count(first);
    return a->value == b->value && count == kw_runs_count(second) &&
           (count == 0 || memcmp(first->data, second->data, count * sizeof(KwRun)) == 0);
}

bool kw_tmesh_equal(const KwTMesh *a, const KwTMesh *b) {
    for (int d = 0; d < 2; d++) {
        if (a->degree[d] != b->degree[d] || kw_tmesh_last(a, d) != kw_tmesh_last(b, d))
            return false;
        for (int i = 0; i <= kw_tmesh_last(a, d); i++)
            if (!same_line(kw_tmesh_line(a, d, i), kw_tmesh_line(b, d, i)))
                return false;
    }
    return true;
}

KwKnots *kw_tmesh_knots(const KwTMesh *mesh, int d) {
    const int length = kw_tmesh_last(mesh, d) + 1;
    double *values = g_new(double, length);
    for (int i = 0; i < length; i++)
        values[i] = kw_tmesh_value(mesh, d, i);
    return kw_knots_take(mesh->degree[d], values, length, false);
}

void kw_tmesh_set_runs(KwTMesh *mesh, int d, int index, GArray *runs) {
    KwLine *line = kw_tmesh_line(mesh, d, index);
    g_clear_pointer(&line->runs[KW_PRESENT], g_array_unref);
    line->runs[KW_PRESENT] = runs;
    update_hull(line);
}

KwRun kw_tmesh_through_frame(const KwTMesh *mesh, int d, KwRun run) {
    const KwRun interior = kw_tmesh_interior(mesh, 1 - d);
    return (KwRun){run.from < interior.from ? 0 : run.from,
                   run.to > interior.to ? kw_tmesh_last(mesh, 1 - d) : run.to};
}

void kw_tmesh_draw(KwTMesh *mesh, int d, int index, KwRun run) {
    KwLine *line = kw_tmesh_line(mesh, d, index);
    kw_runs_add(&line->runs[KW_PRESENT], kw_tmesh_through_frame(mesh, d, run));
    update_hull(line);
}

void kw_tmesh_erase(KwTMesh *mesh, int d, int index, KwRun run) {
    KwLine *line = kw_tmesh_line(mesh, d, index);
    kw_runs_cut(&line->runs[KW_PRESENT], kw_tmesh_through_frame(mesh, d, run));
    update_hull(line);
}

// Takes `lines` as those of direction d. `moved` gives the new index of each old one.
static void replace_lines(KwTMesh *mesh, int d, GArray *lines, const int *moved) {
    g_array_unref(mesh->lines[d]);
    mesh->lines[d] = lines;
    for (int i = 0; i <= kw_tmesh_last(mesh, 1 - d); i++) {
        KwLine *line = kw_tmesh_line(mesh, 1 - d, i);
        for (int set = 0; set < KW_RUN_SETS; set++) {
            for (int k = 0; k < kw_runs_count(line->runs[set]); k++) {
                KwRun *run = &g_array_index(line->runs[set], KwRun, k);
                *run = (KwRun){moved[run->from], moved[run->to]};
            }
        }
        update_hull(line);
    }
}

void kw_tmesh_insert_lines(KwTMesh *mesh, int d, const double *values, int count) {
    const int last = kw_tmesh_last(mesh, d);
    g_autofree int *moved = g_new0(int, last + 1);
    GArray *lines = new_lines(last + 1 + count);
    for (int i = 0, next = 0; i <= last; i++) {
        for (; next < count && (values[next] < kw_tmesh_value(mesh, d, i) || i == last); next++)
            append_line(lines, values[next]);
        moved[i] = (int)lines->len;
        g_array_append_vals(lines, kw_tmesh_line(mesh, d, i), 1);
    }
    replace_lines(mesh, d, lines, moved);
}

// Drops a line of each end of the frame, or else the empty lines.
static void drop_lines(KwTMesh *mesh, int d, bool frame) {
    g_autofree int *moved = g_new0(int, kw_tmesh_last(mesh, d) + 1);
    GArray *lines = new_lines(kw_tmesh_last(mesh, d) + 1);
    for (int i = 0; i <= kw_tmesh_last(mesh, d); i++) {
        moved[i] = (int)lines->len;
        if (frame ? i != 1 && i != kw_tmesh_last(mesh, d) - 1
                  : kw_runs_count(kw_tmesh_runs(mesh, d, i)) > 0)
            g_array_append_vals(lines, kw_tmesh_line(mesh, d, i), 1);
        else
            clear_line(kw_tmesh_line(mesh, d, i));
    }
    replace_lines(mesh, d, lines, moved);
}

void kw_tmesh_thin_frame(KwTMesh *mesh, int d) {
    drop_lines(mesh, d, true);
    mesh->degree[d]--;
}

void kw_tmesh_compact(KwTMesh *mesh) {
    for (int d = 0; d < 2; d++)
        for (int i = 0; i <= kw_tmesh_last(mesh, d); i++)
            for (int set = KW_NEEDED; set < KW_RUN_SETS; set++)
                g_clear_pointer(&kw_tmesh_line(mesh, d, i)->runs[set], g_array_unref);
    drop_lines(mesh, 0, false);
    drop_lines(mesh, 1, false);
}

// Appends the entities whose lower left corner lies on `run` of the v line `row`.
static void add_row(const KwTMesh *mesh, const bool wide[2], const int margin[2], int row,
                    KwRun run, GArray *entities) {
    const KwRun rising = {row, row + wide[1]};
    const int end = MIN(run.to, kw_tmesh_last(mesh, 0) - margin[0]);
    guint count = entities->len;
    g_array_set_size(entities, count + run.to - run.from + 1);
    for (int i = MAX(run.from, margin[0]); i + wide[0] <= end;) {
        const int next = kw_tmesh_march(mesh, 0, i, 1, 1, rising);
        KwEntity entity = {{{i, wide[0] ? next : i}, rising}};
        if (wide[1])
            entity.range[1].to = kw_tmesh_march(mesh, 1, row, 1, 1, entity.range[0]);
        g_array_index(entities, KwEntity, count++) = entity;
        if (next == i)
            break;
        i = next;
    }
    g_array_set_size(entities, count);
}

GArray *kw_tmesh_entities(const KwTMesh *mesh, const bool wide[2], const int margin[2]) {
    GArray *entities = g_array_new(false, false, sizeof(KwEntity));
    for (int row = margin[1]; row + wide[1] <= kw_tmesh_last(mesh, 1) - margin[1]; row++) {
        const GArray *runs = kw_tmesh_runs(mesh, 1, row);
        for (int k = 0; k < kw_runs_count(runs); k++)
            add_row(mesh, wide, margin, row, kw_runs_at(runs, k), entities);
    }
    return entities;
}
