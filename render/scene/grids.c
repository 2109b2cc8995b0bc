#include "render/scene/grids.h"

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

typedef struct {
    KwDrawable *shape;
    const KwUBasis *basis;
    KwElementGrid *grids;
    const KwDrawable *earlier;
    const KwUOverlay *overlay; // from that, or NULL if it is of no use
} Gridding;

// Gives the corners of each square the error in its middle, where that is larger.
static void take_peaks(const Gridding *gridding, const KwSpline *original, const GArray *elements,
                       int cells) {
    g_auto(KwElementLattice) middles = kw_element_lattice(elements, cells, true);
    g_auto(KwSampling) samples =
        kw_elements_sample(gridding->shape->spline, original, &middles.lattice);
    const int columns = middles.lattice.count[0];
    for (int k = 0; k < samples.count; k++) {
        const KwElementGrid *grid = &gridding->grids[kw_found_at(elements, k % columns / cells)];
        for (int corner = 0; corner < 4; corner++)
            kw_drawable_raise_error(
                gridding->shape,
                kw_grid_vertex(grid, k % cells + corner % 2, k / columns + corner / 2), &samples,
                k);
    }
}

static void add_grids(const Gridding *gridding, const KwSpline *original, const GArray *elements,
                      int cells) {
    g_auto(KwElementLattice) corners = kw_element_lattice(elements, cells, false);
    g_auto(KwSampling) samples =
        kw_elements_sample(gridding->shape->spline, original, &corners.lattice);
    const guint32 first = kw_drawable_add_samples(gridding->shape, &corners.lattice, &samples);
    for (guint k = 0; k < elements->len; k++)
        gridding->grids[kw_found_at(elements, k)] =
            (KwElementGrid){first + k * (cells + 1), corners.lattice.count[0], cells};
    if (original && cells < PEAK_CELLS)
        take_peaks(gridding, original, elements, cells);
}

static bool has_same_points(const Gridding *gridding, int element, int source) {
    const KwSpline *ours = gridding->shape->spline;
    const KwSpline *theirs = gridding->earlier->spline;
    const KwExtractedElement *own = kw_uoperator(gridding->basis, element);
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
static bool take_over(const Gridding *gridding, int element, int cells) {
    const KwDrawable *earlier = gridding->earlier;
    const int source = gridding->overlay ? gridding->overlay->same[element] : -1;
    const KwElementGrid *old =
        source >= 0 ? &g_array_index(earlier->grids, KwElementGrid, source) : NULL;
    if (!old || old->cells != cells || !has_same_points(gridding, element, source))
        return false;
    KwDrawable *shape = gridding->shape;
    const guint32 first = shape->vertices->len;
    const int row = cells + 1;
    gridding->grids[element] = (KwElementGrid){first, row, cells};
    g_array_set_size(shape->vertices, first + row * row);
    g_array_set_size(shape->parameters, first + row * row);
    for (int k = 0; k < row * row; k++) {
        KwVertex *vertex = kw_drawable_vertex(shape, first + k);
        *vertex = *kw_drawable_vertex(earlier, kw_grid_vertex(old, k % row, k / row));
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

static void add_vertices(const Gridding *gridding, const KwSpline *original, int budget) {
    const int count = (int)gridding->basis->elements->len;
    double usual = 0;
    for (int e = 0; e < count; e++)
        usual += size_squared(gridding->basis, e) / count;
    int cells[SIZES];
    GArray *groups[MOST_CELLS + 1] = {NULL};
    for (int size = 0; size < SIZES; size++)
        cells[size] = CLAMP((int)ldexp(fmin(sqrt((double)budget / count), USUAL_CELLS), size - 1),
                            1, MOST_CELLS);
    for (int e = 0; e < count; e++) {
        const int size = (ilogb(size_squared(gridding->basis, e) / usual) + 3) / 2;
        GArray **group = &groups[cells[CLAMP(size, 0, SIZES - 1)]];
        if (take_over(gridding, e, (int)(group - groups)))
            continue;
        *group = *group ? *group : kw_found_new();
        g_array_append_val(*group, e);
    }
    for (int i = 1; i <= MOST_CELLS; i++) {
        g_autoptr(GArray) group = groups[i];
        if (group)
            add_grids(gridding, original, group, i);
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

void kw_add_element_grids(KwDrawable *shape, const KwSpline *original, int budget,
                          const KwDrawable *earlier) {
    const KwUBasis *basis = kw_space_ubasis(kw_spline_space(shape->spline));
    shape->grids =
        g_array_set_size(g_array_new(false, true, sizeof(KwElementGrid)), basis->elements->len);
    g_autoptr(KwUOverlay) overlay = overlay_from(earlier, shape, original);
    add_vertices(
        &(Gridding){shape, basis, &g_array_index(shape->grids, KwElementGrid, 0), earlier, overlay},
        original, budget);
}
