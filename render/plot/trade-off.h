// Control points against tolerance, both on logarithmic axes.
#pragma once

#include "core/document/simplify.h"
#include "render/plot/canvas.h"

// The ring marks `points` at `tolerance`, unless that is 0. `units` may be NULL.
void kw_trade_off_draw(const KwCanvas *canvas, KwRect rect, const KwTradeOff *curve,
                       double tolerance, double points, const char *units);

// The tolerance at a pixel.
double kw_trade_off_tolerance(KwRect rect, const KwTradeOff *curve, double x);
