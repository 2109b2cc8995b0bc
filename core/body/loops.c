#include "core/body/loops.h"

#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

// A trim has a corner where it turns by more than this, in radians.
static const double CORNER = 0.35;

// Tangents are taken this part of a span before a knot.
static const double BESIDE = 1e-6;

static void add_between_corners(GPtrArray *curves, const KwSpline *surface, const KwSpline *trim) {
    const KwKnots *knots = trim->space->knots[0];
    double from = kw_knots_start(knots);
    for (int e = 1; e < knots->elements; e++) {
        const double t = kw_knots_border(knots, e);
        const double before = t - BESIDE * (t - kw_knots_border(knots, e - 1));
        if (kw_knots_multiplicity(knots, knots->spans[e]) < knots->degree ||
            !(kw_angle(kw_foot_at(surface, trim, before).tangent,
                       kw_foot_at(surface, trim, t).tangent) > CORNER))
            continue;
        g_ptr_array_add(curves, kw_curve_part(trim, from, t, NULL));
        from = t;
    }
    g_ptr_array_add(curves, from == kw_knots_start(knots)
                                ? kw_spline_ref(trim)
                                : kw_curve_part(trim, from, kw_knots_end(knots), NULL));
}

static void add_edges_of_box(GPtrArray *curves, const KwSpace *space) {
    const int directions = space->directions;
    for (int i = 0; i < directions << directions; i++) {
        const int along = i >> directions;
        double ends[2 * KW_MAX_DIRECTIONS];
        for (int d = 0; d < directions; d++) {
            ends[d] = (i >> d & 1 ? kw_knots_end : kw_knots_start)(space->knots[d]);
            ends[directions + d] = d == along ? kw_knots_end(space->knots[d]) : ends[d];
        }
        if (!(i >> along & 1))
            g_ptr_array_add(curves, kw_curve_of_lines(ends, directions, 2, NULL));
    }
}

GPtrArray *kw_boundary_loops(const KwSpline *spline, const KwTrims *trims) {
    GPtrArray *loops = kw_loop_list_new();
    if (spline->space->directions != 2)
        add_edges_of_box(kw_loop_list_add(loops), spline->space);
    if (spline->space->directions == 2 && !trims) {
        KwUv low;
        KwUv high;
        kw_surface_domain(spline, &low, &high);
        kw_loop_list_add_box(loops, low, high);
    }
    for (int i = 0; trims && i < trims->count; i++) {
        GPtrArray *curves = kw_loop_list_add(loops);
        for (guint k = 0; k < trims->loops[i].curves->len; k++)
            add_between_corners(curves, spline, trims->loops[i].curves->pdata[k]);
    }
    return loops;
}
