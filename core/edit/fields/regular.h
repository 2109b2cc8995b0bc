// Functions of a spline's tangents, continued to the points where these vanish or are parallel.
#pragma once

#include "core/spline/function.h"

typedef struct KwRegular KwRegular;
struct KwRegular {
    int width;
    // The value at one node, where the tangents are regular. `cross` is ∂u × ∂v, or ∂u of a curve.
    void (*at_node)(const KwRegular *regular, KwProbe *probe, int node, const double *cross,
                    double *value);
    // A node is singular where `cross` is below this fraction of its size on the element.
    double singular;
    double plane[3]; // of a plane curve: its unit normal
};

// A singular node takes the value a little further inside its element, or zero if there is none. Of
// curves and surfaces only. `regular` must outlive the function.
KwFunction kw_regular_function(const KwRegular *regular);
