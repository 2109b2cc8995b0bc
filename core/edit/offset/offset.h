// Offsets: each control point moves along its control vector.
//
// The error is the distance from the exact offset at equal parameters, which is the distance times
// the error of the lifted normals.
#pragma once

#include "core/edit/fields/creases.h"
#include "core/edit/fields/curvature.h"

typedef struct {
    double distance;  // only its magnitude counts, and only with a tolerance
    double tolerance; // in model units; 0 keeps the space as it is
    KwFunctionOptions projection;
    const char *units;   // of the model, for messages; may be NULL
    bool lenient;        // a tolerance that is hard to meet is missed instead of refused
    double (*region)[2]; // for each direction, the range in which it counts; NULL for all
    bool bounded;        // the error gets a guaranteed bound
} KwOffsetOptions;

// All that offsets by any distance need, so that a slider costs only kw_offset_at().
typedef struct {
    KwSpline *spline; // the given one, refined without a change of shape
    KwSpline *lifted; // its control vectors, which agree across closed seams and at poles
    KwMethod method;
    KwFieldError error; // of the vectors
    double bound;       // of that, or NaN
    bool drifted;       // refining has moved it, and the error includes that; see drift.h
    KwCreases creases;
    KwBending bending;
    char *units;
} KwOffset;

// Refuses a tolerance that cannot be met, and says where and why.
KwOffset *kw_offset_new(const KwSpline *spline, const KwOffsetOptions *options,
                        GCancellable *cancellable, GError **error);

// With given control vectors instead of the lifted normals, and without a tolerance.
KwOffset *kw_offset_along(const KwSpline *spline, const KwSpline *vectors,
                          const KwOffsetOptions *options, GCancellable *cancellable,
                          GError **error);
void kw_offset_free(KwOffset *offset);

// Measures again, after the vectors have been changed.
bool kw_offset_measure(KwOffset *offset, const KwOffsetOptions *options, GCancellable *cancellable,
                       GError **error);

// The spline moved along its normals, or against them by a negative distance. It keeps its fields.
KwSpline *kw_offset_at(const KwOffset *offset, double distance, GError **error);

// Adds a newly allocated sentence for the creases, and one if an offset by a distance between
// `from` and `to` folds over itself.
void kw_offset_warn(const KwOffset *offset, double from, double to, GPtrArray *warnings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwOffset, kw_offset_free)
