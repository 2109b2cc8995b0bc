// An object as lines, triangles or hexahedra in its parameters, for the formats that hold meshes.
#pragma once

#include "core/document/trim-clip.h"
#include "core/formats/meshes/mesh-lattice.h"

typedef struct {
    int count;     // of vertices
    int corners;   // of a cell: 2, 3 or 8, in the order of VTK
    GArray *cells; // of guint32

    KwMeshLattice lattice;
    GArray *scattered; // KwUv that stand in for the lattice, or NULL
    GArray *added;     // KwCutVertex along trims, or NULL
    GArray *sources;   // of guint32: for each vertex, its number in the lattice and then `added`
} KwMesh;

typedef enum {
    KW_MESH_SOLID, // a volume is hexahedra
    KW_MESH_SKIN,  // a volume is the triangles of its six faces, less those of a closed seam
} KwMeshKind;

// Trims are cut away.
KwMesh kw_mesh_of(const KwObject *object, KwMeshKind kind);

// The same on a lattice from kw_mesh_stitch(), whose arrays it shares.
KwMesh kw_mesh_on(const KwObject *object, const KwMeshLattice *given, KwMeshKind kind);
void kw_mesh_clear(KwMesh *mesh);

// Three coordinates a vertex, of any spline over the object's domain. The caller frees the array.
double *kw_mesh_sample(const KwMesh *mesh, const KwSpline *spline);

// A line of numbers, with the digits that a mesh deserves.
void kw_mesh_print(GString *text, const double *values, int count);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMesh, kw_mesh_clear)
