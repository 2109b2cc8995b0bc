#include "render/scene/quilt.h"

#include "render/scene/atlas.h"
#include "render/scene/elements.h"
#include "render/scene/grids.h"

// Places on a side that differ by less than this share of a square are the same.
static const double SAME = 1e-6;

// A vertex on a side of an element, so many squares along it.
typedef struct {
    double at;
    guint32 vertex;
} Stitch;

typedef struct {
    KwDrawable *shape;
    const KwUBasis *basis;
    const KwElementGrid *grids;
    // Of the element at hand, by the heading that a side faces: the Stitch of its neighbours.
    GArray *stitches[4];
} Quilt;

static guint32 vertex_on_side(const KwElementGrid *grid, int heading, int k) {
    const int side = heading & 2 ? 0 : grid->cells;
    return kw_heading_axis(heading) ? kw_grid_vertex(grid, k, side) : kw_grid_vertex(grid, side, k);
}

// A new vertex between two.
static guint32 add_blend(KwDrawable *shape, guint32 from, guint32 to, double share) {
    KwVertex vertex = *kw_drawable_vertex(shape, from);
    const KwVertex *other = kw_drawable_vertex(shape, to);
    for (int c = 0; c < 3; c++) {
        vertex.position[c] += (float)share * (other->position[c] - vertex.position[c]);
        vertex.normal[c] += (float)share * (other->normal[c] - vertex.normal[c]);
    }
    for (int kind = 0; kind < KW_ERROR_KINDS; kind++)
        vertex.errors[kind] += (float)share * (other->errors[kind] - vertex.errors[kind]);
    const KwVec *places = &g_array_index(shape->parameters, KwVec, 0);
    KwVec place = kw_vec_step(places[from], share, kw_vec_sub(places[to], places[from]));
    g_array_append_val(shape->parameters, place);
    return g_array_append_val(shape->vertices, vertex)->len - 1;
}

// Takes on the vertices that the elements of a face have on one side of `element`.
static void stitch_to(const Quilt *quilt, int element, int heading, const KwUnfolded *laid) {
    const KwUBasis *basis = quilt->basis;
    const KwArea *own = &kw_uelement(basis, element)->box;
    const KwElementGrid *grid = &quilt->grids[element];
    const int d = 1 - kw_heading_axis(heading);
    const int facing = (heading + 2 - laid->motion.turn) & 3;
    const bool backwards = (1 - kw_heading_axis(facing) + laid->motion.turn) & 2;
    const double scale = grid->cells / (own->to[d] - own->from[d]);
    for (int e = basis->firsts[laid->face]; e < basis->firsts[laid->face + 1]; e++) {
        const KwArea box = kw_motion_area(laid->motion, &kw_uelement(basis, e)->box);
        if (fabs(kw_area_side(&box, heading ^ 2) - kw_area_side(own, heading)) > basis->mesh->slack)
            continue;
        const KwElementGrid *other = &quilt->grids[e];
        const double pitch = (box.to[d] - box.from[d]) / other->cells;
        for (int k = 0; k <= other->cells; k++) {
            const double at = (box.from[d] + k * pitch - own->from[d]) * scale;
            const int cell = (int)CLAMP(at, 0, grid->cells - 1);
            if (at - cell < SAME || at - cell > 1 - SAME)
                continue;
            Stitch stitch = {at, add_blend(quilt->shape, vertex_on_side(grid, heading, cell),
                                           vertex_on_side(grid, heading, cell + 1), at - cell)};
            const guint32 theirs = vertex_on_side(other, facing, backwards ? other->cells - k : k);
            memcpy(kw_drawable_vertex(quilt->shape, stitch.vertex)->position,
                   kw_drawable_vertex(quilt->shape, theirs)->position, sizeof(float[3]));
            g_array_append_val(quilt->stitches[heading], stitch);
        }
    }
}

static int compare_stitches(gconstpointer a, gconstpointer b) {
    const double difference = ((const Stitch *)a)->at - ((const Stitch *)b)->at;
    return (difference > 0) - (difference < 0);
}

