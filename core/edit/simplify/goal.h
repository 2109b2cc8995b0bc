// What simplifying is asked for.
#pragma once

#include "core/base/api.h"

typedef struct {
    double tolerance; // in model units
    bool tspline;     // surfaces that are not periodic become T-splines
} KwSimplifyGoal;

static inline bool kw_goal_equal(KwSimplifyGoal a, KwSimplifyGoal b) {
    return a.tolerance == b.tolerance && a.tspline == b.tspline;
}
