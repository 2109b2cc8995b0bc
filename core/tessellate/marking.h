// Measures the cells of a patch, and marks the intervals that should be halved.
#pragma once

#include "core/tessellate/patch.h"

// Flags of an interval.
enum {
    KW_INTERVAL_OPEN = 1 << 0,   // its cells are to be measured
    KW_INTERVAL_NEEDED = 1 << 1, // it must be halved
    KW_INTERVAL_WISHED = 1 << 2, // it has a cell that halving either direction would help
};

typedef struct {
    guint8 *flags[KW_MAX_DIRECTIONS];
    double unfinished, unresolved; // as in KwMeshPatch
} KwIntervalMarks;

// Adds to `marks` what the cells that have an open interval show. Of a volume it takes the cells
// in the planes at the parameters of `layers`.
void kw_mesh_mark_intervals(const KwMeshPatch *patch, const KwMeshLattice *layers,
                            KwIntervalMarks *marks, GCancellable *cancellable);

// Whether the parameters have the digits to halve an interval.
bool kw_mesh_can_halve(const GArray *at, int interval);
