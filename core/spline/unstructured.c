#include "core/spline/unstructured.h"

#include "core/base/band.h"
#include "core/base/fail.h"
#include "core/base/simd.h"
#include "core/basis/bernstein.h"
#include "core/spline/field.h"

enum {
    MOST_ORDER = KW_UMESH_DEGREE + 3, // of smooth caps
};

G_LOCK_DEFINE_STATIC(overlays);

KwSpace *kw_space_with_umesh(const KwSpace *earlier, const KwUMesh *mesh, GError **error) {
    if (mesh->faces->len > KW_MAX_UMESH_FACES)
        return kw_fail_null(error, KW_ERROR_REFUSED, "the mesh would have more than %d faces",
                            KW_MAX_UMESH_FACES);
    KwUBasis *basis = kw_ubasis_new(mesh, earlier ? kw_space_ubasis(earlier) : NULL);
    KwSpace *space = kw_space_new_extracted(basis->count, basis->operators, error);
    if (space)
        space->extracted->basis = basis;
    else
        kw_ubasis_free(basis);
    return space;
}

KwSpace *kw_space_new_unstructured(const KwUMesh *mesh, GError **error) {
    return kw_space_with_umesh(NULL, mesh, error);
}

const KwUBasis *kw_space_ubasis(const KwSpace *space) {
    return space->extracted ? space->extracted->basis : NULL;
}

bool kw_space_embeds_mesh(const KwSpace *space) {
    return space->extracted && space->extracted->embedded;
}

KwSpline *kw_spline_picked(const KwSpline *spline, const KwSpace *space, const int *picks) {
    KwSpline *own = kw_spline_gather(spline, space, picks);
    const int count = kw_space_function_count(space);
    if (!own->weights) {
        own->weights = g_new0(double, count);
        for (int i = 0; i < count; i++)
            own->weights[i] = 1;
    }
    for (int i = 0; i < kw_spline_field_count(spline); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(spline, i);
        g_autoptr(KwSpline) picked = kw_spline_gather(field, space, picks);
        kw_spline_attach_field(own, kw_spline_field(spline, i)->name, field->dimension,
                               g_steal_pointer(&picked->points));
    }
    return own;
}

KwSpline *kw_spline_embedded(const KwSpline *spline) {
    return kw_spline_picked(spline, spline->space->extracted->embedded,
                            spline->space->extracted->picks);
}

bool kw_spaces_share_atlas(const KwSpace *a, const KwSpace *b) {
    return kw_space_ubasis(a) && kw_space_ubasis(b) &&
           kw_umesh_share_atlas(kw_space_ubasis(a)->mesh, kw_space_ubasis(b)->mesh);
}

KwUOverlay *kw_space_overlay(const KwSpace *source, const KwSpace *target) {
    KwUOverlay **kept = &target->extracted->overlay;
    G_LOCK(overlays);
    KwUOverlay *overlay = *kept && (*kept)->serials[0] == kw_space_ubasis(source)->serial
                              ? kw_uoverlay_ref(*kept)
                              : NULL;
    G_UNLOCK(overlays);
    if (overlay)
        return overlay;
    overlay = kw_uoverlay_new(kw_space_ubasis(source), kw_space_ubasis(target));
    G_LOCK(overlays);
    g_clear_pointer(kept, kw_uoverlay_unref);
    *kept = kw_uoverlay_ref(overlay);
    G_UNLOCK(overlays);
    return overlay;
}

GArray *kw_extracted_under(const KwSpace *space, const bool *functions) {
    GArray *elements = kw_found_new();
    for (int e = 0; e < space->elements; e++) {
        const KwExtractedElement *element = kw_extracted_at(space, e);
        bool any = false;
        for (int a = 0; a < element->count; a++)
            any |= functions[element->functions[a]];
        if (any)
            g_array_append_val(elements, e);
    }
    return elements;
}

static int element_of(double u, int count) {
    return (int)CLAMP(floor(u), 0, count - 1);
}

// The end of an element is the start of the next in the strip, so it stops just short of that.
static double strip_parameter(int element, double u) {
    return MIN(element + CLAMP(u, 0, 1), nextafter(element + 1, 0));
}

int kw_space_face_place(const KwSpace *space, const double at[2], double place[2]) {
    const int index = element_of(at[0], space->elements);
    const KwUElement *element = kw_uelement(kw_space_ubasis(space), index);
    for (int d = 0; d < 2; d++)
        place[d] = element->box.from[d] +
                   (at[d] - (d ? 0 : index)) * (element->box.to[d] - element->box.from[d]);
    return element->face;
}

void kw_space_parameters_on(const KwSpace *space, int face, const double place[2], double at[2]) {
    const int element = kw_ubasis_element_at(kw_space_ubasis(space), face, place, 0);
    const KwArea *box = &kw_uelement(kw_space_ubasis(space), element)->box;
    for (int d = 0; d < 2; d++)
        at[d] = CLAMP((place[d] - box->from[d]) / (box->to[d] - box->from[d]), 0, 1);
    at[0] = strip_parameter(element, at[0]);
}

