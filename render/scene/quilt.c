#include "render/scene/quilt.h"

#include "render/scene/atlas.h"
#include "render/scene/elements.h"

enum {
    // The most squares along an element of the usual size, and of any.
    USUAL_CELLS = 16,
    MOST_CELLS = 32,
    // With fewer, the corners miss the peaks of the error.
    PEAK_CELLS = 3,
    // Elements are of so many sizes, each twice the last. The second is the usual one.
    SIZES = 4,
};

// Places on a side that differ by less than this share of a square are the same.
static const double SAME = 1e-6;

// The vertices of an element.
typedef struct {
    guint32 first, row;
    int cells;
} Grid;

// A vertex on a side of an element, so many squares along it.
typedef struct {
    double at;
    guint32 vertex;
} Stitch;

typedef struct {
    KwDrawable *shape;
    const KwUBasis *basis;
    Grid *grids;
    const KwDrawable *earlier;
    const KwUOverlay *overlay; // from that, or NULL if it is of no use
    // Of the element at hand, by the heading that a side faces: the Stitch of its neighbours.
    GArray *stitches[4];
} Quilt;

static guint32 vertex_of(const Grid *grid, int i, int j) {
    return grid->first + j * grid->row + i;
}

static guint32 vertex_on_side(const Grid *grid, int heading, int k) {
    const int side = heading & 2 ? 0 : grid->cells;
    return kw_heading_axis(heading) ? vertex_of(grid, k, side) : vertex_of(grid, side, k);
}

static KwVertex *vertex_at(const KwDrawable *shape, guint32 index) {
    return &g_array_index(shape->vertices, KwVertex, index);
}

// Gives the corners of each square the error in its middle, where that is larger.
static void take_peaks(const Quilt *quilt, const KwSpline *original, const GArray *elements,
                       int cells) {
    g_auto(KwElementLattice) middles = kw_element_lattice(elements, cells, true);
    g_auto(KwSampling) samples =
        kw_elements_sample(quilt->shape->spline, original, &middles.lattice);
    const int columns = middles.lattice.count[0];
    for (int k = 0; k < samples.count; k++) {
        const Grid *grid = &quilt->grids[kw_found_at(elements, k % columns / cells)];
        for (int corner = 0; corner < 4; corner++)
            kw_drawable_raise_error(
                quilt->shape, vertex_of(grid, k % cells + corner % 2, k / columns + corner / 2),
                &samples, k);
    }
}

static void add_grids(const Quilt *quilt, const KwSpline *original, const GArray *elements,
                      int cells) {
    g_auto(KwElementLattice) corners = kw_element_lattice(elements, cells, false);
    g_auto(KwSampling) samples =
        kw_elements_sample(quilt->shape->spline, original, &corners.lattice);
    const guint32 first = kw_drawable_add_samples(quilt->shape, &corners.lattice, &samples);
    for (guint k = 0; k < elements->len; k++)
        quilt->grids[kw_found_at(elements, k)] =
            (Grid){first + k * (cells + 1), corners.lattice.count[0], cells};
    if (original && cells < PEAK_CELLS)
        take_peaks(quilt, original, elements, cells);
}

static bool has_same_points(const Quilt *quilt, int element, int source) {
    const KwSpline *ours = quilt->shape->spline;
    const KwSpline *theirs = quilt->earlier->spline;
    const KwExtractedElement *own = kw_uoperator(quilt->basis, element);
    const int *others = kw_extracted_at(kw_spline_space(theirs), source)->functions;
    const double *points[] = {kw_spline_points(ours), kw_spline_points(theirs)};
    const double *weights[] = {kw_spline_weights(ours), kw_spline_weights(theirs)};
    const size_t dimension = kw_spline_dimension(ours);
    bool same = kw_spline_dimension(theirs) == (int)dimension;
    for (int a = 0; same && a < own->count; a++) {
        same = weights[0][own->functions[a]] == weights[1][others[a]];
        for (size_t c = 0; c < dimension; c++)
            same &= points[0][own->functions[a] * dimension + c] ==
                    points[1][others[a] * dimension + c];
    }
    return same;
}

// Copies the vertices of an element from the earlier shape, if that has them.
static bool take_over(const Quilt *quilt, int element, int cells) {
    const KwDrawable *earlier = quilt->earlier;
    const int source = quilt->overlay ? quilt->overlay->same[element] : -1;
    const Grid *old = source >= 0 ? &g_array_index(earlier->grids, Grid, source) : NULL;
    if (!old || old->cells != cells || !has_same_points(quilt, element, source))
        return false;
    KwDrawable *shape = quilt->shape;
    const guint32 first = shape->vertices->len;
    const int row = cells + 1;
    quilt->grids[element] = (Grid){first, row, cells};
    g_array_set_size(shape->vertices, first + row * row);
    g_array_set_size(shape->parameters, first + row * row);
    for (int k = 0; k < row * row; k++) {
        KwVertex *vertex = vertex_at(shape, first + k);
        *vertex = *vertex_at(earlier, vertex_of(old, k % row, k / row));
        kw_drawable_from_model(shape, kw_drawable_to_model(earlier, vertex->position),
                               vertex->position);
        for (int kind = 0; kind < KW_ERROR_KINDS; kind++)
            vertex->errors[kind] *= (float)(shape->has_errors * earlier->size / shape->size);
        shape->normal_peak =
            MAX(shape->normal_peak, fabsf(vertex->errors[KW_ERROR_NORMAL]) * shape->size);
        const int j = k / row;
        g_array_index(shape->parameters, KwVec, first + k) =
            (KwVec){kw_element_tick(element, k % row, cells), (double)j / cells, 0};
    }
    return true;
}

