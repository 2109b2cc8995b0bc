// A surface that lies over a graph, seen from above.
#pragma once

#include "render/plot/graph.h"
#include "render/scene/drawable.h"

// With its lines and star points. It has the colours of its error, of which `peak` gets the last;
// or zebra stripes if that is 0.
void kw_relief_draw(const KwCanvas *canvas, const KwGraph *graph, const KwDrawable *shape,
                    double peak);
