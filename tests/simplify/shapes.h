// Smooth shapes, which unlike random control points leave something to simplify.
#pragma once

#include "core/document/model.h"

// Over the unit box.
KwSpace *uniform_space(int directions, int degree, int spans);

// Random waves of about unit size that close where the space is periodic.
KwSpline *wave_on(GRand *rand, const KwSpace *space, bool rational);

// A bicubic plane with two narrow bumps.
KwSpline *bumps_on_diagonal(int spans);

// Two sewn waves. The side u = 1 of the first is the side u = 0 of the second, with v reversed if
// `flip`.
KwModel *pair_of(GRand *rand, int directions, bool flip);
