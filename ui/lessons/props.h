// Small splines over [0, 1] to teach with, and the intermediate results of projecting onto them.
// Curves are polynomial and have two coordinates.
#pragma once

#include "core/basis/extraction.h"
#include "core/spline/spline.h"
#include "core/tmesh/tmesh.h"

// Clamped, with `count` ascending interior values. `repeats` may be NULL for simple knots.
KwKnots *kw_study_knots(int degree, int count, const double *values, const int *repeats);

KwSpline *kw_study_curve(const KwKnots *knots, const double *points);

// The curve whose control points swing to and fro, from x = 0 to `width`, between y = 0 and 1.
KwSpline *kw_study_zigzag(const KwKnots *knots, double width);

// The curve (u, height(u)), with its control points on that graph.
KwSpline *kw_study_graph(const KwKnots *knots, double (*height)(double));

// An element of a curve on its own: the Bézier curve with the points Cᵀ P.
KwSpline *kw_study_piece(const KwSpline *curve, int element);

// What one element contributes to a projection.
typedef struct {
    KwSpline *fit;                  // the best Bézier curve on this element alone
    int first;                      // of its functions
    double points[KW_MAX_ORDER][2]; // the control points that reproduce the fit
    double weights[KW_MAX_ORDER];
} KwElementFit;

typedef struct {
    KwSpline *target; // the formula, to the eye
    KwSpline *result; // the weighted average of the elements' control points
    double rms;       // of the result against the formula
    int count;
    KwElementFit elements[];
} KwProjectionStages;

// Bézier projection of a formula for "x, y" in u, step by step.
KwProjectionStages *kw_projection_stages_new(const char *text, const KwKnots *knots,
                                             GError **error);
void kw_projection_stages_free(KwProjectionStages *stages);

// A T-mesh with knots at the whole numbers up to KW_STUDY_CELLS. All lines are complete but two:
// u = KW_STUDY_LINES[0] runs up to v = ends[0], and v = KW_STUDY_LINES[1] runs on from
// u = ends[1]. Neither may end on the other. The mesh need not be analysis-suitable.
enum {
    KW_STUDY_CELLS = 8
};
static const int KW_STUDY_LINES[2] = {2, 5};
KwTMesh *kw_study_tmesh(const int degrees[2], const int ends[2]);

// A hill over a T-spline space of such a mesh.
KwSpline *kw_study_hill(const KwSpace *space);

// A dome of `valence` sectors of `rings` × `rings` faces, each by rows, around a star point. That
// has the first control point, which lies over `star`. Its edges are 1 long, seen from above.
KwSpline *kw_study_star(int valence, int rings, const double star[2], bool smooth);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwProjectionStages, kw_projection_stages_free)
