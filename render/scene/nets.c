#include "render/scene/nets.h"

#include "core/basis/breaks.h"
#include "core/project/project.h"
#include "core/spline/extracted.h"
#include "core/spline/spline-internal.h"
#include "core/spline/unstructured.h"

static KwVec point_of(const KwSpline *spline, int index) {
    double point[3];
    kw_spline_point(spline, index, point);
    return kw_vec_of(point);
}

static void store_colour(int function, guint8 bytes[4]) {
    kw_colour_to_bytes(kw_colour_of_function(function), bytes);
}

// `lines` is followed by the layer for the points.
static void add_net(const KwDrawable *shape, const KwSpline *spline, KwLayer lines) {
    const KwSpace *space = kw_spline_space(spline);
    const int *size = kw_space_grid(space);
    const bool curve = kw_space_directions(space) == 1;
    for (int i = 0, count = kw_spline_point_count(spline); i < count; i++) {
        if (kw_space_wrap(space, i) != i)
            continue;
        const KwVec point = point_of(spline, i);
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, place);
        KwStroke *dot = kw_drawable_add_stroke(shape, lines + 1, point, point);
        store_colour(place[0], dot->fill);
        if (!curve)
            store_colour(place[1], dot->border);

        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            if (++place[d] < size[d])
                kw_drawable_add_stroke(shape, lines, point,
                                       point_of(spline, kw_grid_index(size, place)));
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

static void join_neighbours(const KwDrawable *shape, int index, int d, const GArray *near) {
    const KwTMeshBasis *basis = kw_space_tmesh_basis(kw_spline_space(shape->spline));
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
            kw_drawable_add_stroke(shape, KW_LAYER_NET_LINES, point_of(shape->spline, index),
                                   point_of(shape->spline, found));
    }
}

static void add_tmesh_net(const KwDrawable *shape) {
    const KwTMeshBasis *basis = kw_space_tmesh_basis(kw_spline_space(shape->spline));
    g_autoptr(GArray) near = kw_found_new();
    for (int i = 0; i < basis->count; i++) {
        const KwVec point = point_of(shape->spline, i);
        KwStroke *dot = kw_drawable_add_stroke(shape, KW_LAYER_NET_POINTS, point, point);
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

// Only a mesh says which of these points are neighbours.
static void add_extracted_net(const KwDrawable *shape) {
    const KwUBasis *basis = kw_space_ubasis(kw_spline_space(shape->spline));
    g_autoptr(GArray) lines = basis ? kw_ubasis_net(basis) : kw_found_new();
    const int *ends = (const int *)(gpointer)lines->data;
    const size_t count = (size_t)lines->len * g_array_get_element_size(lines) / sizeof *ends;
    for (size_t i = 0; i < count; i += 2)
        kw_drawable_add_stroke(shape, KW_LAYER_NET_LINES, point_of(shape->spline, ends[i]),
                               point_of(shape->spline, ends[i + 1]));
    for (int i = 0; i < kw_spline_point_count(shape->spline); i++) {
        const KwVec point = point_of(shape->spline, i);
        if (!kw_extracted_is_zero(kw_spline_space(shape->spline), i))
            kw_colour_to_bytes(
                kw_colour_of_function(0),
                kw_drawable_add_stroke(shape, KW_LAYER_NET_POINTS, point, point)->fill);
    }
}

// Each point has the colour of its function in u, and a border in that of its function in v.
static void add_control_net(const KwDrawable *shape) {
    if (kw_spline_point_count(shape->spline) > KW_LARGEST_NET)
        return;
    if (kw_space_tmesh_basis(kw_spline_space(shape->spline)))
        add_tmesh_net(shape);
    else if (kw_space_is_extracted(kw_spline_space(shape->spline)))
        add_extracted_net(shape);
    else
        add_net(shape, shape->spline, KW_LAYER_NET_LINES);
}

static void add_element_nets(const KwDrawable *shape) {
    const KwSpace *space = kw_spline_space(shape->spline);
    if ((double)kw_space_element_count(space) * kw_space_element(space, 0).polynomials >
        KW_LARGEST_NET)
        return;
    for (int e = 0; e < kw_space_element_count(space); e++) {
        g_autoptr(KwSpline) patch = kw_spline_element_patch(shape->spline, e);
        add_net(shape, patch, KW_LAYER_BEZIER_LINES);
    }
}

// With a corner allowed at every knot, the control points are the Bézier points.
static KwKnots *bezier_knots(const KwKnots *knots) {
    const int p = kw_knots_degree(knots);
    g_autoptr(KwBreaks) breaks = kw_breaks_new(p, kw_knots_start(knots), kw_knots_end(knots));
    for (int element = 1; element < kw_knots_element_count(knots); element++)
        kw_breaks_add(breaks, kw_knots_border(knots, element),
                      kw_knots_multiplicity(knots, kw_knots_span(knots, element)) > p ? p + 1 : p);
    return kw_breaks_to_knots(breaks);
}

// The control nets of the Bézier elements.
static void add_bezier_net(const KwDrawable *shape) {
    const KwSpace *space = kw_spline_space(shape->spline);
    if (kw_space_tmesh_basis(space) || kw_space_is_extracted(space)) {
        add_element_nets(shape);
        return;
    }
    double points = 1;
    for (int d = 0; d < kw_space_directions(space); d++)
        points *=
            (double)kw_knots_element_count(kw_space_knots(space, d)) * kw_space_degree(space, d) +
            1;
    if (points > KW_LARGEST_NET)
        return;

    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < kw_space_directions(space); d++)
        knots[d] = bezier_knots(kw_space_knots(space, d));
    g_autoptr(KwSpace) pieces = kw_space_take(kw_space_directions(space), knots);
    g_autoptr(KwSpline) bezier = kw_spline_project(shape->spline, pieces, NULL, NULL, NULL, NULL);
    if (bezier)
        add_net(shape, bezier, KW_LAYER_BEZIER_LINES);
}

const GArray *kw_drawable_layer(const KwDrawable *shape, KwLayer layer) {
    if (!shape->layers[layer]) {
        const bool bezier = layer >= KW_LAYER_BEZIER_LINES;
        GArray **pair =
            ((KwDrawable *)shape)->layers + (bezier ? KW_LAYER_BEZIER_LINES : KW_LAYER_NET_LINES);
        pair[0] = g_array_new(false, false, sizeof(KwStroke));
        pair[1] = g_array_new(false, false, sizeof(KwStroke));
        (bezier ? add_bezier_net : add_control_net)(shape);
    }
    return shape->layers[layer];
}
