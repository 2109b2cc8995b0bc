// The parameters at which a spline is sampled for a mesh.
#pragma once

#include "core/body/joins.h"
#include "core/region/trims.h"
#include "core/spline/sample.h"

// What a mesh is made of. All is borrowed, and must outlive the layouts that are made of it.
typedef struct {
    const KwSpline *spline;
    const KwTrims *trims;     // or NULL
    const KwSpline *original; // whose knots get vertices too; or NULL
    const double *place;      // parameters that get a vertex, such as those of a peak; or NULL
    const KwJoins *joins;     // for triangles that are to be welded; or NULL

    // See kw_mesh_study_neighbours().
    double half_gap; // by which welding will move its border
    int inner_sides; // of a volume: bit 2 d + side for each that is no part of the skin
} KwMeshSubject;

// Sorted parameters for each direction, with one 0 for a direction that the spline lacks. Lattices
// may share their arrays.
typedef struct {
    GArray *at[KW_MAX_DIRECTIONS];
} KwMeshLattice;

// It has every knot of the spline and of the original, and the place.
KwMeshLattice kw_mesh_lattice_of(const KwMeshSubject *subject);

// The corners of the domain, and the point `inner` unless that is NULL.
KwMeshLattice kw_mesh_lattice_around(const KwSpace *space, const double *inner);
void kw_mesh_lattice_clear(KwMeshLattice *lattice);

// Cuts each interval of a direction into equal pieces, or each that is marked unless `marks` is
// NULL.
void kw_mesh_lattice_divide(KwMeshLattice *lattice, int d, int pieces, const bool *marks);

// Merges the sorted `others` into the sorted parameters `at`, leaving out those that `at` has but
// for rounding.
void kw_mesh_parameters_add(GArray *at, const GArray *others);

// Borrows from `lattice`.
KwLattice kw_mesh_lattice_view(const KwMeshLattice *lattice);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMeshLattice, kw_mesh_lattice_clear)
