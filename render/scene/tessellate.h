// The shape of a curve, of a surface, or of a volume by its six faces, within a budget.
#pragma once

#include "render/scene/shape.h"

// `original`, unless NULL, gives the errors. `budget` is roughly the most vertices to spend.
KwShape *kw_shape_new(const KwSpline *spline, const KwTrims *trims, const KwSpline *original,
                      int budget);

KwShape *kw_shape_new_found(const KwFinding *finding, const KwTrims *trims, int budget);
