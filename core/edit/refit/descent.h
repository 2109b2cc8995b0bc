// Moving the control points of a spline towards the samples of a target, while those slide to their
// closest points: Gauss-Newton on the distances to the tangent planes, with the move along those
// damped, and with weights that grow where a limit is passed.
#pragma once

#include "core/edit/refit/target.h"

// Effort is counted instead of timed, so that the outcome is the same on every run.
typedef struct {
    const KwTarget *target;
    double effort;        // that is left, in multiplications
    int held[2];          // rows of control points that stay at each end of a direction
    double aim;           // the error at which it is done
    const KwPlace *start; // of the samples, for a search
    GCancellable *cancellable;
} KwDescent;

typedef struct {
    KwSpline *spline; // in the target's coordinates; NULL for none
    KwPlace *places;
    double max, rms; // of the errors
    double energy;   // what a step must lower
    double slip;     // what a move along the shape costs, beside one across it
    int flips;       // samples whose axis has turned over
} KwRefit;

// `spline` with the samples slid from `places` to their closest points. With `afresh` it is first
// fitted to them where they are.
KwRefit kw_refit_of(KwDescent *descent, const KwSpline *spline, const KwPlace *places, bool afresh);
void kw_refit_clear(KwRefit *refit);

// Frees `refit`, and moves `next` into it.
void kw_refit_replace(KwRefit *refit, KwRefit *next);

// Takes up to so many steps, while they promise to reach the aim. Returns whether it is reached.
bool kw_descend(KwDescent *descent, KwRefit *refit, int steps);

static inline bool kw_descent_is_over(const KwDescent *descent) {
    return descent->effort <= 0 || g_cancellable_is_cancelled(descent->cancellable);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwRefit, kw_refit_clear)
