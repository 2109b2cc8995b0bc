// From one T-spline space to another: which target functions the change reaches, and the control
// points of the others.
//
// A source function that the target has too only hands on its control point. So all work is on the
// functions that the target lacks, and follows the size of the change. Nesting is checked function
// by function, since the condition of the paper's Theorem 2.5 is not enough in parameter space.
#pragma once

#include "core/spline/operator.h"
#include "core/spline/tspline.h"

// A knot that a target function lacks in order to hold a source function.
typedef struct {
    int function;
    int d, multiplicity;
    double knot;
} KwLack;

typedef struct {
    const KwTMeshBasis *source, *target;
    int *twins;    // for each target function, the same one of the source, or -1
    bool *reached; // for each target function, as in KwTransfer
    bool lossy;    // any is; if none is, the target holds every source function
    GArray *lacks; // KwLack, one for each reached function unless the degree fell

    // Exact for the functions that are not reached. The others copy a nearby source point.
    KwOperator *op;
} KwTMeshTransfer;

// Both spaces must outlive it. Unless `wanted` is NULL, it is only about the target functions that
// this marks: the others count as not reached, and their rows mean nothing. Fails only once
// cancelled.
KwTMeshTransfer *kw_tmesh_transfer_new(const KwSpace *source, const KwSpace *target,
                                       const bool *wanted, GCancellable *cancellable,
                                       GError **error);
void kw_tmesh_transfer_free(KwTMeshTransfer *transfer);

// The control points of `source` that need no fit, and a start for the others.
KwSpline *kw_tmesh_transfer_apply(const KwTMeshTransfer *transfer, const KwSpline *source,
                                  const KwSpace *target);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwTMeshTransfer, kw_tmesh_transfer_free)
