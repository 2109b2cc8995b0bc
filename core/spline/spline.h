// A B-spline or NURBS curve, surface or volume: a space with control points. Immutable, reference
// counted and safe to share between threads.
#pragma once

#include "core/spline/space.h"

G_BEGIN_DECLS

typedef struct KwSpline KwSpline;

// Copies one Cartesian point of `dimension` (1 to 3) coordinates per function, and one positive
// weight each unless `weights` is NULL. `count` is the number of points given. The points of
// wrapped periodic functions must repeat.
KW_API KwSpline *kw_spline_new(const KwSpace *space, int dimension, int count, const double *points,
                               const double *weights, GError **error);

// One more reference, and one less.
KW_API KwSpline *kw_spline_ref(const KwSpline *spline);
KW_API void kw_spline_unref(KwSpline *spline);

// Its parts, laid out as kw_spline_new() takes them, and owned by the spline. The weights are NULL
// unless it is rational.
KW_API const KwSpace *kw_spline_space(const KwSpline *spline);
KW_API int kw_spline_dimension(const KwSpline *spline);
KW_API int kw_spline_point_count(const KwSpline *spline);
KW_API const double *kw_spline_points(const KwSpline *spline);
KW_API const double *kw_spline_weights(const KwSpline *spline);

// The point at the parameters `at`, one per direction. A parameter outside the domain is wrapped
// where the direction is periodic, and moved to the nearer end elsewhere. At a knot, the later
// element counts.
KW_API void kw_spline_evaluate(const KwSpline *spline, const double *at, double *point);

// The partial derivative of the given order in each direction, each from 0 to KW_MAX_ORDER.
KW_API void kw_spline_derivative(const KwSpline *spline, const double *at, const int *orders,
                                 double *derivative);

// Fields: named values, `width` numbers for each control point, for the spline's own rational
// basis. Projection carries them along. Names and values are owned by the spline. `width` may be
// NULL.
KW_API int kw_spline_field_count(const KwSpline *spline);
KW_API const char *kw_spline_field_name(const KwSpline *spline, int index);
KW_API const double *kw_spline_field_values(const KwSpline *spline, int index, int *width);

// The spline with a copy of `values` as its last field, in place of any of that name. `name` is
// UTF-8 and not empty, and `width` positive. Values are refused as control points would be.
KW_API KwSpline *kw_spline_with_field_values(const KwSpline *spline, const char *name, int width,
                                             const double *values, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSpline, kw_spline_unref)

G_END_DECLS
