#pragma once

#include "render/plot/canvas.h"

// The ramp of the error colours, upright at the right of `rect`, with values in model units.
// `peak` gets the last colour, and the ring stands at the distance `worst`.
void kw_legend_draw(const KwCanvas *canvas, KwRect rect, KwErrorKind kind, double peak,
                    double worst, const char *units);
