// Ways across an unstructured T-mesh: faces laid out in one plane, and straight rays.
#pragma once

#include "core/umesh/umesh.h"

// A face, laid out.
typedef struct {
    int face;
    KwMotion motion; // from its coordinates into the plane
    KwArea box;      // there
    int earlier;     // the same face's place before this one, or -1
} KwUnfolded;

typedef enum {
    KW_UNFOLD_ALL,     // every place that a path within the window leads to
    KW_UNFOLD_ONCE,    // each face where the shortest such path puts it
    KW_UNFOLD_UPWARDS, // the places that paths lead to which never go down or to the left
} KwUnfoldRule;

// Room to unfold in, again and again.
typedef struct {
    const KwUMesh *mesh;
    GArray *faces; // KwUnfolded, the nearest first
    int *latest;   // for each face of the mesh, one more than its last place in `faces`
    // Unless NULL: a face is not entered if this, its lowest corner, is a capped vertex.
    const double *shadow;
} KwUnfolding;

// The mesh must not change while it is used.
KwUnfolding kw_unfolding_of(const KwUMesh *mesh);
void kw_unfolding_clear(KwUnfolding *unfolding);

// Lays out `face` by `motion`, and from there those that overlap `window`, in place of the last.
void kw_unfold(KwUnfolding *unfolding, int face, KwMotion motion, const KwArea *window,
               KwUnfoldRule rule);

static inline const KwUnfolded *kw_unfolded_at(const KwUnfolding *unfolding, guint index) {
    return &g_array_index(unfolding->faces, KwUnfolded, index);
}

// A place on a face, that looks along a heading. It runs just beside its line, on the left or the
// right, and so passes a star point on that side.
typedef struct {
    int face; // -1 once it has left the mesh
    double at[2];
    int heading;
    bool left;
} KwRay;

// What a ray meets next: an edge across it, or a vertex on it.
typedef struct {
    double distance;
    int multiplicity; // of the knot that this is
    bool on_edge;     // the ray ran along one
} KwRayHit;

KwRayHit kw_ray_advance(const KwUMesh *mesh, KwRay *ray);

// A right angle at a vertex: the first or the second of the face at the start of a link.
typedef struct {
    int link, half;
} KwQuadrant;

// Along its first side (axis 0) or its second, within it.
KwRay kw_quadrant_ray(const KwUMesh *mesh, KwQuadrant quadrant, int axis);

// The next around its vertex, anticlockwise or with `way` -1 clockwise; with the link -1 if none.
KwQuadrant kw_quadrant_turned(const KwUMesh *mesh, KwQuadrant quadrant, int way);

// The multiplicity of the knot at its vertex, on that ray.
int kw_quadrant_multiplicity(const KwUMesh *mesh, KwQuadrant quadrant, int axis);

// The distances to the next two knots on that ray.
void kw_quadrant_knots(const KwUMesh *mesh, KwQuadrant quadrant, int axis, double knots[2]);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwUnfolding, kw_unfolding_clear)
