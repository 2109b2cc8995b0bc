// The polylines of trims sorted into a grid, to find quickly those near a place. Coordinates are
// scaled so that the box around the trims is the unit square.
#pragma once

#include "core/region/trims.h"

typedef struct KwTrimGrid KwTrimGrid;

typedef enum {
    KW_TRIM_OUTSIDE,
    KW_TRIM_INSIDE,
    KW_TRIM_NEAR_EDGE,
} KwTrimSide;

typedef struct {
    KwUv ends[2];
} KwTrimLine;

KwTrimGrid *kw_trim_grid_new(const KwTrims *trims);
void kw_trim_grid_free(KwTrimGrid *grid);

// From parameters to the coordinates of the grid.
KwUv kw_trim_grid_scale(const KwTrimGrid *grid, KwUv at);

bool kw_trim_grid_contains(const KwTrimGrid *grid, KwUv at);

// Where a box lies. Near an edge, the lines that may reach into it are appended to `lines`.
KwTrimSide kw_trim_grid_find(const KwTrimGrid *grid, KwUv low, KwUv high, GArray *lines);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwTrimGrid, kw_trim_grid_free)