// Each edge is drawn from one of its sides. KW_LAYERS is for the other.
static KwLayer layer_of(const KwUMesh *mesh, int link) {
    if (kw_ulink_is_boundary(mesh, link))
        return KW_LAYER_EDGES;
    const KwUEdge *edge = kw_uedge_of(mesh, link);
    if (link & 1)
        return KW_LAYERS;
    return edge->multiplicity > 1 || edge->soft ? KW_LAYER_REPEATS : KW_LAYER_KNOT_LINES;
}

// Along a side, from one number of squares to another.
static void add_line(const Quilt *quilt, int element, int heading, const double range[2],
                     KwLayer layer) {
    const KwElementGrid *grid = &quilt->grids[element];
    const GArray *stitches = quilt->stitches[heading];
    Stitch last = {0, vertex_on_side(grid, heading, 0)};
    guint s = 0;
    for (int k = 1; layer != KW_LAYERS && k <= grid->cells;) {
        const bool stitched = s < stitches->len && g_array_index(stitches, Stitch, s).at < k;
        const Stitch next = stitched ? g_array_index(stitches, Stitch, s)
                                     : (Stitch){k, vertex_on_side(grid, heading, k)};
        s += stitched;
        k += !stitched;
        if (next.at - last.at > SAME && next.at > range[0] + SAME && last.at < range[1] - SAME) {
            KwStroke stroke = {0};
            for (int c = 0; c < 3; c++) {
                stroke.from[c] = kw_drawable_vertex(quilt->shape, last.vertex)->position[c];
                stroke.along[c] =
                    kw_drawable_vertex(quilt->shape, next.vertex)->position[c] - stroke.from[c];
            }
            g_array_append_val(quilt->shape->layers[layer], stroke);
        }
        last = next;
    }
}

// Whether two whole faces with as many squares meet in a link, and in no other on that side.
static bool is_matched(const Quilt *quilt, int element, int link) {
    const KwUMesh *mesh = quilt->basis->mesh;
    bool matched = true;
    for (int side = 0; side < 2; side++) {
        const KwULink *own = kw_ulink(mesh, link ^ side);
        const int *first = quilt->basis->firsts + own->face;
        matched &= first[1] == first[0] + 1 &&
                   quilt->grids[*first].cells == quilt->grids[element].cells &&
                   kw_ulink_angle(mesh, link ^ side) == 1 && kw_ulink_angle(mesh, own->next) == 1;
    }
    return matched;
}

// A side within a face is an extension, and any other has links.
static void add_side(const Quilt *quilt, int element, const KwUnfolded *face, int heading) {
    const KwUMesh *mesh = quilt->basis->mesh;
    const KwArea *box = &kw_uelement(quilt->basis, element)->box;
    const int cells = quilt->grids[element].cells;
    const int d = 1 - kw_heading_axis(heading);
    const bool inner =
        fabs(kw_area_side(box, heading) - kw_area_side(&face->box, heading)) > mesh->slack;
    GArray *stitches = quilt->stitches[heading];
    if (stitches->len > 0)
        g_array_set_size(stitches, 0);
    if (inner)
        stitch_to(quilt, element, heading, face);
    for (int pass = 0; pass < 2; pass++) {
        for (int link = kw_uface(mesh, face->face)->link; !inner && link >= 0;
             link = kw_ulink_after(mesh, link)) {
            if (kw_ulink(mesh, link)->heading != ((heading + 1) & 3))
                continue;
            const double ends[] = {kw_ulink(mesh, link)->at[d], kw_ulink_end(mesh, link)[d]};
            const double scale = cells / (box->to[d] - box->from[d]);
            const double range[] = {(MIN(ends[0], ends[1]) - box->from[d]) * scale,
                                    (MAX(ends[0], ends[1]) - box->from[d]) * scale};
            if (pass == 1) {
                add_line(quilt, element, heading, range, layer_of(mesh, link));
            } else if (!kw_ulink_is_boundary(mesh, link) && !is_matched(quilt, element, link)) {
                const KwUnfolded across = kw_atlas_across(mesh, face, link);
                stitch_to(quilt, element, heading, &across);
            }
        }
        if (pass == 0 && stitches->len > 1)
            g_array_sort(stitches, compare_stitches);
    }
    if (inner && heading < 2)
        add_line(quilt, element, heading, (const double[]){0, cells}, KW_LAYER_EXTENSIONS);
}

