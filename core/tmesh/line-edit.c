#include "core/tmesh/line-edit.h"

typedef struct {
    int d, line;
    GArray *present, *banned;
} Entry;

static void record(const KwLineEdit *edit, int d, int index) {
    if (!edit->journal)
        return;
    const KwLine *line = kw_tmesh_line(edit->mesh, d, index);
    Entry entry = {d, index, kw_runs_copy(line->runs[KW_PRESENT]),
                   kw_runs_copy(line->runs[KW_BANNED])};
    g_array_append_val(edit->journal, entry);
}

void kw_line_edit_begin_trial(KwLineEdit *edit) {
    edit->journal = g_array_new(false, false, sizeof(Entry));
    edit->changes = 0;
}

void kw_line_edit_end_trial(KwLineEdit *edit) {
    for (int i = (int)edit->journal->len - 1; i >= 0; i--) {
        const Entry *entry = &g_array_index(edit->journal, Entry, i);
        KwLine *line = kw_tmesh_line(edit->mesh, entry->d, entry->line);
        kw_tmesh_set_runs(edit->mesh, entry->d, entry->line, entry->present);
        g_clear_pointer(&line->runs[KW_BANNED], g_array_unref);
        line->runs[KW_BANNED] = entry->banned;
    }
    g_clear_pointer(&edit->journal, g_array_unref);
}

// The next line that could carry the end, going `way`.
static int next_support(const KwTMesh *mesh, const KwJunction *end, int way) {
    return kw_tmesh_march(mesh, 1 - end->d, end->end, way, 1,
                          (KwRun){end->line - 1, end->line + 1});
}

static KwRun between(int a, int b) {
    return (KwRun){MIN(a, b), MAX(a, b)};
}

bool kw_line_edit_lengthen(KwLineEdit *edit, const KwJunction *junction) {
    const KwRun run = between(junction->end, next_support(edit->mesh, junction, junction->way));
    if (kw_runs_meet(kw_tmesh_line(edit->mesh, junction->d, junction->line)->runs[KW_BANNED], run))
        return false;
    record(edit, junction->d, junction->line);
    kw_tmesh_draw(edit->mesh, junction->d, junction->line, run);
    edit->changes++;
    return true;
}

// The run that holds `at`, or an empty one.
static KwRun run_at(const KwTMesh *mesh, int d, int index, int at) {
    const GArray *runs = kw_tmesh_runs(mesh, d, index);
    return kw_runs_cover(runs, (KwRun){at, at}) ? kw_runs_at(runs, kw_runs_search(runs, at))
                                                : (KwRun){-1, -1};
}

// Whether going from the end to the line `index` changes nothing in parameter space, or follows a
// line that was moved.
static bool is_natural(const KwLineEdit *edit, const KwJunction *end, int index) {
    const double value = kw_tmesh_value(edit->mesh, 1 - end->d, index);
    return value == kw_tmesh_value(edit->mesh, 1 - end->d, end->end) ||
           value == edit->moved_to[1 - end->d];
}

// Repairs the run of line `index` that ends at `at`, if there is one and it needs that.
static void repair_end(KwLineEdit *edit, int d, int index, int at) {
    const KwTMesh *mesh = edit->mesh;
    const KwRun run = run_at(mesh, d, index, at);
    if ((run.from != at && run.to != at) || kw_tmesh_supports(mesh, d, index, at))
        return;
    const KwJunction end = {.d = d, .line = index, .end = at, .way = run.to == at ? 1 : -1};
    const bool forwards = !is_natural(edit, &end, next_support(mesh, &end, -end.way)) &&
                          (edit->grow || is_natural(edit, &end, next_support(mesh, &end, end.way)));
    if (!forwards || !kw_line_edit_lengthen(edit, &end))
        kw_line_edit_retract(edit, &end);
}

void kw_line_edit_retract(KwLineEdit *edit, const KwJunction *junction) {
    KwTMesh *mesh = edit->mesh;
    const int d = junction->d;
    const KwRun run = run_at(mesh, d, junction->line, junction->end);
    const int other_end = junction->way > 0 ? run.from : run.to;
    int stop = next_support(mesh, junction, -junction->way);
    // A rest without length is no line.
    if ((stop - other_end) * junction->way < 0 ||
        kw_tmesh_value(mesh, 1 - d, stop) == kw_tmesh_value(mesh, 1 - d, other_end))
        stop = other_end;

    const KwRun gone = between(stop, junction->end);
    record(edit, d, junction->line);
    kw_tmesh_erase(mesh, d, junction->line, gone);
    kw_runs_add(&kw_tmesh_line(mesh, d, junction->line)->runs[KW_BANNED], gone);
    edit->changes++;
    for (int crossing = gone.from; crossing <= gone.to; crossing++)
        repair_end(edit, 1 - d, crossing, junction->line);
}

static void repair_line(KwLineEdit *edit, int d, int index) {
    g_autoptr(GArray) runs = kw_runs_copy(kw_tmesh_runs(edit->mesh, d, index));
    for (int k = 0; k < kw_runs_count(runs); k++) {
        repair_end(edit, d, index, kw_runs_at(runs, k).from);
        repair_end(edit, d, index, kw_runs_at(runs, k).to);
    }
}

void kw_line_edit_settle(KwLineEdit *edit) {
    for (int d = 0; d < 2; d++) {
        const KwRun interior = kw_tmesh_interior(edit->mesh, d);
        for (int i = interior.from; i <= interior.to; i++)
            repair_line(edit, d, i);
    }
}
