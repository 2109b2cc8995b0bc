// One direction of a projection: which target functions the change of space reaches, and the
// operator that gives all control points. A tensor space is projected by the Kronecker product of
// these (the paper's section 4, “Projection between spline spaces”).
#pragma once

#include "core/basis/overlay.h"
#include "core/spline/operator.h"

typedef struct {
    KwKnots *source;
    KwKnots *target;
    GArray *cells;   // their overlay
    int *first_cell; // for each target element, and one more for the end

    // For each distinct target function: whether on its support the source can be something that
    // the target cannot hold. All elements agree on the control points of the other functions.
    bool *reached;
    bool lossy; // any is

    int held[2]; // control points at each end that the boundary rule fixes: 0, 1 or 2

    // May be NULL. Once it is cancelled, fitting stops, and leaves control points that mean
    // nothing.
    GCancellable *cancellable;
} KwTransfer;

// Both knot vectors are canonical, and share a domain. Only clamped ends are held.
KwTransfer *kw_transfer_new(const KwKnots *source, const KwKnots *target, int held,
                            GCancellable *cancellable);
void kw_transfer_free(KwTransfer *transfer);

bool kw_transfer_is_held(const KwTransfer *transfer, int function);

// Whether the control point has to be fitted: it is reached and not held.
bool kw_transfer_is_open(const KwTransfer *transfer, int function);

// The rows `from` to `to` of the operator from source to target. If `averaged`, those of open
// functions are the paper's: each element's fit is reconstructed into control points, and these are
// averaged. Else they copy a nearby source point, which makes a start for least squares.
KwOperator *kw_transfer_rows(const KwTransfer *transfer, int from, int to, bool averaged);

// The first step of Bézier projection, on one target element: the best L2 fit to each source
// function that is not zero there. This is the paper's multi-element projection (section 4.1,
// Algorithms 4.1 and 4.3). Polynomials are Legendre series of order `terms`.
typedef struct {
    int terms;
    int first_source, sources;
    long double *fits; // sources × terms
    int first_target;
    long double *basis; // terms × terms: the element's target functions
} KwSpanFits;

KwSpanFits kw_transfer_fit(const KwTransfer *transfer, int element);
void kw_span_fits_clear(KwSpanFits *fit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwTransfer, kw_transfer_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwSpanFits, kw_span_fits_clear)
