// Across a spoke P(t) of length L, the derivatives into its two sides must sum to 2 b(t) P'(t) / L.
// At a vertex whose faces each span the angle θ, b is cos θ. Towards another cap b is linear. Else
// it is cos θ (1 − t)² on a quartic spoke, so that the cap stays C1 with what lies around it.
// The Bézier points of the closed cap, raised to degree 5, move as little as that allows.
#include "core/umesh/caps.h"

#include "core/base/band.h"
#include "core/base/duals.h"
#include "core/basis/bernstein.h"
#include "core/umesh/ring.h"

enum {
    DEGREE = 5,
    ORDER = DEGREE + 1,
    CUBIC_ORDER = KW_UMESH_DEGREE + 1,
};

// The equations for the tangents are dependent, and exactly so.
static const double DEPENDENT = 1e-9;

static bool is_smoothed(const KwRing *ring) {
    return !ring->vertex->sharp && (ring->creases == 2 || (ring->creases == 0 && ring->count > 2));
}

static double cosine_at(const KwRing *ring, int spoke) {
    const int valence = ring->creases ? 2 * kw_ring_sector(ring, spoke) : ring->count;
    return valence == 4 ? 0 : cos(2 * G_PI / valence);
}

static void elevate(KwExtractedElement *element) {
    if (element->degree[0] == DEGREE)
        return;
    double raise[CUBIC_ORDER][ORDER];
    kw_bernstein_elevation(KW_UMESH_DEGREE, DEGREE, *raise);
    g_autofree double *cubic =
        g_memdup2(element->matrix, sizeof(double) * element->count * CUBIC_ORDER * CUBIC_ORDER);
    kw_uoperator_resize(element, (size_t)element->count * ORDER * ORDER, 0);
    element->degree[0] = element->degree[1] = DEGREE;
    for (size_t k = 0; k < (size_t)element->count * CUBIC_ORDER * CUBIC_ORDER; k++)
        for (size_t j = 0; cubic[k] != 0 && j < ORDER; j++)
            kw_add_scaled(element->matrix + (k / CUBIC_ORDER / CUBIC_ORDER * ORDER + j) * ORDER,
                          cubic[k] * raise[k / CUBIC_ORDER % CUBIC_ORDER][j],
                          raise[k % CUBIC_ORDER], ORDER);
}

// Coefficient `index` of the condition, up to 3: `sides` times the points beside the spoke, plus
// `on` times those on it, is zero.
typedef struct {
    double sides[2], on[ORDER];
    bool quartic;
} Condition;

static Condition condition_of(const KwRing *ring, int spoke, int index) {
    const KwUMesh *mesh = ring->basis->mesh;
    const int link = kw_ring_far_link(ring, spoke);
    Condition condition = {.sides = {1 / kw_ring_beside(ring, spoke, 0)->size[1],
                                     1 / kw_ring_beside(ring, spoke, 1)->size[0]},
                           .quartic = link < 0 || !kw_uvertex_of(mesh, link)->capped};
    const double cosine = cosine_at(ring, spoke);
    double b[] = {cosine, -2 * cosine, 2 * cosine}; // with its derivatives at the vertex
    if (!condition.quartic) {
        g_autoptr(KwRing) far = kw_ring_new(ring->basis, kw_ulink(mesh, link)->vertex);
        b[1] = -cosine - (is_smoothed(far) ? cosine_at(far, kw_ulink(mesh, link)->spoke) : 0);
        b[2] = 0;
    }
    // The first three derivatives of the spoke there, and what the coefficient takes of each.
    static const double DERIVATIVES[3][ORDER] = {{-5, 5}, {20, -40, 20}, {-60, 180, -180, 60}};
    const double slope = index / 5.0;
    const double bend = index == 2 ? 1 / 20.0 : 0;
    const double parts[] = {b[0] + slope * b[1] + bend * b[2], slope * b[0] + 2 * bend * b[1],
                            bend * b[0]};
    const double scale = -2 / (DEGREE * kw_ring_length(ring, spoke));
    for (int k = 0; index < 3 && k < 3; k++)
        kw_add_scaled(condition.on, scale * parts[k], DERIVATIVES[k], ORDER);
    if (index == 3)
        kw_add_scaled(condition.on + 4, scale * cosine / 2, (double[]){-1, 1}, 2);
    condition.on[index] -= condition.sides[0] + condition.sides[1];
    return condition;
}

