// The error over the parameters.
#pragma once

#include "render/plot/canvas.h"
#include "render/plot/chart.h"

// For a curve, a graph scaled to its own largest error.
void kw_field_draw_graph(const KwCanvas *canvas, const KwChart *chart, const KwObject *object,
                         KwErrorKind kind, double peak);

// Fades what the trims of a surface take away, and outlines them.
void kw_field_draw_trims(const KwCanvas *canvas, const KwChart *chart, const KwTrims *trims);

// For a surface, or a volume at the w of its worst point, a map. `peak` gets the last colour.
void kw_field_draw_map(const KwCanvas *canvas, const KwChart *chart, const KwObject *object,
                       KwErrorKind kind, double peak);
