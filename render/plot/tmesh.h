// A T-mesh in the parameter view. Repeats of a knot are drawn as close lines, or apart in index
// space.
#pragma once

#include "core/tmesh/basis.h"
#include "render/display.h"
#include "render/plot/canvas.h"
#include "render/plot/chart.h"

// Edges, junctions, anchors, and what `display` shows of the extensions. `point` is a function
// whose support and local knots stand out, or -1.
void kw_tmesh_plot_draw(const KwCanvas *canvas, const KwChart *chart, const KwTMeshBasis *basis,
                        const KwDisplay *display, int point);

// An array of KwSegment, set off with white.
void kw_tmesh_plot_mark(const KwCanvas *canvas, const KwChart *chart, const GArray *segments,
                        KwColour colour);

// The function whose anchor is near the pixel, or -1.
int kw_tmesh_plot_pick(const KwChart *chart, const KwTMeshBasis *basis, double x, double y);
