// A spline space: a basis over a box of one to three directions, without control points.
// Immutable, reference counted and safe to share between threads.
//
// Every space is a list of Bézier elements. Functions, elements and Bernstein polynomials are
// numbered from 0 with u running fastest.
#pragma once

#include "core/basis/knots.h"

G_BEGIN_DECLS

typedef struct KwSpace KwSpace;

typedef struct {
    double from[KW_MAX_DIRECTIONS];
    double to[KW_MAX_DIRECTIONS];
    int degree[KW_MAX_DIRECTIONS]; // 0 beyond the directions of the space
    int functions;                 // how many are not zero on the element
    int polynomials;               // the size of its Bernstein basis
} KwElement;

// The tensor product of `directions` knot vectors, of at most KW_MAX_POINTS functions.
KW_API KwSpace *kw_space_new_tensor(int directions, KwKnots *const *knots, GError **error);

// One more reference, and one less.
KW_API KwSpace *kw_space_ref(const KwSpace *space);
KW_API void kw_space_unref(KwSpace *space);

// The name of the kind of space, as in files: "tensor", "tspline", "extracted" or
// "unstructured-tspline". The last has the parameters and the knots of an extracted space.
KW_API const char *kw_space_kind(const KwSpace *space);

// 1 for a curve, 2 for a surface, 3 for a volume; and the degree in one of those.
KW_API int kw_space_directions(const KwSpace *space);
KW_API int kw_space_degree(const KwSpace *space, int direction);

// The functions, wrapped periodic ones included, and the Bézier elements.
KW_API int kw_space_function_count(const KwSpace *space);
KW_API int kw_space_element_count(const KwSpace *space);

// Whether they are of one kind, with the same functions in the same order.
KW_API bool kw_space_equal(const KwSpace *a, const KwSpace *b);

// One direction of a tensor space, or the values of the index lines of a T-mesh. Owned by the
// space.
KW_API const KwKnots *kw_space_knots(const KwSpace *space, int direction);

// The box, degrees and sizes of an element.
KW_API KwElement kw_space_element(const KwSpace *space, int index);

// Writes the numbers of the element's functions, as many as KwElement says.
KW_API void kw_space_element_functions(const KwSpace *space, int index, int *functions);

// C, functions × polynomials; R, polynomials × functions; and one averaging weight per function.
// See extraction.h. On an extracted space C may have no inverse, and R is then all NaN.
KW_API void kw_space_extraction(const KwSpace *space, int index, double *matrix);
KW_API void kw_space_reconstruction(const KwSpace *space, int index, double *matrix);
KW_API void kw_space_averaging_weights(const KwSpace *space, int index, double *weights);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSpace, kw_space_unref)

G_END_DECLS
