// The functions and the Bézier elements of an analysis-suitable T-mesh. Immutable.
#pragma once

#include "core/tmesh/boxes.h"
#include "core/tmesh/factor.h"

// A T-spline takes some 200 bytes for each control point, several times what a tensor spline does.
enum {
    KW_MAX_MESH_POINTS = 4000000
};

bool kw_mesh_check_size(double points, GError **error);

typedef struct {
    KwEntity anchor;
    const KwFactor *factors[2];
} KwMeshFunction;

typedef struct {
    KwMesh *mesh;
    int count;
    KwMeshFunction *functions;
    int factor_counts[2];
    int cells; // of the mesh, with an area
    KwBoxes *elements;
    bool has_gaps; // somewhere a knot has multiplicity degree + 1

    GHashTable *factors[2]; // sets of KwFactor
    KwBoxes *supports;      // by rows
    int *numbers;           // of the functions in that order; NULL if it is their own
} KwMeshBasis;

// Takes `mesh`, and refuses it unless it is suitable. The functions are numbered by rows, or else
// in the order of `anchors`, an array of KwEntity that must name each once.
KwMeshBasis *kw_mesh_basis_new(KwMesh *mesh, const GArray *anchors, GError **error);
void kw_mesh_basis_free(KwMeshBasis *basis);
bool kw_mesh_basis_equal(const KwMeshBasis *a, const KwMeshBasis *b);

KwArea kw_mesh_function_support(const KwMeshFunction *function);

// Sets `found`, an array of int, to the functions that are not zero throughout `area`.
void kw_mesh_basis_find(const KwMeshBasis *basis, const KwArea *area, GArray *found);

// The least area that starts at `at`, or ends there at the end of the domain; `at` is confined to
// it.
KwArea kw_mesh_basis_spot(const KwMeshBasis *basis, const double *at);

// For each function of `basis`, the same function of `other`, or -1. The caller frees the array.
int *kw_mesh_basis_twins(const KwMeshBasis *basis, const KwMeshBasis *other);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwMeshBasis, kw_mesh_basis_free)
