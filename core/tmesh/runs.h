// Sets of closed index intervals: a GArray of KwRun, ascending, in which no two touch. NULL is the
// empty set.
#pragma once

#include "core/base/api.h"

typedef struct {
    int from, to;
} KwRun;

static inline int kw_runs_count(const GArray *runs) {
    return runs ? (int)runs->len : 0;
}

static inline KwRun kw_runs_at(const GArray *runs, int index) {
    return g_array_index(runs, KwRun, index);
}

// The first run that ends at or after `at`; the count if there is none.
int kw_runs_search(const GArray *runs, int at);

bool kw_runs_cover(const GArray *runs, KwRun run);

// Whether more than a point of `run` is in the set.
bool kw_runs_meet(const GArray *runs, KwRun run);

void kw_runs_add(GArray **runs, KwRun run);

// Takes out the inside of `run`. Single points that remain go too.
void kw_runs_cut(GArray **runs, KwRun run);

GArray *kw_runs_copy(const GArray *runs);
