// A rectangle with coordinates of its own, y upwards, and the marks that plots are made of.
#pragma once

#include "core/edit/study.h"
#include "render/plot/canvas.h"

typedef struct {
    KwRect rect;
    double from[2], to[2];
    bool log[2];
} KwGraph;

typedef enum {
    KW_SOLID,
    KW_DASHED,
    KW_DOTTED
} KwDash;

typedef struct {
    KwColour colour;
    double width;
    KwDash dash;
} KwPen;

// The part of `rect` between these fractions of its width and height, less a margin all round.
KwRect kw_rect_part(KwRect rect, double left, double top, double right, double bottom);

// `rect` less the room that kw_graph_axes() needs.
KwRect kw_rect_within_axes(KwRect rect);

// With one scale both ways, and the box from `low` to `high` in its middle.
KwGraph kw_graph_around(KwRect rect, const double low[2], const double high[2]);

KwVec kw_graph_pixel(const KwGraph *graph, double x, double y);
KwVec kw_graph_place(const KwGraph *graph, double x, double y);

// A grid with values at the multiples of `steps`, or at their powers on a logarithmic axis.
void kw_graph_axes(const KwCanvas *canvas, const KwGraph *graph, const double steps[2],
                   const char *title, const char *x_name);

// Adds a point to the path, and draws the path.
void kw_graph_trace(const KwCanvas *canvas, const KwGraph *graph, double x, double y);
void kw_pen_stroke(const KwCanvas *canvas, KwPen pen);

// A row of a raster, from the graph's left to its right.
void kw_graph_row(const KwCanvas *canvas, const KwGraph *graph, const KwRaster *raster, int row,
                  KwPen pen);

// Fills `rect` in the signed error colours, whose ends stand for `low` < 0 and `high` > 0.
void kw_raster_draw(const KwCanvas *canvas, KwRect rect, const KwRaster *raster, double low,
                    double high);

// Bold text with its top left corner at the pixel.
void kw_canvas_heading(const KwCanvas *canvas, const char *text, double x, double y);

// An entry of a legend, whose left end is at the pixel. Returns the x of a next one.
double kw_canvas_key(const KwCanvas *canvas, KwPen pen, const char *text, double x, double y);