// One with stitches on its sides is a fan around its middle.
static void add_square(const Quilt *quilt, const KwElementGrid *grid, int i, int j) {
    const guint32 corners[] = {kw_grid_vertex(grid, i + 1, j), kw_grid_vertex(grid, i + 1, j + 1),
                               kw_grid_vertex(grid, i, j + 1), kw_grid_vertex(grid, i, j)};
    const bool outer[] = {i == grid->cells - 1, j == grid->cells - 1, i == 0, j == 0};
    GArray *triangles = quilt->shape->triangles;
    bool plain = true;
    for (int heading = 0; heading < 4; heading++)
        plain &= !outer[heading] || quilt->stitches[heading]->len == 0;
    if (plain) {
        const guint32 two[] = {corners[3], corners[0], corners[1],
                               corners[3], corners[1], corners[2]};
        g_array_append_vals(triangles, two, G_N_ELEMENTS(two));
        return;
    }
    guint32 fan[] = {add_blend(quilt->shape, corners[3], corners[1], 0.5), corners[0], 0};
    for (int heading = 0; heading < 4; heading++) {
        const GArray *stitches = quilt->stitches[heading];
        const bool ascends = heading == 0 || heading == 3;
        for (guint k = 0; outer[heading] && k < stitches->len; k++) {
            const Stitch *stitch =
                &g_array_index(stitches, Stitch, ascends ? k : stitches->len - 1 - k);
            if ((int)stitch->at != (kw_heading_axis(heading) ? i : j))
                continue;
            fan[2] = stitch->vertex;
            g_array_append_vals(triangles, fan, 3);
            fan[1] = fan[2];
        }
        fan[2] = corners[(heading + 1) & 3];
        g_array_append_vals(triangles, fan, 3);
        fan[1] = fan[2];
    }
}

static void add_dots(const KwDrawable *shape, const KwUMesh *mesh) {
    for (int link = 0; link < (int)mesh->links->len; link++) {
        const KwULink *own = kw_ulink(mesh, link);
        const KwUVertex *vertex = kw_uvertex_of(mesh, link);
        const bool star = kw_uvertex_is_star(vertex) && vertex->link == link;
        if (own->face < 0 || (!star && (vertex->boundary || kw_ulink_angle(mesh, link) != 2)))
            continue;
        double at[2];
        double point[3] = {0};
        kw_space_parameters_on(kw_spline_space(shape->spline), own->face, own->at, at);
        kw_spline_evaluate(shape->spline, at, point);
        kw_drawable_add_stroke(shape, star ? KW_LAYER_STARS : KW_LAYER_KNOT_DOTS, kw_vec_of(point),
                               kw_vec_of(point));
    }
}

void kw_add_quilt(KwDrawable *shape, const KwSpline *original, int budget,
                  const KwDrawable *earlier) {
    const KwUBasis *basis = kw_space_ubasis(kw_spline_space(shape->spline));
    kw_add_element_grids(shape, original, budget, earlier);
    const KwElementGrid *grids = &g_array_index(shape->grids, KwElementGrid, 0);
    Quilt quilt = {shape, basis, grids, {NULL}};
    for (int heading = 0; heading < 4; heading++)
        quilt.stitches[heading] = g_array_new(false, false, sizeof(Stitch));
    for (int e = 0; e < (int)basis->elements->len; e++) {
        const int index = kw_uelement(basis, e)->face;
        const KwUnfolded face = {.face = index, .box = kw_uface(basis->mesh, index)->box};
        for (int heading = 0; heading < 4; heading++)
            add_side(&quilt, e, &face, heading);
        for (int k = 0; k < grids[e].cells * grids[e].cells; k++)
            add_square(&quilt, &grids[e], k % grids[e].cells, k / grids[e].cells);
    }
    for (int heading = 0; heading < 4; heading++)
        g_array_unref(quilt.stitches[heading]);
    add_dots(shape, basis->mesh);
    shape->line_gap = shape->size / sqrt(basis->mesh->faces->len);
    shape->cap_jump = kw_cap_jump(shape->spline);
}
