#include "core/project/tspline/boundary.h"

#include "core/base/bounds.h"
#include "core/base/fail.h"
#include "core/project/sweep/sweep.h"
#include "core/spline/boundary-row.h"
#include "core/spline/primitives.h"
#include "core/spline/sample.h"

#include <math.h>
#include <string.h>

typedef struct {
    const KwSpline *source;
    KwSpline *result;
    const KwProjectRules *rules;
    const bool *moving;
    int direction;
    KwBoundaryRow from, to;
} Side;

typedef struct {
    KwSpline *spline;
    int index;
} Slot;

static double weight_in(Slot slot) {
    return slot.spline->weights ? slot.spline->weights[slot.index] : 1;
}

static double *point_in(Slot slot) {
    return slot.spline->points + (size_t)slot.index * slot.spline->dimension;
}

static void copy_point(Slot from, Slot to) {
    memcpy(point_in(to), point_in(from), to.spline->dimension * sizeof(double));
    if (to.spline->weights)
        to.spline->weights[to.index] = weight_in(from);
}

// The control point at `share` of the way from `outer` to `inner`, in homogeneous coordinates.
// Where its weight would not be positive, another is chosen that gives the same tangent on the
// side.
static void blend(Slot outer, Slot inner, double share, Slot to) {
    double weight = weight_in(outer) + share * (weight_in(inner) - weight_in(outer));
    if (share > 1)
        weight = fmax(weight, fmin(weight_in(outer), weight_in(inner)) / KW_WEIGHT_RANGE);
    for (int c = 0; c < to.spline->dimension; c++)
        point_in(to)[c] = point_in(outer)[c] + share * weight_in(inner) / weight *
                                                   (point_in(inner)[c] - point_in(outer)[c]);
    if (to.spline->weights)
        to.spline->weights[to.index] = weight;
}

static KwSpace *strip_space(const KwBoundaryRow *boundary) {
    return kw_space_take(2, (KwKnots *[]){kw_knots_ref(boundary->knots), kw_knots_uniform(3, 1)});
}

// A tensor surface that has the side and its derivative across, times `depth`, in its first two
// rows of control points, and the same mirrored in the other two.
static KwSpline *strip_of(const Side *side, double depth) {
    const KwSpline *source = side->source;
    const int count = side->from.count;
    g_autoptr(KwSpace) space = strip_space(&side->from);
    g_autofree int *picks = g_new(int, (size_t)4 * count);
    for (int i = 0; i < 4 * count; i++)
        picks[i] = side->from.layers[0][i % count];
    KwSpline *strip = kw_spline_gather(source, space, picks);
    for (int i = count; i < 3 * count; i++)
        blend((Slot){strip, i % count}, (Slot){(KwSpline *)source, side->from.layers[1][i % count]},
              depth / side->from.depths[i % count], (Slot){strip, i});
    return strip;
}

static bool project_side(const Side *side, bool *inner, bool *reweighted, GError **error) {
    const bool tangents = side->rules->boundaries[side->direction] == KW_BOUNDARY_TANGENTS;
    bool moves = false;
    if (tangents && (!side->from.layers[1] || !side->to.layers[1]))
        return kw_fail(
            error, KW_ERROR_REFUSED,
            "tangents cannot be kept where a T-junction of degree 1 lies next to the boundary");
    for (int i = 0; i < side->to.count * (1 + tangents); i++) {
        const int function = side->to.layers[i / side->to.count][i % side->to.count];
        inner[function] = false;
        moves |= side->moving[function];
    }
    if (!moves)
        return true;

    const double depth = tangents ? kw_bounds_of(side->from.depths, side->from.count, 1).low[0] : 0;
    g_autoptr(KwSpline) old =
        tangents ? strip_of(side, depth) : kw_boundary_row_curve(side->source, &side->from);
    g_autoptr(KwSpace) space = tangents
                                   ? strip_space(&side->to)
                                   : kw_space_take(1, (KwKnots *[]){kw_knots_ref(side->to.knots)});
    KwProjectReport report;
    const KwBoundary *boundaries = side->rules->boundaries;
    const KwProjectRules rules = {side->rules->method,
                                  {boundaries[1 - side->direction], boundaries[side->direction]}};
    g_autoptr(KwSpline) new = kw_sweep_project(old, space, &rules, &report, NULL, error);
    if (!new)
        return false;
    *reweighted |= report.reweighted;
    for (int i = 0; i < side->to.count; i++) {
        if (tangents && side->moving[side->to.layers[1][i]])
            blend((Slot){new, i}, (Slot){new, i + side->to.count}, side->to.depths[i] / depth,
                  (Slot){side->result, side->to.layers[1][i]});
        if (side->moving[side->to.layers[0][i]])
            copy_point((Slot){new, i}, (Slot){side->result, side->to.layers[0][i]});
    }
    return true;
}

bool kw_tmesh_hold_boundary(const KwSpline *source, const KwProjectRules *rules, const bool *moving,
                            KwSpline *result, bool *inner, bool *reweighted, GError **error) {
    for (int i = 0; rules->boundaries[0] != KW_BOUNDARY_FREE && i < 4; i++) {
        g_auto(KwBoundaryRow) from = kw_boundary_row_of(source->space, i / 2, i % 2);
        g_auto(KwBoundaryRow) to = kw_boundary_row_of(result->space, i / 2, i % 2);
        const Side side = {source, result, rules, moving, i / 2, from, to};
        if (!project_side(&side, inner, reweighted, error))
            return false;
    }
    return true;
}

void kw_tmesh_keep_collapsed(const KwSpline *source, KwSpline *result) {
    for (int side = 0; side < 4; side++) {
        g_autoptr(KwSpline) curve = kw_spline_face(source, side / 2, side % 2);
        if (kw_spline_size(curve) > 0)
            continue;
        g_auto(KwBoundaryRow) boundary = kw_boundary_row_of(result->space, side / 2, side % 2);
        for (int i = 0; i < boundary.count; i++) {
            double *point = point_in((Slot){result, boundary.layers[0][i]});
            for (int c = 0; c < result->dimension; c++)
                point[c] = point[c] == curve->points[c] ? point[c] : curve->points[c];
        }
    }
}
