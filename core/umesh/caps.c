// The bicubic patches of Loop and Schaefer, “Approximating Catmull-Clark subdivision surfaces with
// bicubic patches” (2008), with the knot intervals of Scott and others, “Isogeometric boundary
// element analysis using unstructured T-splines” (2013).
#include "core/umesh/caps.h"

#include "core/umesh/ring.h"

// The inner point beside the vertex takes a quarter of the valence times as much of it. Between
// creases, that is the valence of the sector with its mirror image.
static void weigh_inner_point(KwRing *ring, int k, const double *own) {
    const int sector = kw_ring_sector(ring, k);
    const double valence = sector == 0 ? ring->count : 2 * MAX(sector, 2);
    const double *inner = kw_ring_get(ring, &ring->corners[k], 1, 1);
    double more = 0;
    for (guint a = 0; a < ring->functions->len; a++)
        more += (valence / 4 - 1) * own[a] * inner[a];
    double *point = kw_ring_add(ring, kw_ring_vector(ring), 1 / (1 + more), inner);
    kw_ring_set(ring, &ring->corners[k], 1, 1, kw_ring_add(ring, point, more / (1 + more), own));
}

// Where the knot along the spoke is simple, it lies between the inner points, as on a C1 surface.
static double *point_on_spoke(KwRing *ring, int spoke, int along, bool simple) {
    double *point = kw_ring_vector(ring);
    const double widths[] = {simple ? kw_ring_beside(ring, spoke, 0)->size[1] : 1,
                             simple ? kw_ring_beside(ring, spoke, 1)->size[0] : 1};
    for (int side = 0; side < 2; side++)
        kw_ring_add(ring, point, widths[!side] / (widths[0] + widths[1]),
                    kw_ring_get_beside(ring, spoke, side, along, simple));
    return point;
}

static void close_spoke(KwRing *ring, int spoke) {
    const KwUMesh *mesh = ring->basis->mesh;
    const bool simple = !kw_ring_is_crease(ring, spoke);
    kw_ring_set_spoke(ring, spoke, 1, point_on_spoke(ring, spoke, 1, simple));
    const int link = kw_ring_far_link(ring, spoke);
    const KwUVertex *far = link >= 0 ? kw_uvertex_of(mesh, link) : NULL;
    if (far && far->capped)
        return;
    const bool smooth = simple && (!far || far->multiplicity[kw_ulink(mesh, link)->spoke % 2] == 1);
    kw_ring_set_spoke(ring, spoke, 2, point_on_spoke(ring, spoke, 2, smooth));
    const double *end = point_on_spoke(ring, spoke, 3, smooth);
    kw_ring_set_spoke(ring, spoke, 3, end);
    KwQuadrant quadrant = {far ? far->link : -1, 0};
    for (int k = 0; far && k < far->angle; k++) {
        const KwElementCorner corner = kw_element_corner(ring->basis, quadrant);
        kw_ring_set(ring, &corner, 0, 0, end);
        quadrant = kw_quadrant_turned(mesh, quadrant, 1);
    }
}

// A crease passes through it as a curve; else it is the mean of the inner points.
static const double *centre_of(KwRing *ring, const double *own) {
    if (ring->vertex->sharp || ring->creases > 2)
        return own;
    double *sum = kw_ring_vector(ring);
    double total = 0;
    for (int k = 0; k < ring->spokes; k++) {
        if (ring->creases == 2 && !kw_ring_is_crease(ring, k))
            continue;
        const double weight =
            1 / (kw_ring_length(ring, k) * (ring->creases == 2 ? 1 : ring->corners[k].size[1]));
        kw_ring_add(ring, sum, weight, kw_ring_get_beside(ring, k, 0, 1, ring->creases != 2));
        total += weight;
    }
    return kw_ring_add(ring, kw_ring_vector(ring), 1 / total, sum);
}

static void close_cap(KwRing *ring, int own) {
    double *unit = kw_ring_vector(ring);
    for (guint a = 0; a < ring->functions->len; a++)
        unit[a] = kw_found_at(ring->functions, a) == own;
    for (int k = 0; k < ring->count; k++)
        weigh_inner_point(ring, k, unit);
    for (int k = 0; k < ring->spokes; k++)
        if (!kw_ring_is_crease(ring, k))
            close_spoke(ring, k);
    const double *centre = centre_of(ring, unit);
    for (int k = 0; k < ring->count; k++)
        kw_ring_set(ring, &ring->corners[k], 0, 0, centre);
}

// Creases come first, since the spokes of other caps may end on them.
void kw_caps_close(KwUBasis *basis, const KwRenewal *renewal, const int *own) {
    for (int pass = 0; pass < 2; pass++)
        for (int v = 0; v < (int)basis->mesh->vertices->len; v++) {
            g_autoptr(KwRing) ring = kw_renewal_has_cap(renewal, v) ? kw_ring_new(basis, v) : NULL;
            for (int k = 0; ring && pass == 0 && k < ring->spokes; k++)
                if (kw_ring_is_crease(ring, k))
                    close_spoke(ring, k);
            if (ring && pass == 1)
                close_cap(ring, own[v]);
        }
}
