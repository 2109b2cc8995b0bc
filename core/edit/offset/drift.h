// Refining an unstructured T-spline moves it near its star points, and turns its normals there.
#pragma once

#include "core/measure/sampled.h"

// Adds to `elements`, the errors of control vectors on `refined`, how far its offset by `distance`
// lies from that of `given`, as a part of that distance; and raises `total` to them. This is
// sampled, and taken along the normal, since most of the move is a slide within the surface.
// Returns whether the two differ.
bool kw_drift_add(const KwSpline *given, const KwSpline *refined, double distance,
                  KwElementError *elements, KwFieldError *total);
