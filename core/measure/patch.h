// An element of a curve or surface of any kind as a power series about its centre, in coordinates
// that run from -1 to 1. A curve is a surface that is constant in its second direction.
#pragma once

#include "core/measure/piece.h"

typedef struct {
    double from[2], to[2]; // its parameters
    int order[2];
    bool rational;
    KwQuad origin;
    KwQuad *terms; // of the points minus `origin` times the weight, and of the weight
} KwPatch;

// Sets `net` to the Bézier points that the terms stand for. The caller frees both.
KwPatch kw_patch_of(const KwSpline *spline, int element, KwQuad **net);

// The same with the origin and the Bézier points only.
KwPatch kw_patch_net(const KwSpline *spline, int element, KwQuad **net);

// The point minus the origin, and both tangents, also beyond the element. Their last entries are 0.
void kw_patch_tangents(const KwPatch *patch, const double x[2], KwQuad jet[3]);

// The part within `half` of `centre` as a patch of its own, whose terms are in `room`, but without
// parameters. Its origin is `origin`, or if that is NULL its point at the centre.
KwPatch kw_patch_about(const KwPatch *patch, const double centre[2], const double half[2],
                       const KwQuad *origin, KwQuad *room);

// Moves `x` downhill to the place between `low` and `high` that is closest to `point`, and returns
// the distance.
double kw_patch_descend(const KwPatch *patch, const double point[3], const double low[2],
                        const double high[2], double x[2]);

static inline double kw_patch_parameter(const KwPatch *patch, int d, double x) {
    return x == 1 ? patch->to[d] : patch->from[d] + (x + 1) / 2 * (patch->to[d] - patch->from[d]);
}

static inline double kw_patch_coordinate(const KwPatch *patch, int d, double t) {
    return 2 * (t - patch->from[d]) / (patch->to[d] - patch->from[d]) - 1;
}

// Of the first three entries. A macro, since the way to pass a KwQuad depends on the processor.
#define KW_QUAD_DOT(a, b) ((a)[0] * (b)[0] + (a)[1] * (b)[1] + (a)[2] * (b)[2])

// The products of the tangents: uu, uv and vv. It is made regular at poles and on curves.
static inline void kw_metric_of(const KwQuad jet[3], double metric[3]) {
    const double squares[] = {KW_QUAD_DOT(jet[1], jet[1]), KW_QUAD_DOT(jet[2], jet[2])};
    const double least = 1e-24 * (squares[0] + squares[1]) + 1e-150;
    metric[0] = squares[0] * (1 + 1e-13) + least;
    metric[1] = KW_QUAD_DOT(jet[1], jet[2]);
    metric[2] = squares[1] * (1 + 1e-13) + least;
}

static inline void kw_metric_solve(const double metric[3], const double pull[2], double step[2]) {
    const double slant = metric[1] / metric[0];
    step[1] = (pull[1] - slant * pull[0]) / (metric[2] - slant * metric[1]);
    step[0] = pull[0] / metric[0] - slant * step[1];
}
