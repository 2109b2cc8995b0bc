// The parameter view of one object.
#pragma once

#include "render/display.h"
#include "render/plot/field.h"

// Knots, basis functions and colours. `point` is a control point whose functions stand out, or -1.
void kw_parameters_draw(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring,
                        const KwDisplay *display, int point);

// What the pointer is on. It goes over the above, which changes less often.
void kw_parameters_draw_highlight(const KwCanvas *canvas, const KwChart *chart,
                                  const KwScene *scene, const KwHighlight *highlight);
