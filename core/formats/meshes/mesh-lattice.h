// Chooses the parameters at which an object is sampled for a mesh.
#pragma once

#include "core/document/object.h"
#include "core/spline/sample.h"

// How far the middle of an edge may lie from the shape, relative to the size of the object.
static const double KW_MESH_SAG = 2e-4;

enum {
    KW_MESH_HALVINGS = 7,
    // Beyond these numbers of points a mesh is not refined further.
    KW_MESH_SURFACE_BUDGET = 250000,
    KW_MESH_VOLUME_BUDGET = 30000,
};

// Sorted parameters for each direction, with one 0 for a direction that the object lacks.
typedef struct {
    GArray *at[KW_MAX_DIRECTIONS];
} KwMeshLattice;

// It has every knot, and of an edit those of the original and the place of the largest error. Flat
// cells between its points stay close to the shape.
KwMeshLattice kw_mesh_lattice_of(const KwObject *object);
void kw_mesh_lattice_clear(KwMeshLattice *lattice);

// From the points of a lattice of halved intervals, marks in each direction the whole intervals
// that sag by more than `limit`; `marks` needs a place for each of their ends. Returns whether
// there are any.
bool kw_mesh_mark_sagging(const double *samples, const int *size, double limit, bool **marks);

// Merges `others` into the sorted parameters `at`, leaving out those that would only make slivers.
void kw_mesh_parameters_add(GArray *at, const GArray *others);

// The ends of the domain of `knots`, with `others` merged in.
GArray *kw_mesh_parameters_new(const KwKnots *knots, const GArray *others);

// Borrows from `lattice`.
KwLattice kw_mesh_lattice_view(const KwMeshLattice *lattice);
