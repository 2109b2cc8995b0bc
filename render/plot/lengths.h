#pragma once

#include "render/plot/canvas.h"
#include "render/scene/drawable.h"

// Writes the lengths of control vectors at their tips, for as many as there is room for, those
// furthest from 1 first. A unit vector is `arrow` model units long.
void kw_lengths_draw(const KwCanvas *canvas, const KwView *view, const GPtrArray *shapes,
                     double arrow);
