// One direction of the parameter view.
#pragma once

#include "render/plot/canvas.h"
#include "render/plot/chart.h"

// The basis functions, each in the colour of its control point. `emphasised` is one of them, or -1.
void kw_strip_draw_basis(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                         int emphasised);

void kw_strip_draw_function(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                            int function, KwColour colour);

// A line for each knot and, on the ruler, a dot for each of its repeats and its value. Knots that
// `original` lacks are marked as added, and those that only it has are hollow. Lines on the far
// side of `map_from` lie on an error map.
void kw_strip_draw_knots(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                         const KwKnots *original, double map_from);

// A line across the strip and its field at `t`, with the value on the ruler.
void kw_strip_draw_cursor(const KwCanvas *canvas, const KwAxis *axis, double t, KwColour colour,
                          double width);
