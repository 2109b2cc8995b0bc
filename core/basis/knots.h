// A knot vector with its degree: the B-spline basis of one direction. Immutable, reference counted
// and safe to share between threads.
//
// With degree p and n functions there are n + p + 1 knots, counted from 0. The domain runs from
// knot p to knot n, and its spans of positive length are the elements. In a periodic basis the
// intervals repeat every n - p knots, and functions i and i + n - p share a control point.
#pragma once

#include "core/base/api.h"

G_BEGIN_DECLS

typedef struct KwKnots KwKnots;

// Copies `values`. The ends may be unclamped, and knots may repeat any number of times.
KW_API KwKnots *kw_knots_new(int degree, const double *values, int length, bool periodic,
                             GError **error);

// One more reference, and one less.
KW_API KwKnots *kw_knots_ref(const KwKnots *knots);
KW_API void kw_knots_unref(KwKnots *knots);

// As they were given.
KW_API int kw_knots_degree(const KwKnots *knots);
KW_API bool kw_knots_is_periodic(const KwKnots *knots);

// n, the wrapped functions included, and the spans of positive length in the domain.
KW_API int kw_knots_function_count(const KwKnots *knots);
KW_API int kw_knots_element_count(const KwKnots *knots);

// The ends of the domain.
KW_API double kw_knots_start(const KwKnots *knots);
KW_API double kw_knots_end(const KwKnots *knots);

// The knots, owned by `knots`. `length` may be NULL.
KW_API const double *kw_knots_values(const KwKnots *knots, int *length);

// Whether they have the same degree and exactly the same knots, and both or neither are periodic.
KW_API bool kw_knots_equal(const KwKnots *a, const KwKnots *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwKnots, kw_knots_unref)

G_END_DECLS
