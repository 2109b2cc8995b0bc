// How a sample slides over a spline, towards its closest point.
#pragma once

#include "core/edit/refit/target.h"

static inline KwTangents kw_tangents_at(const KwSpline *spline, const double at[2]) {
    return kw_spline_tangents(spline, (double[]){at[0], at[1], 0});
}

// The unit tangents of `shape` along which it is free to. Returns how many there are.
int kw_sample_free_tangents(const KwSample *sample, const KwPlace *place, const KwTangents *shape,
                            double tangents[2][3]);

// Moves `place`, and returns the spline there.
KwTangents kw_sample_slide(const KwSpline *spline, const KwSample *sample, KwPlace *place);
