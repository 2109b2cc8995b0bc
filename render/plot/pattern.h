// A part of an unstructured T-mesh, unfolded into the parameter view. It is cut open at its star
// points, and only between patches, so that every version of an object is laid out alike.
#pragma once

#include "render/scene/pick.h"

// What is in the middle of the view.
typedef struct {
    int patch;
    double at[2]; // in the plane of the patch
    int turn;     // from there into the view
    double span;  // the knot intervals that its height takes
} KwFocus;

// On a star point, if there is one.
KwFocus kw_focus_first(const KwUMesh *mesh);

static inline bool kw_focus_equal(const KwFocus *a, const KwFocus *b) {
    return a->patch == b->patch && a->at[0] == b->at[0] && a->at[1] == b->at[1] &&
           a->turn == b->turn && a->span == b->span;
}

// In a plane whose origin is the focus.
typedef struct {
    const KwUMesh *mesh;
    KwRect field;
    double scale;  // pixels per knot interval
    GArray *faces; // KwUnfolded, the nearest first
    int *places;   // for each face of the mesh, one more than its place in `faces`
    int covered;   // how many patches are left out, as nearer ones are in their place
} KwPattern;

KwPattern kw_pattern_of(const KwUMesh *mesh, const KwFocus *focus, KwRect field);
void kw_pattern_clear(KwPattern *pattern);

// NULL if it is not laid out.
static inline const KwUnfolded *kw_pattern_face(const KwPattern *pattern, int face) {
    return face >= 0 && pattern->places[face] > 0
               ? &g_array_index(pattern->faces, KwUnfolded, pattern->places[face] - 1)
               : NULL;
}

// The pixel of a place on a face, or of one on the atlas. Its x is NaN if that is not laid out.
KwVec kw_pattern_pixel(const KwPattern *pattern, int face, const double at[2]);
KwVec kw_pattern_place(const KwPattern *pattern, int patch, const double at[2]);

// Whether the face across a link lies there in the pattern too.
bool kw_pattern_joins(const KwPattern *pattern, int link);

// Fills in all but the object. Returns false where the pixel is on nothing.
bool kw_pattern_hit(const KwPattern *pattern, double x, double y, KwHit *hit);

// Puts a place into the middle. The view does not turn if that is in it.
void kw_pattern_go_to(const KwPattern *pattern, int patch, const double at[2], KwFocus *focus);

// Moves the view with the pointer, or magnifies it about a pixel.
void kw_pattern_pan(const KwPattern *pattern, double dx, double dy, KwFocus *focus);
void kw_pattern_zoom(const KwPattern *pattern, double x, double y, double factor, KwFocus *focus);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwPattern, kw_pattern_clear)
