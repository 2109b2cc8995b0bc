// How a spline is projected where the target space cannot hold it.
#pragma once

#include "core/base/api.h"

G_BEGIN_DECLS

typedef enum {
    // KW_METHOD_BEZIER, replaced by least squares over the control points that the change reaches
    // where that more than halves the L2 error. Each held edge and face decides for itself.
    KW_METHOD_AUTO,
    // The paper's operator: a fit on each element, reconstructed and averaged.
    KW_METHOD_BEZIER,
    // Least squares over all control points that the boundary rule leaves free.
    KW_METHOD_L2,
} KwMethod;

typedef enum {
    // Ends and corners stay, and each edge and face is projected from itself alone.
    KW_BOUNDARY_KEEP,
    // No constraint, as in the paper.
    KW_BOUNDARY_FREE,
    // As KW_BOUNDARY_KEEP, for the first derivative across the boundary too.
    KW_BOUNDARY_TANGENTS,
} KwBoundary;

// What an element's control value of a field counts for in the average.
typedef enum {
    KW_AVERAGE_PARAMETRIC, // the integral of the function over the element's box
    KW_AVERAGE_PHYSICAL,   // the same over its length, area or volume in space
    KW_AVERAGE_EQUAL,      // for comparison: all alike, and with no guard against rounding
} KwAveraging;

// All zero gives the defaults.
typedef struct {
    KwMethod method;
    KwBoundary boundary;
} KwProjectOptions;

// The names used in files and on the command line: auto, bezier, l2; keep, free, tangents. A name
// is never freed, and parsing refuses any other.
KW_API const char *kw_method_name(KwMethod method);
KW_API bool kw_method_parse(const char *name, KwMethod *method, GError **error);
KW_API const char *kw_boundary_name(KwBoundary boundary);
KW_API bool kw_boundary_parse(const char *name, KwBoundary *boundary, GError **error);

G_END_DECLS
