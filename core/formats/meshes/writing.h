// What the writers of meshes share.
#pragma once

#include "core/formats/format.h"
#include "core/tessellate/build.h"
#include "core/tessellate/plan.h"
#include "core/tessellate/weld.h"

// kw_mesh_plan() for the objects of `model`, which must outlive it, at the tolerance of `io`. An
// edit gets vertices at the knots of its original and at its largest error.
GArray *kw_model_mesh_plan(const KwModel *model, KwMeshOptions options, const KwIo *io,
                           GError **error);

// The meshes of all objects, welded at their joins.
typedef struct {
    KwModel *model; // with the joins of its results
    GArray *plan;
    KwWelded welded;
} KwModelMesh;

// Fills in `mesh`, which is all zero. It must be cleared even if this fails.
bool kw_model_mesh(KwModelMesh *mesh, const KwModel *model, KwMeshOptions options, const KwIo *io,
                   GError **error);
void kw_model_mesh_clear(KwModelMesh *mesh);

// Once the meshes of `plan` are made: one warning for each cause of missing the tolerance, about
// the worst object. The numbers of the file have moved points by `rounding`.
void kw_mesh_warn(const KwModel *model, const GArray *plan, double rounding, const KwIo *io);

// How many digits the coordinates of a model's meshes need in a text.
int kw_mesh_digits(const GArray *plan);

// A line of numbers.
void kw_mesh_print(GString *text, const double *values, int count, int digits);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwModelMesh, kw_model_mesh_clear)
