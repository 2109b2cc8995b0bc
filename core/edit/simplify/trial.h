// The error that a layout would leave, from a least-squares fit to the samples of a profile. This
// imitates the projection closely and costs far less.
#pragma once

#include "core/basis/breaks.h"
#include "core/edit/simplify/profile.h"

// Effort is counted instead of timed, so that the outcome is the same on every run.
typedef struct {
    double spent, allowed; // in samples fitted
    GCancellable *cancellable;
    bool brief; // what costs much and gains little is not tried
} KwEffort;

static inline bool kw_effort_is_over(const KwEffort *effort) {
    return effort->spent > effort->allowed || g_cancellable_is_cancelled(effort->cancellable);
}

// The largest error in the watched lanes; `errors` receives that of each row. Infinite, and
// `errors` meaningless, for a layout that the samples cannot judge or that makes a weight negative.
double kw_trial_estimate(const KwProfile *profile, const KwBreaks *layout, double *errors,
                         KwEffort *effort);

// Whether the error is within 1 in all lanes. If so, `costs` receives for each break about what
// taking one repeat of it away would add. If not, the worst lanes are watched from now on.
bool kw_trial_confirm(KwProfile *profile, const KwBreaks *layout, double *costs, KwEffort *effort);

// The largest of `errors` before each break and after the last. The caller frees the array.
double *kw_trial_span_errors(const KwProfile *profile, const KwBreaks *layout,
                             const double *errors);

// The place nearest to the middle of a span that leaves both parts enough rows to be judged, or
// NaN.
double kw_trial_halve(const KwProfile *profile, double from, double to);
