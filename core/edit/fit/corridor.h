// Where a fitted curve may run: a polygon through the given points and, in the gaps where the shape
// bends, through further ones, with a width around each side.
#pragma once

#include "core/edit/fit/outline.h"

typedef struct {
    double at;     // its parameter, from 0 to 1 and strictly ascending
    double width;  // how far the curve may be from the side that begins here
    bool given;    // one of the points to fit
    bool junction; // a straight begins or ends here, so the curvature may jump
    bool pinned;   // the curve passes through it: an end, the seam or a corner
} KwStation;

typedef struct {
    GArray *polygon;
    GArray *stations; // of KwStation, one for each vertex
    bool periodic;    // it is closed, with no corner at the seam
    double tolerance;
} KwCorridor;

typedef enum {
    KW_BY_LENGTH,
    KW_CENTRIPETAL, // by the square root of each gap, which is slower where points crowd
} KwSpacing;

// `outline` is that of `points`, with its corners. Unless `curved`, the corridor follows the lines
// between the points.
KwCorridor kw_corridor_of(const GArray *points, const KwOutline *outline, KwSpacing spacing,
                          bool curved);
void kw_corridor_clear(KwCorridor *corridor);

static inline const KwStation *kw_corridor_at(const KwCorridor *corridor, int index) {
    return &g_array_index(corridor->stations, KwStation, index);
}

// The side that holds the parameter `t`. In a periodic corridor, both go on beyond the ends.
int kw_corridor_find(const KwCorridor *corridor, double t);

// The middle of the corridor at any `t`. Returns its side, within the ends.
int kw_corridor_place(const KwCorridor *corridor, double t, double place[3]);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwCorridor, kw_corridor_clear)