static double *residual_of(KwRing *ring, int spoke, int index, const Condition *condition) {
    double *sum = kw_ring_vector(ring);
    for (int side = 0; side < 2; side++)
        kw_ring_add(ring, sum, condition->sides[side],
                    kw_ring_get_beside(ring, spoke, side, index, 1));
    for (int i = 0; i < ORDER; i++)
        if (condition->on[i] != 0)
            kw_ring_add(ring, sum, condition->on[i], kw_ring_get_beside(ring, spoke, 0, i, 0));
    return sum;
}

// Coefficient 0 moves the first points of the spokes, and coefficient 1 their second points and the
// inner points. The unknowns are those of the spokes, and then those of the corners.
static void meet_at_vertex(KwRing *ring, int index) {
    const size_t count = ring->spokes;
    const size_t width = 2 * count;
    g_autofree double *rows = g_new0(double, count *(2 * width + 1));
    g_autofree double **residuals = g_new0(double *, count);
    for (size_t k = 0; k < count; k++) {
        if (kw_ring_is_crease(ring, (int)k))
            continue;
        const Condition condition = condition_of(ring, (int)k, index);
        residuals[k] = residual_of(ring, (int)k, index, &condition);
        double *row = rows + k * width;
        row[k] = condition.on[index + 1];
        for (size_t side = 0; side < 2; side++) {
            const size_t other = (k + (side ? count - 1 : !index)) % count;
            if (index == 1 || !kw_ring_is_crease(ring, (int)other))
                row[index * count + other] += condition.sides[side];
        }
    }
    double *duals = rows + count * width;
    kw_duals_of_rows(rows, (int)count, (int)width, DEPENDENT, duals, duals + count * width);
    for (size_t u = 0; u < count + (size_t)index * ring->count; u++) {
        double *point = u < count ? kw_ring_get_beside(ring, (int)u, 0, index + 1, 0)
                                  : kw_ring_get(ring, &ring->corners[u - count], 1, 1);
        for (size_t k = 0; k < count; k++)
            if (residuals[k])
                kw_ring_add(ring, point, -duals[k * width + u], residuals[k]);
        if (u < count)
            kw_ring_set_spoke(ring, (int)u, index + 1, point);
        else
            kw_ring_set(ring, &ring->corners[u - count], 1, 1, point);
    }
}

static void meet_along_spoke(KwRing *ring, int spoke) {
    const bool quartic = condition_of(ring, spoke, 2).quartic;
    if (quartic) {
        static const double QUARTIC[ORDER] = {0.1, -0.5, 1, 0, 0.5, -0.1};
        double *point = kw_ring_vector(ring);
        for (int i = 0; i < ORDER; i++)
            kw_ring_add(ring, point, QUARTIC[i], kw_ring_get_beside(ring, spoke, 0, i, 0));
        kw_ring_set_spoke(ring, spoke, 3, point);
    }
    for (int index = 2; index <= 2 + quartic; index++) {
        const Condition condition = condition_of(ring, spoke, index);
        const double *residual = residual_of(ring, spoke, index, &condition);
        for (int side = 0; side < 2; side++)
            kw_ring_set(ring, kw_ring_beside(ring, spoke, side), side ? 1 : index, side ? index : 1,
                        kw_ring_add(ring, kw_ring_get_beside(ring, spoke, side, index, 1),
                                    -1 / (condition.sides[0] + condition.sides[1]), residual));
    }
}

void kw_caps_smooth(KwUBasis *basis, const KwRenewal *renewal) {
    for (int pass = 0; pass < 3; pass++)
        for (int v = 0; v < (int)basis->mesh->vertices->len; v++) {
            g_autoptr(KwRing) ring = kw_renewal_has_cap(renewal, v) ? kw_ring_new(basis, v) : NULL;
            if (!ring || !is_smoothed(ring) || ring->creases == ring->spokes)
                continue;
            for (int k = 0; pass == 0 && k < ring->count; k++)
                elevate(kw_uoperator(basis, ring->corners[k].element));
            for (int index = 0; pass == 1 && index < 2; index++)
                meet_at_vertex(ring, index);
            for (int k = 0; pass == 2 && k < ring->spokes; k++)
                if (!kw_ring_is_crease(ring, k))
                    meet_along_spoke(ring, k);
        }
}
