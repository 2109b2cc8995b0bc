#include "core/tmesh/runs.h"

int kw_runs_search(const GArray *runs, int at) {
    int low = 0;
    int high = kw_runs_count(runs);
    while (low < high) {
        const int middle = (low + high) / 2;
        if (kw_runs_at(runs, middle).to < at)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool kw_runs_cover(const GArray *runs, KwRun run) {
    const int index = kw_runs_search(runs, run.to);
    return index < kw_runs_count(runs) && kw_runs_at(runs, index).from <= run.from;
}

bool kw_runs_meet(const GArray *runs, KwRun run) {
    const int index = kw_runs_search(runs, run.from + 1);
    return index < kw_runs_count(runs) && kw_runs_at(runs, index).from < run.to;
}

void kw_runs_add(GArray **runs, KwRun run) {
    if (!*runs)
        *runs = g_array_new(false, false, sizeof(KwRun));
    const int first = kw_runs_search(*runs, run.from);
    int end = first;
    for (; end < kw_runs_count(*runs) && kw_runs_at(*runs, end).from <= run.to; end++) {
        run.from = MIN(run.from, kw_runs_at(*runs, end).from);
        run.to = MAX(run.to, kw_runs_at(*runs, end).to);
    }
    g_array_remove_range(*runs, first, end - first);
    g_array_insert_val(*runs, first, run);
}

void kw_runs_cut(GArray **runs, KwRun run) {
    while (run.from < run.to && kw_runs_meet(*runs, run)) {
        const int index = kw_runs_search(*runs, run.from + 1);
        const KwRun old = kw_runs_at(*runs, index);
        g_array_remove_index(*runs, index);
        if (old.from < run.from)
            kw_runs_add(runs, (KwRun){old.from, run.from});
        if (run.to < old.to)
            kw_runs_add(runs, (KwRun){run.to, old.to});
    }
}

GArray *kw_runs_copy(const GArray *runs) {
    return kw_runs_count(runs) > 0 ? g_array_copy((GArray *)runs) : NULL;
}
