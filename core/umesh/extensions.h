// The junctions of an unstructured T-mesh, and their extensions. A junction is a vertex at which a
// line ends or loses a repeat. A mesh is suitable if no two extensions cross, and none enters a
// cap.
#pragma once

#include "core/umesh/unfold.h"

typedef struct {
    int vertex, heading; // in which it points, in the frame of the vertex
    int link;            // that leaves the vertex the other way

    // Its face extension ends at the second knot ahead.
    double reach;
    int spare;   // further repeats of that knot
    KwRay end;   // there
    bool capped; // it enters a cap
} KwUJunction;

// A part of an extension, on one face.
typedef struct {
    int face, junction;
    KwArea line;
    int axis;
    bool ahead; // of the face extension; else of the edge extension, back to the first knot
} KwUExtension;

typedef struct {
    GArray *junctions;  // KwUJunction
    GArray *extensions; // KwUExtension, by faces
} KwUExtensions;

KwUExtensions kw_uextensions_of(const KwUMesh *mesh);
void kw_uextensions_clear(KwUExtensions *found);

// Two junctions whose extensions meet.
typedef struct {
    int junctions[2];
    bool ahead[2];
} KwUConflict;

// An array of KwUConflict.
GArray *kw_uextensions_conflicts(const KwUExtensions *found);

// Whether a vertex is a junction that points along `heading`. If so, it sets the link of that.
bool kw_umesh_is_junction(const KwUMesh *mesh, int vertex, int heading, int *link);

static inline KwUJunction *kw_ujunction(const KwUExtensions *found, int index) {
    return &g_array_index(found->junctions, KwUJunction, index);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwUExtensions, kw_uextensions_clear)
