// A spline as lines, triangles or hexahedra in its parameters.
#pragma once

#include "core/region/trim-clip.h"
#include "core/tessellate/lattice.h"

typedef struct {
    int count;     // of vertices
    int corners;   // of a cell: 2, 3 or 8, in the order of VTK
    GArray *cells; // of guint32

    KwMeshLattice lattice;
    bool hollow;       // only the points in the six faces of the lattice are numbered
    GArray *scattered; // KwUv that stand in for the lattice, or NULL
    guint given;       // how many points either numbers
    GArray *added;     // KwCutVertex along trims, or NULL
    GArray *sources;   // of guint32: for each vertex, its number in the lattice and then `added`
} KwMesh;

void kw_mesh_clear(KwMesh *mesh);

// Three coordinates a vertex, of any spline over the mesh's domain. The caller frees the array.
double *kw_mesh_sample(const KwMesh *mesh, const KwSpline *spline);

// The number of a point of a hollow lattice, in the first pair of faces that has it.
guint32 kw_mesh_hollow_number(const int *size, const int *place);

// Of a source of a surface.
KwUv kw_mesh_parameters_of(const KwMesh *mesh, guint source);

// The same function in the form that is quickest to evaluate at single points.
KwSpline *kw_mesh_evaluable(const KwSpline *spline);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMesh, kw_mesh_clear)
