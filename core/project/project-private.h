#pragma once

#include "core/project/project.h"

// KwProjectOptions with a boundary rule for the two ends of each direction.
typedef struct {
    KwMethod method;
    KwBoundary boundaries[KW_MAX_DIRECTIONS];
} KwProjectRules;

static inline KwProjectRules kw_project_rules(KwMethod method, KwBoundary boundary) {
    return (KwProjectRules){method, {boundary, boundary, boundary}};
}

// As kw_spline_project(). Either all directions are free, or none.
KwSpline *kw_spline_project_by(const KwSpline *source, const KwSpace *target,
                               const KwProjectRules *rules, KwProjectReport *report,
                               GCancellable *cancellable, GError **error);
