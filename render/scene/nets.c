#include "render/scene/nets.h"

#include "core/basis/breaks.h"
#include "core/project/project.h"
#include "core/spline/extracted.h"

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
            store_colour(space->knots[1], place[1], dot->border);

        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            if (++place[d] < space->size[d])
                kw_shape_add_stroke(shape, lines, point,
                                    point_of(spline, kw_grid_index(space->size, place)));
            place[d]--;
        }
    }
}

// Whether `other` lies on from `anchor` in direction d, joined to it by edges or cells.
static bool follows(const KwTMesh *mesh, const KwEntity *anchor, const KwEntity *other, int d) {
    const KwRun own = anchor->range[1 - d];
    const KwRun theirs = other->range[1 - d];
    if (other->range[d].from <= anchor->range[d].from)
        return false;
    if (own.from < own.to)
        return own.from < theirs.to && theirs.from < own.to &&
               (mesh->degree[d] % 2 == 1 || other->range[d].from == anchor->range[d].to);
    return own.from == theirs.from &&
           kw_tmesh_covers(mesh, 1 - d, own.from,
                           (KwRun){anchor->range[d].from, other->range[d].to});
}

static void join_neighbours(const KwShape *shape, int index, int d, const GArray *near) {
    const KwTMeshBasis *basis = shape->spline->space->tspline;
    const KwEntity *anchor = &basis->functions[index].anchor;
    int nearest = G_MAXINT;
    for (guint k = 0; k < near->len; k++) {
        const KwEntity *other = &basis->functions[kw_found_at(near, k)].anchor;
        if (follows(basis->tmesh, anchor, other, d))
            nearest = MIN(nearest, other->range[d].from);
    }
    for (guint k = 0; k < near->len; k++) {
        const int found = kw_found_at(near, k);
        const KwEntity *other = &basis->functions[found].anchor;
        if (other->range[d].from == nearest && follows(basis->tmesh, anchor, other, d))
            kw_shape_add_stroke(shape, KW_LAYER_NET_LINES, point_of(shape->spline, index),
                                point_of(shape->spline, found));
    }
}

static void add_mesh_net(const KwShape *shape) {
    const KwTMeshBasis *basis = shape->spline->space->tspline;
    g_autoptr(GArray) near = kw_found_new();
    for (int i = 0; i < basis->count; i++) {
        const KwVec point = point_of(shape->spline, i);
        KwStroke *dot = kw_shape_add_stroke(shape, KW_LAYER_NET_POINTS, point, point);
        const KwArea support = kw_tmesh_function_support(&basis->functions[i]);
        kw_tmesh_basis_find(basis, &support, near);
        for (int d = 0; d < 2; d++)
            kw_colour_to_bytes(kw_colour_of_function(
                                   kw_tmesh_function_column(basis->tmesh, &basis->functions[i], d)),
                               d == 0 ? dot->fill : dot->border);
        join_neighbours(shape, i, 0, near);
        join_neighbours(shape, i, 1, near);
    }
}

// Nothing says which of these points are neighbours.
static void add_loose_points(const KwShape *shape) {
    for (int i = 0; i < kw_spline_point_count(shape->spline); i++) {
        const KwVec point = point_of(shape->spline, i);
        if (shape->spline->space->extracted->integrals[i] != 0)
            kw_colour_to_bytes(kw_colour_of_function(0),
                               kw_shape_add_stroke(shape, KW_LAYER_NET_POINTS, point, point)->fill);
    }
}

void kw_add_control_net(const KwShape *shape) {
    if (kw_spline_point_count(shape->spline) > KW_LARGEST_NET)
        return;
    if (shape->spline->space->tspline)
        add_mesh_net(shape);
    else if (shape->spline->space->extracted)
        add_loose_points(shape);
    else
        add_net(shape, shape->spline, KW_LAYER_NET_LINES);
}

static void add_element_nets(const KwShape *shape) {
    const KwSpace *space = shape->spline->space;
    if ((double)space->elements * kw_space_element(space, 0).polynomials > KW_LARGEST_NET)
        return;
    for (int e = 0; e < space->elements; e++) {
        g_autoptr(KwSpline) patch = kw_spline_element_patch(shape->spline, e);
        add_net(shape, patch, KW_LAYER_BEZIER_LINES);
    }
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
    if (space->tspline || space->extracted) {
        add_element_nets(shape);
        return;
    }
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
