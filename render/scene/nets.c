#include "render/scene/nets.h"

#include "core/basis/breaks.h"
#include "core/project/project.h"
#include "core/spline/spline-private.h"

static KwVec point_of(const KwSpline *spline, int index) {
    double point[3];
    kw_spline_point(spline, index, point);
    return kw_vec_of(point);
}

static void store_colour(const KwKnots *knots, int function, guint8 bytes[4]) {
    kw_colour_to_bytes(kw_colour_of_function(kw_knots_wrap(knots, function)), bytes);
}

// `lines` is followed by the layer for the points.
static void add_net(const KwShape *shape, const KwSpline *spline, KwLayer lines) {
    const KwSpace *space = spline->space;
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        if (kw_space_wrap(space, i) != i)
            continue;
        const KwVec point = point_of(spline, i);
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(space->size, i, place);
        KwStroke *dot = kw_shape_add_stroke(shape, lines + 1, point, point);
        store_colour(space->knots[0], place[0], dot->fill);
        if (space->directions > 1)
            store_colour(space->knots[1], place[1], dot->rim);

        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            if (++place[d] < space->size[d])
                kw_shape_add_stroke(shape, lines, point,
                                    point_of(spline, kw_grid_index(space->size, place)));
            place[d]--;
        }
    }
}

void kw_add_control_net(const KwShape *shape) {
    if (kw_spline_point_count(shape->spline) <= KW_LARGEST_NET)
        add_net(shape, shape->spline, KW_LAYER_NET_LINES);
}

// With a corner allowed at every knot, the control points are the Bézier points.
static KwKnots *bezier_knots(const KwKnots *knots) {
    const int p = knots->degree;
    g_autoptr(KwBreaks) breaks = kw_breaks_new(p, kw_knots_start(knots), kw_knots_end(knots));
    for (int element = 1; element < knots->elements; element++)
        kw_breaks_add(breaks, kw_knots_border(knots, element),
                      kw_knots_multiplicity(knots, knots->spans[element]) > p ? p + 1 : p);
    return kw_breaks_to_knots(breaks);
}

void kw_add_bezier_net(const KwShape *shape) {
    const KwSpace *space = shape->spline->space;
    double points = 1;
    for (int d = 0; d < space->directions; d++)
        points *= (double)space->knots[d]->elements * space->knots[d]->degree + 1;
    if (points > KW_LARGEST_NET)
        return;

    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < space->directions; d++)
        knots[d] = bezier_knots(space->knots[d]);
    g_autoptr(KwSpace) pieces = kw_space_take(space->directions, knots);
    g_autoptr(KwSpline) bezier = kw_spline_project(shape->spline, pieces, NULL, NULL, NULL, NULL);
    if (bezier)
        add_net(shape, bezier, KW_LAYER_BEZIER_LINES);
}
