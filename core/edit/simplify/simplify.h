// Simplifying to a tolerance: the space with the fewest control points that the search can find, on
// which the projection of a spline stays within a given distance. docs/simplify.md has the method.
#pragma once

#include "core/edit/simplify/goal.h"
#include "core/edit/simplify/patch.h"

// How far a search has come, in thousandths. Any thread may read it with g_atomic_int_get().
typedef struct {
    gint done;
} KwSimplifyProgress;

enum {
    KW_SIMPLIFY_DONE = 1000
};

// Each result has a guaranteed bound within the tolerance and no more control points than its
// original, and is the projection of that onto its space by kw_simplify_project(). The caller
// releases the results with kw_simplify_clear(), after a refusal too. `progress` may be NULL.
bool kw_simplify(KwSimplifyPatch *patches, int count, KwSimplifyGoal goal,
                 KwSimplifyProgress *progress, GCancellable *cancellable, GError **error);
void kw_simplify_clear(KwSimplifyPatch *patches, int count);

// About how many control points kw_simplify() would leave, without T-splines, in all patches that
// are not fixed: one number for each of `steps` ascending tolerances. The search is brief and
// nothing is guaranteed.
bool kw_simplify_estimate(const KwSimplifyPatch *patches, int count, const double *tolerances,
                          int steps, int *points, GCancellable *cancellable, GError **error);
