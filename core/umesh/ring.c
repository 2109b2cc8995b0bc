#include "core/umesh/ring.h"

#include "core/base/band.h"

KwElementCorner kw_element_corner(const KwUBasis *basis, KwQuadrant quadrant) {
    const KwRay ray = kw_quadrant_ray(basis->mesh, quadrant, 0);
    KwElementCorner corner = {quadrant, kw_ubasis_element_at(basis, ray.face, ray.at, ray.heading),
                              .heading = ray.heading};
    const KwArea *box = &kw_uelement(basis, corner.element)->box;
    for (int d = 0; d < 2; d++)
        corner.size[kw_heading_axis(ray.heading + d)] = box->to[d] - box->from[d];
    return corner;
}

static int place_in(const int *numbers, int count, int number) {
    int place = 0;
    while (place < count && numbers[place] != number)
        place++;
    return place;
}

static int slot_of(const KwRing *ring, int function) {
    return place_in((const int *)ring->functions->data, (int)ring->functions->len, function);
}

KwRing *kw_ring_new(KwUBasis *basis, int vertex) {
    KwRing *ring = g_new(KwRing, 1);
    ring->basis = basis;
    ring->vertex = kw_uvertex(basis->mesh, vertex);
    ring->count = ring->vertex->angle;
    ring->spokes = kw_umesh_spokes(basis->mesh, vertex, ring->links);
    ring->functions = kw_found_new();
    ring->vectors = g_ptr_array_new_with_free_func(g_free);
    ring->creases = 0;
    for (int k = 0; k < ring->spokes; k++)
        ring->creases += kw_ring_is_crease(ring, k);
    KwQuadrant quadrant = {ring->vertex->link, 0};
    for (int k = 0; k < ring->count; k++) {
        ring->corners[k] = kw_element_corner(basis, quadrant);
        const KwExtractedElement *element = kw_uoperator(basis, ring->corners[k].element);
        for (int a = 0; a < element->count; a++)
            if (slot_of(ring, element->functions[a]) == (int)ring->functions->len)
                g_array_append_val(ring->functions, element->functions[a]);
        quadrant = kw_quadrant_turned(basis->mesh, quadrant, 1);
    }
    return ring;
}

void kw_ring_free(KwRing *ring) {
    g_array_unref(ring->functions);
    g_ptr_array_unref(ring->vectors);
    g_free(ring);
}

const KwElementCorner *kw_ring_beside(const KwRing *ring, int spoke, int side) {
    const int k = (spoke - side + ring->spokes) % ring->spokes;
    return k < ring->count ? &ring->corners[k] : NULL;
}

bool kw_ring_is_crease(const KwRing *ring, int spoke) {
    const int link = ring->links[(spoke + ring->spokes) % ring->spokes];
    return link >= 0 && kw_uedge_of(ring->basis->mesh, link)->multiplicity > 1;
}

double kw_ring_length(const KwRing *ring, int spoke) {
    const int side = !kw_ring_beside(ring, spoke, 0);
    return kw_ring_beside(ring, spoke, side)->size[side];
}

int kw_ring_far_link(const KwRing *ring, int spoke) {
    const KwUMesh *mesh = ring->basis->mesh;
    const int link = ring->links[spoke];
    return link >= 0 && kw_uedge_of(mesh, link)->length <= kw_ring_length(ring, spoke) + mesh->slack
               ? link ^ 1
               : -1;
}

int kw_ring_sector(const KwRing *ring, int corner) {
    if (ring->creases < 2)
        return 0;
    int first = corner;
    int last = corner + 1;
    while (!kw_ring_is_crease(ring, first))
        first--;
    while (!kw_ring_is_crease(ring, last))
        last++;
    return last - first;
}

double *kw_ring_vector(KwRing *ring) {
    double *vector = g_new0(double, ring->functions->len + 1);
    g_ptr_array_add(ring->vectors, vector);
    return vector;
}

static size_t column_of(const KwElementCorner *corner, int degree, int i, int j) {
    for (int turn = 0; turn < corner->heading; turn++) {
        const int turned = degree - j;
        j = i;
        i = turned;
    }
    return (size_t)j * (degree + 1) + i;
}

double *kw_ring_get(KwRing *ring, const KwElementCorner *corner, int i, int j) {
    const KwExtractedElement *element = kw_uoperator(ring->basis, corner->element);
    const size_t order = element->degree[0] + 1;
    const double *column = element->matrix + column_of(corner, element->degree[0], i, j);
    double *vector = kw_ring_vector(ring);
    for (int a = 0; a < element->count; a++)
        if (column[a * order * order] != 0)
            vector[slot_of(ring, element->functions[a])] = column[a * order * order];
    return vector;
}

void kw_ring_set(const KwRing *ring, const KwElementCorner *corner, int i, int j,
                 const double *vector) {
    KwExtractedElement *element = kw_uoperator(ring->basis, corner->element);
    const size_t width = (size_t)(element->degree[0] + 1) * (element->degree[0] + 1);
    const size_t column = column_of(corner, element->degree[0], i, j);
    for (int a = 0; a < element->count; a++)
        element->matrix[a * width + column] = 0;
    for (guint k = 0; k < ring->functions->len; k++) {
        if (vector[k] == 0)
            continue;
        const int a = place_in(element->functions, element->count, kw_found_at(ring->functions, k));
        if (a == element->count) {
            element->functions = g_renew(int, element->functions, ++element->count);
            element->functions[a] = kw_found_at(ring->functions, k);
            kw_uoperator_resize(element, element->count * width, a * width);
        }
        element->matrix[a * width + column] = vector[k];
    }
}

double *kw_ring_get_beside(KwRing *ring, int spoke, int side, int along, int row) {
    side = kw_ring_beside(ring, spoke, side) ? side : !side;
    return kw_ring_get(ring, kw_ring_beside(ring, spoke, side), side ? row : along,
                       side ? along : row);
}

void kw_ring_set_spoke(const KwRing *ring, int spoke, int along, const double *vector) {
    for (int side = 0; side < 2; side++)
        if (kw_ring_beside(ring, spoke, side))
            kw_ring_set(ring, kw_ring_beside(ring, spoke, side), side ? 0 : along, side ? along : 0,
                        vector);
}

double *kw_ring_add(const KwRing *ring, double *sum, double factor, const double *term) {
    kw_add_scaled(sum, factor, term, ring->functions->len);
    return sum;
}
