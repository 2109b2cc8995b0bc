// A cairo context with a theme and a font.
#pragma once

#include "render/camera.h"
#include "render/colour.h"

#include <pango/pangocairo.h>

typedef struct {
    cairo_t *cr;
    const KwTheme *theme;
    PangoLayout *layout;
} KwCanvas;

// Text is set in a smaller size of `font`.
KwCanvas kw_canvas_of(cairo_t *cr, const KwTheme *theme, const PangoFontDescription *font);
void kw_canvas_clear(KwCanvas *canvas);

void kw_canvas_colour(const KwCanvas *canvas, KwColour colour);

// The theme's ink at the given opacity.
void kw_canvas_ink(const KwCanvas *canvas, double alpha);

// Sets the text, and returns the box that it takes with its fraction (ax, ay) at (x, y).
KwRect kw_canvas_place_text(const KwCanvas *canvas, const char *text, double x, double y, double ax,
                            double ay);

// Draws the text that was placed last.
void kw_canvas_show_text(const KwCanvas *canvas, KwRect box);

// Both at once.
void kw_canvas_text(const KwCanvas *canvas, const char *text, double x, double y, double ax,
                    double ay);

void kw_canvas_dot(const KwCanvas *canvas, double x, double y, double radius);
void kw_canvas_clip(const KwCanvas *canvas, KwRect rect);

// Draws the path as a mark: heavy, and set off with white.
void kw_canvas_mark(const KwCanvas *canvas, KwColour colour);

// The ring that marks the worst point.
void kw_canvas_worst(const KwCanvas *canvas, double x, double y);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwCanvas, kw_canvas_clear)
