// What a spline is refitted to: samples of a shape, each of which may slide over the spline as far
// as its sides, corners and trims allow. The shape is moved to the origin and scaled to size 1.
#pragma once

#include "core/edit/refit/ruler.h"
#include "core/measure/closest.h"
#include "core/measure/shape.h"

typedef struct {
    double point[3];
    double axis[3];   // the unit normal of a surface or tangent of a curve; zero if it has none
    double limits[2]; // for its distance, and for the turn of that axis in radians
    double low[2], high[2]; // of its parameters
    const KwSpline *trim;   // along which it slides, where those do not say it
    bool joined;            // its turn is that of a smooth join
    bool
        outside; // the trims: it only keeps the spline from straying there, and may pass its limits
} KwSample;

// Where a sample is on the spline.
typedef struct {
    double at[2], t;
    double errors[2];  // as parts of its limits
    double weights[2]; // of those
} KwPlace;

typedef struct {
    KwSpline *source; // the shape, as a canonical tensor spline in space
    double origin[3], scale;
    double tolerance; // scaled
    int directions;
    double box[2][2]; // for each direction, the range that the trims keep
    KwRuler rulers[2];
    GArray *ticks[2];
    GPtrArray *loops;
    GArray *samples;
    GArray *places; // at the parameters of the shape
} KwTarget;

// With samples for splines of about `sizes` control points. NULL for a shape that cannot be
// refitted: a volume, or one without size, with a jump, or known only by its elements.
KwTarget *kw_target_new(KwShape shape, double tolerance, const int *sizes);
void kw_target_free(KwTarget *target);

// A further sample at the parameter `t` of `trim`, which must outlive the target. It is moved by
// `shift`, and has limits of its own. Lengths are in model units. A turn of 0 is no limit.
void kw_target_add(KwTarget *target, const KwSpline *trim, double t, const double shift[3],
                   double distance, double turn);

// The places for a start at which the parameters follow the measure of the rulers, as far as the
// trims let them. NULL if that makes little difference. The caller frees them.
KwPlace *kw_target_even_places(const KwTarget *target);

// As in KwSample.
void kw_axis_of(const KwSpline *spline, const KwTangents *shape, double axis[3]);

// Between the model's coordinates and the target's. `like` gives the dimension.
KwSpline *kw_target_import(const KwTarget *target, const KwSpline *spline);
KwSpline *kw_target_export(const KwTarget *target, const KwSpline *spline, const KwSpline *like);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwTarget, kw_target_free)
