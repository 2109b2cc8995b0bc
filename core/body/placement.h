// Where a part stands: a rotation, perhaps with a mirroring and a uniform scale, and a shift.
#pragma once

#include "core/spline/spline.h"

// Coordinate c of the image of x is rows[c][0..2] · x + rows[c][3].
typedef struct {
    double rows[3][4];
} KwPlacement;

extern const KwPlacement KW_IN_PLACE;

bool kw_placement_is_identity(const KwPlacement *placement);

// Whether it keeps angles, to the digits of a file, and so is a placement at all.
bool kw_placement_is_similar(const KwPlacement *placement);

// The factor on lengths; negative if it mirrors.
double kw_placement_scale(const KwPlacement *placement);

// First `inner`, then `outer`.
KwPlacement kw_placement_compose(const KwPlacement *outer, const KwPlacement *inner);
KwPlacement kw_placement_inverse(const KwPlacement *placement);

// In place. A direction keeps its length.
void kw_place_point(const KwPlacement *placement, double point[3]);
void kw_place_direction(const KwPlacement *placement, double direction[3]);

// With three coordinates and without fields, unless it stays where it is.
KwSpline *kw_spline_placed(const KwSpline *spline, const KwPlacement *placement);

// Whether `placement` takes `a` to `b`, within rounding and with the same knots and weights.
bool kw_spline_is_image(const KwSpline *a, const KwPlacement *placement, const KwSpline *b);
