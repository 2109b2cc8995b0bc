// Functions of a spline's tangents, continued to the points where these vanish or are parallel.
#pragma once

#include "core/spline/function.h"

typedef struct {
    int width;
    // The value at one node, where the tangents are regular. `cross` is ∂u × ∂v, or ∂u of a curve.
    void (*at_node)(KwProbe *probe, int node, const double *cross, const void *data, double *value);
    const void *data;
    // A node is singular where `cross` is below this fraction of its size on the element.
    double singular;
} KwRegular;

// As KwFunction.evaluate. A singular node takes the value a little further inside its element, or
// zero if there is none. Of curves and surfaces only.
void kw_regular_evaluate(const KwRegular *regular, const KwSamples *samples, double *values);
