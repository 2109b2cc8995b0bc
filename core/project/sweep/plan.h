// A projection between two tensor spaces, carried out one direction at a time.
#pragma once

#include "core/project/rules.h"
#include "core/project/sweep/transfer.h"

typedef struct {
    KwSpace *space; // of the result: the target, with ends clamped where they have to be held
    KwTransfer *transfers[KW_MAX_DIRECTIONS]; // NULL where a direction stays as it is
    KwBoundary boundaries[KW_MAX_DIRECTIONS];
    bool lossy;
} KwPlan;

// How the control points that have to be fitted are found.
typedef enum {
    KW_FIT_AVERAGE,
    KW_FIT_LOCAL_L2,
    KW_FIT_GLOBAL_L2,
} KwFit;

// Both spaces are canonical and share a domain. See KwTransfer for `cancellable`.
KwPlan *kw_plan_new(const KwSpace *source, const KwSpace *target, const KwProjectRules *rules,
                    GCancellable *cancellable);

// As kw_plan_new(), onto exactly `target`: an unclamped end is not held. `boundaries` has one
// rule for each direction, or is NULL for none.
KwPlan *kw_plan_new_onto(const KwSpace *source, const KwSpace *target, const KwBoundary *boundaries,
                         GCancellable *cancellable);
void kw_plan_free(KwPlan *plan);

// Refuses a target with too few control points for the boundary rule.
bool kw_plan_check(const KwPlan *plan, GError **error);

bool kw_plan_is_lossy(const KwPlan *plan, int direction);

// The layers of control points at each end of `direction` that belong to the boundary.
int kw_plan_layers(const KwPlan *plan, int direction);

// Whether control point `index` of the result depends on the fit.
bool kw_plan_is_open(const KwPlan *plan, int index);

// Projects in homogeneous coordinates, so the weights of the result may not be positive.
KwSpline *kw_plan_run(const KwPlan *plan, const KwSpline *source, KwFit fit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwPlan, kw_plan_free)
