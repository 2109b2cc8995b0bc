// Projection of any source onto any space. It sees a space only as elements with their operators,
// and a place only as an element and coordinates within it.
#pragma once

#include "core/project/choice.h"
#include "core/project/source.h"

typedef enum {
    KW_BY_OPERATOR,
    KW_BY_LEAST_SQUARES,
    KW_WAYS,
} KwWay;

typedef struct KwProblem KwProblem;
struct KwProblem {
    KwSource *source;
    KwMethod method;
    KwAveraging averaging;
    double negligible; // how far least squares may be off; 0 for no more than rounding

    // For each way, a spline that is filled in, with the weights of the rational basis if there is
    // one. Its control values that are not `unknown` are held.
    KwSpline *values[KW_WAYS];
    const bool *unknown[KW_WAYS];
    const GArray *elements; // of int: those on which an unknown function lives. NULL for all

    // Judges the values of one way, when there is a choice to make.
    bool (*judge)(const KwProblem *problem, KwWay way, KwScore *score, GError **error);
    gpointer data;
    GCancellable *cancellable;
};

// Sets `way` to the one that the method chooses. The values of the other may not have been fitted.
bool kw_project(const KwProblem *problem, KwWay *way, GError **error);

// Whether an element with this share of a function is left out of its average, because its control
// value has a rounding error of `noise` times the size of the values.
bool kw_average_omits(long double share, long double noise);
