// An object as lines, triangles or hexahedra in its parameters, for the formats that hold meshes.
#pragma once

#include "core/formats/meshes/mesh-plan.h"
#include "core/region/trim-clip.h"

typedef struct {
    int count;     // of vertices
    int corners;   // of a cell: 2, 3 or 8, in the order of VTK
    GArray *cells; // of guint32

    KwMeshLattice lattice;
    bool hollow;       // only the points in the six faces of the lattice are numbered
    GArray *scattered; // KwUv that stand in for the lattice, or NULL
    GArray *added;     // KwCutVertex along trims, or NULL
    GArray *sources;   // of guint32: for each vertex, its number in the lattice and then `added`
} KwMesh;

// Trims are cut away, and `layout` is refined further where they need it.
KwMesh kw_mesh_on(KwMeshLayout *layout, GCancellable *cancellable);

// Of an object on its own, at the default tolerance.
KwMesh kw_mesh_of(const KwObject *object, KwMeshKind kind);
void kw_mesh_clear(KwMesh *mesh);

// Three coordinates a vertex, of any spline over the object's domain. The caller frees the array.
double *kw_mesh_sample(const KwMesh *mesh, const KwSpline *spline);

// How many digits the coordinates of a model's meshes need in a text.
int kw_mesh_digits(const GArray *plan);

// A line of numbers.
void kw_mesh_print(GString *text, const double *values, int count, int digits);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMesh, kw_mesh_clear)
