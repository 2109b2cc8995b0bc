// From a loop of chords back to the exact offsets, cut where those cross.
#pragma once

#include "core/edit/outline/envelope.h"

typedef struct {
    KwOffsetRun run;
    double reach[2]; // how far, in its parameter, each end may move to meet a neighbour
    int chords;      // that it stems from
    double depth;    // the most that it lies behind other offsets, at its samples
    KwXy ends[2];    // where the result has them
    KwXy onto;       // the start of the next; a line leads there if that is not its end
} KwLeg;

// The KwLeg of one loop of kw_envelope_of(), in order. There may be none. Those that
// kw_path_weld() can do without at the same `slack` are left out.
GArray *kw_path_of(const KwChordTree *tree, const GArray *loop, double slack);

// Sets `ends` and `onto`, so that each leg leads to the next, and the last to the first if
// `closed`. Ends move by at most twice `slack`, and those of lines and arcs by far less.
void kw_path_weld(KwLeg *legs, int count, bool closed, double slack);
