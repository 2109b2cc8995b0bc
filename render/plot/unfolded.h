// An unstructured T-mesh in the parameter view; parameters.h says what these take.
#pragma once

#include "render/plot/field.h"

void kw_unfolded_draw(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring,
                      const KwDisplay *display, int point);
void kw_unfolded_draw_highlight(const KwCanvas *canvas, const KwChart *chart, const KwScene *scene,
                                const KwHighlight *highlight);

// The function whose vertex is near the pixel, or -1.
int kw_unfolded_pick(const KwPattern *pattern, const KwUBasis *basis, double x, double y);
