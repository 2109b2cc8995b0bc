// What the programs may ask of a spline beyond spline.h. Not installed.
#pragma once

#include "core/spline/space-internal.h"
#include "core/spline/spline.h"

// With the limit on weights, this keeps the products and squares of measuring finite.
#define KW_LARGEST_COORDINATE 1e100

// Every combination of the given parameters, with u running fastest.
typedef struct KwLattice {
    const double *at[KW_MAX_DIRECTIONS];
    int count[KW_MAX_DIRECTIONS];
} KwLattice;

// Takes `points` and `weights` unchecked, in any dimension.
KwSpline *kw_spline_take(const KwSpace *space, int dimension, double *points, double *weights);

// Whether it has weights that are not all the same.
bool kw_spline_weights_vary(const KwSpline *spline);

// Whether every coordinate and weight is within the range that kw_spline_new() allows.
bool kw_spline_in_range(const KwSpline *spline);

// Refuses numbers out of that range, and wrapped periodic points that do not repeat.
bool kw_spline_check(const KwSpline *spline, GError **error);

// The box around the control points; zero beyond the dimension.
void kw_spline_bounds(const KwSpline *spline, double low[3], double high[3]);

// The diagonal of that box, and the largest magnitude of a coordinate.
double kw_spline_size(const KwSpline *spline);
double kw_spline_magnitude(const KwSpline *spline);

// A spline over `space`, without fields, with the control points of `spline` that `picks` names, or
// with all in their order if that is NULL.
KwSpline *kw_spline_gather(const KwSpline *spline, const KwSpace *space, const int *picks);

// The control points and fields of `spline` over a space with as many functions.
KwSpline *kw_spline_relabel(const KwSpline *spline, const KwSpace *space);

// The scalar spline with `weights` as its control points.
KwSpline *kw_spline_weight_function(const KwSpace *space, const double *weights);

// The same spline over kw_space_canonical() of its space.
KwSpline *kw_spline_canonical(const KwSpline *spline);

// A copy with control point `index`, and its periodic repeats, changed. The dimension grows where
// `point` leaves it, and a weight other than 1 makes the spline rational.
KwSpline *kw_spline_with_point(const KwSpline *spline, int index, const double point[3],
                               double weight, GError **error);

// Control point `index` with three coordinates. Returns its weight.
double kw_spline_point(const KwSpline *spline, int index, double point[3]);
