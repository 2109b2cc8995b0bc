#pragma once

#include "render/scene/shape.h"

// Fills a new shape: a curve, a surface, or a volume by its six faces. See kw_shape_new().
void kw_tessellate(KwShape *shape, const KwSpline *original, int budget);
