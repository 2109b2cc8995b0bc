#include "core/body/conformity.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// Two sides are one if they agree to this part of their size and of their domain, which allows for
// the digits that files are written with.
static const double SAME_SIDE = 1e-6;

int kw_coedge_direction(KwCoedge coedge) {
    return kw_use_side(coedge.use, kw_member_home(coedge.member), &(int){0}, &(bool){false});
}

// NULL unless it is a whole side. `backwards` is set if its parameter runs against the edge.
static KwSpline *side_of(KwCoedge coedge, bool result, bool *backwards) {
    int sides = 0;
    const int along = kw_use_side(coedge.use, kw_member_home(coedge.member), &sides, backwards);
    if (along < 0)
        return NULL;
    *backwards ^= coedge.use->reversed;
    KwSpline *part =
        kw_spline_canonical(result ? coedge.member->result : kw_member_home(coedge.member));
    for (int d = part->space->directions - 1; d >= 0; d--) {
        if (d == along)
            continue;
        g_autoptr(KwSpline) whole = part;
        part = kw_spline_face(whole, d, sides >> d & 1);
    }
    return part;
}

static double fraction_of(const KwKnots *knots, double t) {
    return (t - kw_knots_start(knots)) / (kw_knots_end(knots) - kw_knots_start(knots));
}

static bool same_knots(const KwKnots *a, const KwKnots *b, bool reversed) {
    if (a->degree != b->degree || a->count != b->count || a->elements != b->elements ||
        a->periodic != b->periodic)
        return false;
    for (int e = 1; e < a->elements; e++) {
        const int span = b->spans[reversed ? a->elements - e : e];
        const double other = fraction_of(b, b->values[span]);
        if (fabs(fraction_of(a, kw_knots_border(a, e)) - (reversed ? 1 - other : other)) >
                SAME_SIDE ||
            kw_knots_multiplicity(a, a->spans[e]) != kw_knots_multiplicity(b, span))
            return false;
    }
    return true;
}

// Point `index` of `each` in every element.
static KwTangents sample(const KwSpline *curve, int index, int each) {
    const KwKnots *knots = curve->space->knots[0];
    const double from = kw_knots_border(knots, index / each);
    const double to = kw_knots_border(knots, index / each + 1);
    return kw_spline_tangents(curve, &(double){from + (to - from) * (index % each + 0.5) / each});
}

// Compares points instead of control points, which differ with the knots beyond the ends.
static bool same_side(const KwSpline *a, const KwSpline *b, bool reversed) {
    if (!same_knots(a->space->knots[0], b->space->knots[0], reversed))
        return false;
    const int each = a->space->knots[0]->degree + 2;
    const int count = a->space->elements * each;
    const double slack = SAME_SIDE * kw_spline_size(a);
    for (int i = 0; i < count; i++)
        if (kw_distance(sample(a, i, each).point,
                        sample(b, reversed ? count - 1 - i : i, each).point) > slack)
            return false;
    return true;
}

bool kw_coedges_conform(KwCoedge a, KwCoedge b, bool results, bool *reversed) {
    bool backwards[2] = {false};
    g_autoptr(KwSpline) first = side_of(a, results, &backwards[0]);
    g_autoptr(KwSpline) second = first ? side_of(b, results, &backwards[1]) : NULL;
    *reversed = backwards[0] != backwards[1];
    return second && same_side(first, second, *reversed);
}

typedef struct {
    double low, size; // the least first coordinate of its control points, and their extent
    KwCoedge coedge;
    KwSpline *curve;
} Side;

static void clear_side(gpointer side) {
    kw_spline_unref(((Side *)side)->curve);
}

static int directions_of(KwCoedge coedge) {
    return coedge.member->original->space->directions;
}

GArray *kw_brep_riders(const KwBrep *brep) {
    GArray *riders = g_array_new(false, false, sizeof(KwRider));
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Side));
    g_array_set_clear_func(sorted, clear_side);
    bool mixed = false;
    for (int i = 0; i < brep->coedge_count; i++)
        mixed |= directions_of(brep->coedges[i]) != brep->directions;
    for (int i = 0; mixed && i < brep->coedge_count; i++) {
        Side side = {.coedge = brep->coedges[i],
                     .curve = side_of(brep->coedges[i], false, &(bool){false})};
        if (!side.curve)
            continue;
        double box[2][3];
        kw_spline_bounds(side.curve, box[0], box[1]);
        side.low = box[0][0];
        side.size = kw_distance(box[0], box[1]);
        g_array_append_val(sorted, side);
    }
    g_array_sort(sorted, kw_ascending);
    const Side *sides = (const Side *)sorted->data;
    for (guint i = 0; i < sorted->len; i++)
        for (guint k = i + 1; k < sorted->len && sides[k].low <= sides[i].low + sides[i].size;
             k++) {
            if (directions_of(sides[i].coedge) == directions_of(sides[k].coedge))
                continue;
            const bool forwards = same_side(sides[i].curve, sides[k].curve, false);
            if (forwards || same_side(sides[i].curve, sides[k].curve, true))
                g_array_append_vals(riders,
                                    &(KwRider){{sides[i].coedge, sides[k].coedge}, !forwards}, 1);
        }
    return riders;
}
