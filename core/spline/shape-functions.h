// The functions of a surface's own rational basis at one place, with their slopes: what equations
// for its control values are made of.
#pragma once

#include "core/spline/local.h"
#include "core/spline/spline-private.h"

typedef struct {
    const KwSpline *surface;
    KwLocal *local;

    // At the place that was evaluated last:
    int count;
    const int *numbers;  // periodic repeats are replaced by the function that they repeat
    double (*values)[3]; // of each function, and its derivatives by u and v
    double point[3], along[2][3];
} KwShapeFunctions;

// `surface` must outlive them.
KwShapeFunctions *kw_shape_functions_new(const KwSpline *surface);
void kw_shape_functions_free(KwShapeFunctions *functions);

// Evaluates them at `at`, on a given element or on one that has it.
void kw_shape_functions_on(KwShapeFunctions *functions, int element, const double at[2]);
void kw_shape_functions_at(KwShapeFunctions *functions, const double at[2]);
