// What is sampled of the distance between two shapes.
#pragma once

#include "core/measure/locator.h"

typedef struct {
    double rms, max;
    double angle; // see kw_shape_angle()
} KwShapeSamples;

// From Gauss points of `from` to their closest points on `to`. Meaningless once cancelled.
KwShapeSamples kw_shape_sample(const KwLocator *from, const KwLocator *to,
                               GCancellable *cancellable);
