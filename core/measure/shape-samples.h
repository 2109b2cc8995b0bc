// What is sampled of the distance between two shapes.
#pragma once

#include "core/measure/locator-private.h"

typedef struct {
    double rms;
    KwLocatorPlace farthest; // has no patch if no sample was kept
} KwShapeSamples;

// From about `count` points of `from`, and some on each patch, to their closest points on `to`.
// Meaningless once cancelled.
KwShapeSamples kw_shape_sample(const KwLocator *from, const KwLocator *to, int count,
                               GCancellable *cancellable);

// See kw_shape_angle().
double kw_shape_sample_angle(const KwLocator *first, const KwLocator *second,
                             GCancellable *cancellable);
