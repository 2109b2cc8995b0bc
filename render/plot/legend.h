#pragma once

#include "render/plot/canvas.h"

// The ramp of the error colours, upright at the right of `rect`, with values in model units.
void kw_legend_draw(const KwCanvas *canvas, KwRect rect, KwErrorKind kind, double peak,
                    const char *units);
