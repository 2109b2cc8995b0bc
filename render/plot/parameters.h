// The parameter view of one object.
#pragma once

#include "render/display.h"
#include "render/plot/canvas.h"
#include "render/plot/chart.h"

// Knots, basis functions and error. `peak` is the error that gets the last colour, and `point` a
// control point whose functions stand out, or -1.
void kw_parameters_draw(const KwCanvas *canvas, const KwChart *chart, const KwObject *object,
                        const KwDisplay *display, double peak, int point);

// What the pointer is on. It goes over the above, which changes less often.
void kw_parameters_draw_highlight(const KwCanvas *canvas, const KwChart *chart,
                                  const KwScene *scene, const KwHighlight *highlight);