static double size_squared(const KwUBasis *basis, int element) {
    const KwArea *box = &kw_uelement(basis, element)->box;
    const double size = MAX(box->to[0] - box->from[0], box->to[1] - box->from[1]);
    return size * size;
}

static void add_vertices(const Quilt *quilt, const KwSpline *original, int budget) {
    const int count = (int)quilt->basis->elements->len;
    double usual = 0;
    for (int e = 0; e < count; e++)
        usual += size_squared(quilt->basis, e) / count;
    int cells[SIZES];
    GArray *groups[MOST_CELLS + 1] = {NULL};
    for (int size = 0; size < SIZES; size++)
        cells[size] = CLAMP((int)ldexp(fmin(sqrt((double)budget / count), USUAL_CELLS), size - 1),
                            1, MOST_CELLS);
    for (int e = 0; e < count; e++) {
        const int size = (ilogb(size_squared(quilt->basis, e) / usual) + 3) / 2;
        GArray **group = &groups[cells[CLAMP(size, 0, SIZES - 1)]];
        if (take_over(quilt, e, (int)(group - groups)))
            continue;
        *group = *group ? *group : kw_found_new();
        g_array_append_val(*group, e);
    }
    for (int i = 1; i <= MOST_CELLS; i++) {
        g_autoptr(GArray) group = groups[i];
        if (group)
            add_grids(quilt, original, group, i);
    }
}

// A new vertex between two.
static guint32 add_blend(KwDrawable *shape, guint32 from, guint32 to, double share) {
    KwVertex vertex = *vertex_at(shape, from);
    const KwVertex *other = vertex_at(shape, to);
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
    const Grid *grid = &quilt->grids[element];
    const int d = 1 - kw_heading_axis(heading);
    const int facing = (heading + 2 - laid->motion.turn) & 3;
    const bool backwards = (1 - kw_heading_axis(facing) + laid->motion.turn) & 2;
    const double scale = grid->cells / (own->to[d] - own->from[d]);
    for (int e = basis->firsts[laid->face]; e < basis->firsts[laid->face + 1]; e++) {
        const KwArea box = kw_motion_area(laid->motion, &kw_uelement(basis, e)->box);
        if (fabs(kw_area_side(&box, heading ^ 2) - kw_area_side(own, heading)) > basis->mesh->slack)
            continue;
        const Grid *other = &quilt->grids[e];
        const double pitch = (box.to[d] - box.from[d]) / other->cells;
        for (int k = 0; k <= other->cells; k++) {
            const double at = (box.from[d] + k * pitch - own->from[d]) * scale;
            const int cell = (int)CLAMP(at, 0, grid->cells - 1);
            if (at - cell < SAME || at - cell > 1 - SAME)
                continue;
            Stitch stitch = {at, add_blend(quilt->shape, vertex_on_side(grid, heading, cell),
                                           vertex_on_side(grid, heading, cell + 1), at - cell)};
            const guint32 theirs = vertex_on_side(other, facing, backwards ? other->cells - k : k);
            memcpy(vertex_at(quilt->shape, stitch.vertex)->position,
                   vertex_at(quilt->shape, theirs)->position, sizeof(float[3]));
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
    const Grid *grid = &quilt->grids[element];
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
                stroke.from[c] = vertex_at(quilt->shape, last.vertex)->position[c];
                stroke.along[c] =
                    vertex_at(quilt->shape, next.vertex)->position[c] - stroke.from[c];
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
static void add_square(const Quilt *quilt, const Grid *grid, int i, int j) {
    const guint32 corners[] = {vertex_of(grid, i + 1, j), vertex_of(grid, i + 1, j + 1),
                               vertex_of(grid, i, j + 1), vertex_of(grid, i, j)};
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

// The one that the space keeps is left to the original, whose errors need it.
static KwUOverlay *overlay_from(const KwDrawable *earlier, const KwDrawable *shape,
                                const KwSpline *original) {
    const KwSpace *from = earlier ? kw_spline_space(earlier->spline) : NULL;
    const KwSpace *to = kw_spline_space(shape->spline);
    if (!from || !kw_spaces_share_atlas(from, to))
        return NULL;
    return original && kw_spline_space(original) != from
               ? kw_uoverlay_new(kw_space_ubasis(from), kw_space_ubasis(to))
               : kw_space_overlay(from, to);
}

void kw_add_quilt(KwDrawable *shape, const KwSpline *original, int budget,
                  const KwDrawable *earlier) {
    const KwUBasis *basis = kw_space_ubasis(kw_spline_space(shape->spline));
    shape->grids = g_array_set_size(g_array_new(false, true, sizeof(Grid)), basis->elements->len);
    Grid *grids = &g_array_index(shape->grids, Grid, 0);
    g_autoptr(KwUOverlay) overlay = overlay_from(earlier, shape, original);
    Quilt quilt = {shape, basis, grids, earlier, overlay, {NULL}};
    for (int heading = 0; heading < 4; heading++)
        quilt.stitches[heading] = g_array_new(false, false, sizeof(Stitch));
    add_vertices(&quilt, original, budget);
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
