// What a simplified face must keep besides the tolerance: it stays near its edges, its smooth joins
// stay smooth, and it does not fold. Each face is held to its share alone, so that all can be
// searched at once.
#pragma once

#include "core/body/brep.h"
#include "core/edit/refit/target.h"
#include "core/edit/simplify/goal.h"
#include "core/edit/simplify/patch.h"

typedef struct KwGuard KwGuard;

// A KwGuard for each patch that is a surface and may change, else NULL. `brep` has the joins of all
// patches, and `conforming` tells for each whether equal knots keep it shut.
GPtrArray *kw_guards_new(const KwSimplifyPatch *patches, int count, const KwBrep *brep,
                         const bool *conforming, KwSimplifyGoal goal, GCancellable *cancellable);

// For the patch that it guards.
KwVerdict kw_guard_judge(const KwSpline *result, gconstpointer guard);
KwSpline *kw_guard_correct(const KwSpline *result, gconstpointer guard);

// The same for a result whose points have slid along its trims. All its watches have a distance.
KwVerdict kw_guard_judge_slid(const KwSpline *result, const KwGuard *guard);

// Adds its limits to the target of its face.
void kw_guard_add_samples(const KwGuard *guard, KwTarget *target);

// Whether there is a guard, and it holds its face to any edge.
bool kw_guard_has_edges(const KwGuard *guard);

// For KwSimplifyPatch.smooth.
guint kw_guard_smooth_ends(const KwGuard *guard);

// The distance that an edge may have from its faces, if it had `had`.
double kw_gap_allowed(KwSimplifyGoal goal, double had, double share);
