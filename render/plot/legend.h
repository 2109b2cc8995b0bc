#pragma once

#include "render/plot/canvas.h"
#include "render/scene/scale.h"

// The ramp of the colours with its values, upright at the right of `rect`. A ring marks the worst
// error.
void kw_legend_draw(const KwCanvas *canvas, KwRect rect, const KwScale *scale);
