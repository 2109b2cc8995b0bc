// The distance between a function and a field, from samples on every element.
#pragma once

#include "core/spline/function.h"

typedef struct {
    double rms; // over the parameter domain
    double max; // the largest at any sample, which is no bound
    double at[KW_MAX_DIRECTIONS];
    double angle; // the largest between the two, in degrees, if that was asked for
    double angle_at[KW_MAX_DIRECTIONS];
} KwFieldError;

typedef struct {
    double max;
    double change[KW_MAX_DIRECTIONS]; // the most that the error changes between adjacent samples
} KwElementError;

// All zero gives the defaults: degree + 4 Gauss points per direction, and the element's ends.
typedef struct {
    int inner_points; // if set, so many Gauss points beyond degree + 1, and no ends
    bool dense;       // instead, about twice the default
    // The values are directions of up to three coordinates. Zero stands for none, and is passed
    // over.
    bool angles;
    KwElementError *elements; // if not NULL, receives one entry per element
} KwMeasureOptions;

// `field` has the space of `spline` and the width of `function`. `options` may be NULL.
bool kw_function_measure(const KwFunction *function, const KwSpline *spline, const KwSpline *field,
                         const KwMeasureOptions *options, KwFieldError *measured,
                         GCancellable *cancellable, GError **error);
