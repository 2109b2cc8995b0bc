// What all ways of projecting obey.
#pragma once

#include "core/project/options.h"
#include "core/spline/spline.h"

// KwProjectOptions with a boundary rule for the two ends of each direction. Either all directions
// are free, or none.
typedef struct {
    KwMethod method;
    KwBoundary boundaries[KW_MAX_DIRECTIONS];
} KwProjectRules;

static inline KwProjectRules kw_project_rules(KwMethod method, KwBoundary boundary) {
    return (KwProjectRules){method, {boundary, boundary, boundary}};
}

// A projected weight counts as positive above this fraction of the weights that it comes from.
#define KW_LEAST_WEIGHT 1e-6

// How far a chosen weight may be from the source's weight function at its place. Smaller weights
// fit a little better, and throw their control points far out.
#define KW_WEIGHT_RANGE 4.0
