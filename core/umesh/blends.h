// The blending functions of an unstructured T-mesh, a quadrant of a vertex at a time. There each is
// a product of two B-splines, whose knots are where rays meet the mesh. A repeated knot gives its
// vertex a block of them. Those that a soft crease implies are shared out among their neighbours.
#pragma once

#include "core/umesh/unfold.h"

// One of them, in the plane that has its quadrant as the first.
typedef struct {
    double knots[2][KW_UMESH_DEGREE + 2];
    guint first, count; // its terms: the functions that it is a part of
} KwBlend;

// A blend on a face.
typedef struct {
    int face, blend;
    KwMotion motion; // from the face into the plane
} KwBlendPiece;

typedef struct {
    GArray *owners; // for each function its vertex, as int
    guint8 *slots;  // and its place in the block of that
    int *own;       // for each vertex, its first function
    GArray *blends; // KwBlend
    GArray *terms;  // KwTerm
    GArray *pieces; // KwBlendPiece, by faces
    guint *firsts;  // for each face its first piece, and then their count
} KwBlends;

// It numbers all functions, but has the blends only of the vertices that are `needed`.
KwBlends kw_blends_of(const KwUMesh *mesh, const bool *needed);
void kw_blends_clear(KwBlends *blends);

// Marks the faces that the blends of the `chosen` vertices reach.
void kw_blends_mark_faces(const KwUMesh *mesh, const bool *chosen, bool *faces);

// The lines between the control points of the functions, as pairs of int.
GArray *kw_blends_net(const KwUMesh *mesh);

// The quadrant at the other end of a side of this one, that looks back along it. Its link is -1 if
// that side is no edge.
KwQuadrant kw_quadrant_far(const KwUMesh *mesh, KwQuadrant quadrant, int axis);

// Whether the control points beside the vertex along that side are implied.
bool kw_quadrant_implies(const KwUMesh *mesh, KwQuadrant quadrant, int axis);

// The five knots of the blend of a vertex that reaches furthest along that side.
void kw_quadrant_last_knots(const KwUMesh *mesh, KwQuadrant quadrant, int axis, double knots[5]);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwBlends, kw_blends_clear)
