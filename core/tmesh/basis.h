// The functions and the Bézier elements of an analysis-suitable T-mesh. Immutable.
#pragma once

#include "core/tmesh/boxes.h"
#include "core/tmesh/factor.h"

// A T-spline takes some 200 bytes for each control point, several times what a tensor spline does.
enum {
    KW_MAX_MESH_POINTS = 4000000
};

bool kw_tmesh_check_size(double points, GError **error);

typedef struct {
    KwEntity anchor;
    const KwFactor *factors[2];
} KwTMeshFunction;

typedef struct {
    KwTMesh *tmesh;
    int count;
    KwTMeshFunction *functions;
    int factor_counts[2];

    int cells; // of the mesh, with an area
    KwBoxes *elements;
    bool has_gaps; // somewhere a knot has multiplicity degree + 1

    GHashTable *factors[2]; // sets of KwFactor
    KwBoxes *supports;      // by rows
    int *numbers;           // of the functions in that order; NULL if it is their own
} KwTMeshBasis;

// Takes `mesh`, and refuses it unless it is suitable. The functions are numbered by rows, or else
// in the order of `anchors`, an array of KwEntity that must name each once.
KwTMeshBasis *kw_tmesh_basis_new(KwTMesh *mesh, const GArray *anchors, GError **error);
void kw_tmesh_basis_free(KwTMeshBasis *basis);
bool kw_tmesh_basis_equal(const KwTMeshBasis *a, const KwTMeshBasis *b);

// The degree + 2 index lines of an anchor's local knots: the nearest on either side that span all
// of it.
void kw_tmesh_local_lines(const KwTMesh *mesh, const KwEntity *anchor, int d, int *lines);

// The number that a function would have in direction d if all lines were complete.
static inline int kw_tmesh_function_column(const KwTMesh *mesh, const KwTMeshFunction *function,
                                           int d) {
    return function->anchor.range[d].from - (mesh->degree[d] + 1) / 2;
}

static inline KwArea kw_tmesh_function_support(const KwTMeshFunction *function) {
    const KwFactor *const *factors = function->factors;
    return (KwArea){{factors[0]->t[0], factors[1]->t[0]},
                    {kw_factor_end(factors[0]), kw_factor_end(factors[1])}};
}

// Sets `found`, an array of int, to the functions that are not zero throughout `area`.
void kw_tmesh_basis_find(const KwTMeshBasis *basis, const KwArea *area, GArray *found);

// The least area that starts at `at`, or ends there at the end of the domain; `at` is confined to
// it.
KwArea kw_tmesh_basis_spot(const KwTMeshBasis *basis, const double *at);

// The Bézier elements in the supports of the `chosen` functions: ascending, as int.
GArray *kw_tmesh_elements_under(const KwTMeshBasis *basis, const bool *chosen);

// For each function of `basis`, the same function of `other`, or -1. The caller frees the array.
int *kw_tmesh_basis_twins(const KwTMeshBasis *basis, const KwTMeshBasis *other);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwTMeshBasis, kw_tmesh_basis_free)
