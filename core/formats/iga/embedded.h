// The T-mesh that a binary .iga file has beside its elements.
#pragma once

#include "core/spline/spline.h"

// Gives the space of `surface`, which is not shared yet, the mesh in `text`. Returns false if that
// cannot be read, or is of other control points. Warns if it has another shape.
bool kw_iga_embed(const KwSpline *surface, const char *text, GPtrArray *warnings);
