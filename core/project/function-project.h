// Projection of any function onto the basis of a spline, of any kind, polynomial or rational.
#pragma once

#include "core/project/options.h"
#include "core/spline/function.h"

// All zero gives the defaults.
typedef struct {
    KwMethod method; // KW_METHOD_BEZIER evaluates the function once, and is the one for previews
    KwAveraging averaging;
    int extra_points; // Gauss points per direction beyond degree + 1; 0 means 2
} KwFunctionOptions;

// A spline with the space and weights of `spline`, whose dimension is the function's width. There
// is no boundary rule. `options` may be NULL, and so may `method`, which receives what was used.
KwSpline *kw_function_project(const KwFunction *function, const KwSpline *spline,
                              const KwFunctionOptions *options, KwMethod *method,
                              GCancellable *cancellable, GError **error);
