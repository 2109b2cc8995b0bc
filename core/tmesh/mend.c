#include "core/tmesh/mend.h"

typedef struct {
    int d, line;
    GArray *present, *banned;
} Entry;

static void record(const KwMender *mender, int d, int index) {
    if (!mender->journal)
        return;
    const KwLine *line = kw_tmesh_line(mender->mesh, d, index);
    Entry entry = {d, index, kw_runs_copy(line->runs[KW_PRESENT]),
                   kw_runs_copy(line->runs[KW_BANNED])};
    g_array_append_val(mender->journal, entry);
}

void kw_mender_begin_trial(KwMender *mender) {
    mender->journal = g_array_new(false, false, sizeof(Entry));
    mender->changes = 0;
}

void kw_mender_end_trial(KwMender *mender) {
    for (int i = (int)mender->journal->len - 1; i >= 0; i--) {
        const Entry *entry = &g_array_index(mender->journal, Entry, i);
        KwLine *line = kw_tmesh_line(mender->mesh, entry->d, entry->line);
        kw_tmesh_set_runs(mender->mesh, entry->d, entry->line, entry->present);
        g_clear_pointer(&line->runs[KW_BANNED], g_array_unref);
        line->runs[KW_BANNED] = entry->banned;
    }
    g_clear_pointer(&mender->journal, g_array_unref);
}

// The next line that could carry the end, going `way`.
static int next_support(const KwTMesh *mesh, const KwJunction *end, int way) {
    return kw_tmesh_march(mesh, 1 - end->d, end->end, way, 1,
                          (KwRun){end->line - 1, end->line + 1});
}

static KwRun between(int a, int b) {
    return (KwRun){MIN(a, b), MAX(a, b)};
}

bool kw_mender_lengthen(KwMender *mender, const KwJunction *junction) {
    const KwRun run = between(junction->end, next_support(mender->mesh, junction, junction->way));
    if (kw_runs_meet(kw_tmesh_line(mender->mesh, junction->d, junction->line)->runs[KW_BANNED],
                     run))
        return false;
    record(mender, junction->d, junction->line);
    kw_tmesh_draw(mender->mesh, junction->d, junction->line, run);
    mender->changes++;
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
static bool is_natural(const KwMender *mender, const KwJunction *end, int index) {
    const double value = kw_tmesh_value(mender->mesh, 1 - end->d, index);
    return value == kw_tmesh_value(mender->mesh, 1 - end->d, end->end) ||
           value == mender->moved_to[1 - end->d];
}

// Mends the run of line `index` that ends at `at`, if there is one and it needs that.
static void mend_end(KwMender *mender, int d, int index, int at) {
    const KwTMesh *mesh = mender->mesh;
    const KwRun run = run_at(mesh, d, index, at);
    if ((run.from != at && run.to != at) || kw_tmesh_supports(mesh, d, index, at))
        return;
    const KwJunction end = {.d = d, .line = index, .end = at, .way = run.to == at ? 1 : -1};
    const bool forwards =
        !is_natural(mender, &end, next_support(mesh, &end, -end.way)) &&
        (mender->grow || is_natural(mender, &end, next_support(mesh, &end, end.way)));
    if (!forwards || !kw_mender_lengthen(mender, &end))
        kw_mender_retract(mender, &end);
}

void kw_mender_retract(KwMender *mender, const KwJunction *junction) {
    KwTMesh *mesh = mender->mesh;
    const int d = junction->d;
    const KwRun run = run_at(mesh, d, junction->line, junction->end);
    const int other_end = junction->way > 0 ? run.from : run.to;
    int stop = next_support(mesh, junction, -junction->way);
    // A rest without length is no line.
    if ((stop - other_end) * junction->way < 0 ||
        kw_tmesh_value(mesh, 1 - d, stop) == kw_tmesh_value(mesh, 1 - d, other_end))
        stop = other_end;

    const KwRun gone = between(stop, junction->end);
    record(mender, d, junction->line);
    kw_tmesh_erase(mesh, d, junction->line, gone);
    kw_runs_add(&kw_tmesh_line(mesh, d, junction->line)->runs[KW_BANNED], gone);
    mender->changes++;
    for (int crossing = gone.from; crossing <= gone.to; crossing++)
        mend_end(mender, 1 - d, crossing, junction->line);
}

static void mend_line(KwMender *mender, int d, int index) {
    g_autoptr(GArray) runs = kw_runs_copy(kw_tmesh_runs(mender->mesh, d, index));
    for (int k = 0; k < kw_runs_count(runs); k++) {
        mend_end(mender, d, index, kw_runs_at(runs, k).from);
        mend_end(mender, d, index, kw_runs_at(runs, k).to);
    }
}

void kw_mender_settle(KwMender *mender) {
    for (int d = 0; d < 2; d++) {
        const KwRun interior = kw_tmesh_interior(mender->mesh, d);
        for (int i = interior.from; i <= interior.to; i++)
            mend_line(mender, d, i);
    }
}
