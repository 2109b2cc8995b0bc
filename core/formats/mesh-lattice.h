// Chooses the parameters at which an object is sampled for a mesh.
#pragma once

#include "core/document/object.h"
#include "core/spline/sample.h"

// Sorted parameters for each direction, with one 0 for a direction that the object lacks.
typedef struct {
    GArray *at[KW_MAX_DIRECTIONS];
} KwMeshLattice;

// It has every knot, and of an edit those of the original and the place of the largest error. Flat
// cells between its points stay close to the shape.
KwMeshLattice kw_mesh_lattice_of(const KwObject *object);
void kw_mesh_lattice_clear(KwMeshLattice *lattice);

// Borrows from `lattice`.
KwLattice kw_mesh_lattice_view(const KwMeshLattice *lattice);
