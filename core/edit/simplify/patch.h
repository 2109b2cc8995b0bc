// What simplifying works on.
#pragma once

#include "core/measure/measure.h"
#include "core/project/project.h"

// One spline of a model. The caller sets the first three members.
typedef struct {
    const KwSpline *original;
    KwProjectOptions options;
    bool fixed; // it stays as it is, and so do the edges that others share with it

    KwSpline *result; // NULL if it is fixed
    KwProjectReport report;
    KwDeviation deviation;
    bool held; // it kept knots for the sake of an edge that cannot change
    // Of a surface: bit 2 d + side is set if it shares its edge at that end of direction d.
    guint shared;
} KwSimplifyPatch;

static inline bool kw_options_equal(KwProjectOptions a, KwProjectOptions b) {
    return a.method == b.method && a.boundary == b.boundary;
}

// On a space that the search has found, KW_METHOD_AUTO means least squares.
static inline KwProjectOptions kw_simplify_options(KwProjectOptions options) {
    options.method = options.method == KW_METHOD_AUTO ? KW_METHOD_L2 : options.method;
    return options;
}
