// Loops that run on all processors.
#pragma once

#include "core/base/api.h"

enum {
    // No loop is cut into more pieces.
    KW_MAX_PIECES = 64,
    // About the multiplications that take as long as waking a thread.
    KW_PIECE_WORK = 100000,
};

typedef struct {
    int number; // of the piece, below KW_MAX_PIECES
    size_t from, to;
} KwShare;

typedef void KwShareFunc(KwShare share, gpointer data);

// Cuts the range from 0 to `count` into pieces, calls `func` on each from any thread, and returns
// their number once all are done. `work` estimates the multiplications for one index.
//
// The pieces depend on the arguments alone. So results that are combined in the order of the pieces
// do not depend on the number of threads. Calls may be nested.
int kw_parallel_for(size_t count, size_t work, KwShareFunc *func, gpointer data);

// How many threads work on one loop: KNOTWORK_THREADS, or else the number of processors.
int kw_thread_count(void);
void kw_set_thread_count(int count);

// For a program to call before there are threads: helpers run `hook` before they join a loop.
void kw_set_helper_hook(void (*hook)(void));