int kw_place_of_parameters(const KwSpace *space, const double *parameters,
                           double at[KW_MAX_DIRECTIONS]) {
    memcpy(at, parameters, space->directions * sizeof *at);
    if (!kw_space_ubasis(space))
        return -1;
    KwMotion motion;
    const int face = kw_space_face_place(space, parameters, at);
    const int patch = kw_umesh_patch_at(kw_space_ubasis(space)->mesh, face, at, &motion);
    kw_motion_apply(motion, at, at);
    return patch;
}

void kw_uoverlay_pull(const KwUOverlay *overlay, const double at[2], double pulled[2]) {
    const int count = kw_ucell(overlay, (int)overlay->cells->len - 1)->elements[1] + 1;
    const int element = element_of(at[0], count);
    const double own[] = {at[0] - element, at[1]};
    const KwUCell *best = kw_ucell(overlay, overlay->firsts[element]);
    double least = INFINITY;
    for (int i = overlay->firsts[element]; i < overlay->firsts[element + 1]; i++) {
        const double(*range)[2] = kw_ucell(overlay, i)->ranges[1];
        const double off = MAX(MAX(range[0][0] - own[0], own[0] - range[0][1]),
                               MAX(range[1][0] - own[1], own[1] - range[1][1]));
        best = off < least ? kw_ucell(overlay, i) : best;
        least = MIN(off, least);
    }
    for (int d = 0; d < 2; d++) {
        const double *from = best->ranges[1][d];
        const double *to = best->ranges[0][d];
        pulled[d ^ best->swapped] =
            CLAMP(to[0] + (to[1] - to[0]) * (own[d] - from[0]) / (from[1] - from[0]), 0, 1);
    }
    pulled[0] = strip_parameter(best->elements[0], pulled[0]);
}

// From a polynomial of degree `low` on [0, 1] to that of degree `high` on `range`: high × low.
static void restriction(int low, int high, const double range[2],
                        double matrix[MOST_ORDER][MOST_ORDER]) {
    double part[MOST_ORDER * MOST_ORDER];
    double raise[MOST_ORDER * MOST_ORDER];
    memset(matrix, 0, MOST_ORDER * sizeof *matrix);
    if (low == high && range[0] == 0 && range[1] == 1) {
        for (int i = 0; i <= low; i++)
            matrix[i][i] = 1;
        return;
    }
    const bool back = range[0] > range[1];
    kw_bernstein_interval(low, range[back], range[!back], part);
    if (low < high)
        kw_bernstein_elevation(low, high, raise);
    for (size_t j = 0; j <= (size_t)high; j++)
        for (size_t i = 0; i <= (size_t)low; i++)
            kw_add_scaled(matrix[back ? high - j : j],
                          low < high ? raise[i * (high + 1) + j] : i == j, part + i * (low + 1),
                          low + 1);
}

// Up to three coordinates from `first` on, and the weight.
static void bezier_points(const KwExtractedElement *element, const KwSpline *spline,
                          const double *origin, int first, KwQuad *points) {
    const size_t count = (size_t)(element->degree[0] + 1) * (element->degree[0] + 1);
    memset(points, 0, count * sizeof *points);
    for (size_t a = 0; a < (size_t)element->count; a++) {
        const size_t function = element->functions[a];
        KwQuad point = {0, 0, 0, 1};
        for (int c = first; c < MIN(first + 3, spline->dimension); c++)
            point[c - first] = spline->points[function * spline->dimension + c] - origin[c];
        point *= spline->weights[function];
        for (size_t k = 0; k < count; k++)
            points[k] += point * element->matrix[a * count + k];
    }
}

void kw_ucell_net(const KwUCell *cell, int side, const KwSpline *spline, int degree,
                  const double *origin, int width, double *net) {
    const KwExtractedElement *element = kw_extracted_at(spline->space, cell->elements[side]);
    const size_t order = element->degree[0] + 1;
    const size_t high = degree + 1;
    double matrices[2][MOST_ORDER][MOST_ORDER];
    for (int d = 0; d < 2; d++)
        restriction(element->degree[0], degree, cell->ranges[side][d], matrices[d]);
    size_t strides[] = {1, 1};
    strides[!cell->swapped || side] = order;
    for (int first = 0; first < spline->dimension; first += 3) {
        KwQuad own[MOST_ORDER * MOST_ORDER];
        bezier_points(element, spline, origin, first, own);
        for (size_t i = 0; i < high; i++) {
            KwQuad column[MOST_ORDER] = {{0}};
            for (size_t m = 0; m < order; m++)
                for (size_t n = 0; n < order; n++)
                    column[m] += own[n * strides[0] + m * strides[1]] * matrices[0][i][n];
            for (size_t j = 0; j < high; j++) {
                KwQuad sum = {0};
                for (size_t m = 0; m < order; m++)
                    sum += column[m] * matrices[1][j][m];
                double *entry = net + (j * high + i) * width;
                for (int c = first; c < MIN(first + 3, width - 1); c++)
                    entry[c] = sum[c - first];
                entry[width - 1] = sum[3];
            }
        }
    }
}
