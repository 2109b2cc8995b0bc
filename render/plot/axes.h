#pragma once

#include "render/plot/canvas.h"

// Shows in the lower left corner of the view's pane where x, y and z point.
void kw_axes_draw(const KwCanvas *canvas, const KwView *view);
