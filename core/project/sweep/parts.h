// The interior, faces and edges of a result, as sets of control points.
//
// Whatever is decided for a part is decided from that part alone. Two patches that share an edge
// therefore decide alike on it, whatever their interiors do, and stay shut.
#pragma once

#include "core/project/sweep/plan.h"

typedef struct {
    // Per direction: at the start (0), at the end (1), or KW_ALONG it.
    int side[KW_MAX_DIRECTIONS];
    // Its own control points, as half-open ranges.
    int from[KW_MAX_DIRECTIONS], to[KW_MAX_DIRECTIONS];
} KwPart;

enum {
    KW_ALONG = -1,
    KW_MAX_PARTS = 27,
    KW_MAX_LAYERS = 4
};

// The parts that run along a lossy direction, the interior first. Returns their number.
int kw_plan_parts(const KwPlan *plan, KwPart parts[KW_MAX_PARTS]);

// A part is two control points thick where tangents are held. This splits it into layers that are
// one thick, the outermost first, and returns their number.
int kw_part_layers(const KwPart *part, KwPart layers[KW_MAX_LAYERS]);

// The part of `spline`, with its own boundary, as a spline of fewer directions.
KwSpline *kw_part_of(const KwPart *part, const KwSpline *spline);

// The least weight on the part and its own boundary; NaN if there is one.
double kw_part_least_weight(const KwPart *part, const KwSpline *spline);

// Copies the part's control points and weights between two splines of one space.
void kw_part_copy(const KwPart *part, const KwSpline *from, KwSpline *to);

// Where a held face of `source` is one point, makes that of `result` the same point to the bit.
void kw_parts_keep_collapsed(const KwPlan *plan, const KwSpline *source, KwSpline *result);
