// First guesses at a form, each from linear least squares.
#pragma once

#include "core/edit/recognise/sampling.h"

enum {
    KW_MOST_STARTS = 3
};

// Of a circle, plane, cylinder, cone, sphere or torus, without an x. Returns their number.
int kw_form_starts(KwFormKind kind, const KwFormSamples *samples, KwForm starts[KW_MOST_STARTS]);

// Two unit vectors that make a right-handed frame with the unit vector `axis`.
void kw_frame_about(const double axis[3], double x[3], double y[3]);
