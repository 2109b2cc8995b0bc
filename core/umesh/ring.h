// The elements around a capped vertex, whose Bézier points are read and written as vectors: a
// weight for each function that any of them has.
#pragma once

#include "core/umesh/ubasis.h"
#include "core/umesh/unfold.h"

// The corner of an element at a vertex. Its point (i, j) is i steps along the first side of the
// quadrant, and j along the second.
typedef struct {
    KwQuadrant quadrant;
    int element, heading;
    double size[2];
} KwElementCorner;

KwElementCorner kw_element_corner(const KwUBasis *basis, KwQuadrant quadrant);

// Spoke k is the first side of corner k, and the second of that before it.
typedef struct {
    KwUBasis *basis;
    const KwUVertex *vertex;
    int count, spokes, creases;
    KwElementCorner corners[KW_MOST_SPOKES];
    int links[KW_MOST_SPOKES + 1]; // of the spokes; -1 for one that is no edge
    GArray *functions;             // int
    GPtrArray *vectors;
} KwRing;

KwRing *kw_ring_new(KwUBasis *basis, int vertex);
void kw_ring_free(KwRing *ring);

// The corner after a spoke (side 0) or before it; NULL outside the mesh.
const KwElementCorner *kw_ring_beside(const KwRing *ring, int spoke, int side);

bool kw_ring_is_crease(const KwRing *ring, int spoke);
double kw_ring_length(const KwRing *ring, int spoke);

// The link that leads back along a spoke from the other end of its elements; -1 if no vertex is
// there.
int kw_ring_far_link(const KwRing *ring, int spoke);

// How many corners lie between the creases on either side of one; 0 without two creases.
int kw_ring_sector(const KwRing *ring, int corner);

// Vectors live as long as the ring. A new one is zero.
double *kw_ring_vector(KwRing *ring);
double *kw_ring_get(KwRing *ring, const KwElementCorner *corner, int i, int j);
void kw_ring_set(const KwRing *ring, const KwElementCorner *corner, int i, int j,
                 const double *vector);

// Point `along` of a spoke in a row of one side: row 0 is the spoke itself. Setting does both
// sides.
double *kw_ring_get_beside(KwRing *ring, int spoke, int side, int along, int row);
void kw_ring_set_spoke(const KwRing *ring, int spoke, int along, const double *vector);

// Adds a multiple of `term` to `sum`, and returns that.
double *kw_ring_add(const KwRing *ring, double *sum, double factor, const double *term);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwRing, kw_ring_free)
