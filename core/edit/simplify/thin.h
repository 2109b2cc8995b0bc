// Taking the edges out of a T-mesh that the shape does not need.
#pragma once

#include "core/edit/simplify/listener.h"
#include "core/edit/simplify/patch.h"

// Thins the mesh of `start`, a surface without periodic directions that is within the tolerance of
// the original of `patch`. What is found becomes the result if it has fewer control points than
// that has. The sides that it shares keep their knots.
void kw_thin(KwSimplifyPatch *patch, const KwSpline *start, double tolerance, KwListener listener,
             GCancellable *cancellable);
