#include "render/plot/canvas.h"

KwCanvas kw_canvas_of(cairo_t *cr, const KwTheme *theme, const PangoFontDescription *font) {
    const KwCanvas canvas = {cr, theme, pango_cairo_create_layout(cr)};
    PangoFontDescription *small = pango_font_description_copy(font);
    pango_font_description_set_absolute_size(small, 11.5 * PANGO_SCALE);
    pango_layout_set_font_description(canvas.layout, small);
    pango_font_description_free(small);
    return canvas;
}

void kw_canvas_clear(KwCanvas *canvas) {
    g_clear_object(&canvas->layout);
}

void kw_canvas_colour(const KwCanvas *canvas, KwColour colour) {
    cairo_set_source_rgba(canvas->cr, colour.red, colour.green, colour.blue, colour.alpha);
}

void kw_canvas_ink(const KwCanvas *canvas, double alpha) {
    kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->ink, alpha));
}

KwRect kw_canvas_place_text(const KwCanvas *canvas, const char *text, double x, double y, double ax,
                            double ay) {
    int width = 0;
    int height = 0;
    pango_layout_set_text(canvas->layout, text, -1);
    pango_layout_get_pixel_size(canvas->layout, &width, &height);
    return (KwRect){round(x - ax * width), round(y - ay * height), width, height};
}

void kw_canvas_show_text(const KwCanvas *canvas, KwRect box) {
    cairo_move_to(canvas->cr, box.x, box.y);
    pango_cairo_show_layout(canvas->cr, canvas->layout);
    cairo_new_path(canvas->cr);
}

void kw_canvas_text(const KwCanvas *canvas, const char *text, double x, double y, double ax,
                    double ay) {
    kw_canvas_show_text(canvas, kw_canvas_place_text(canvas, text, x, y, ax, ay));
}

void kw_canvas_dot(const KwCanvas *canvas, double x, double y, double radius) {
    cairo_new_path(canvas->cr);
    cairo_arc(canvas->cr, x, y, radius, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
}

void kw_canvas_clip(const KwCanvas *canvas, KwRect rect) {
    cairo_rectangle(canvas->cr, rect.x, rect.y, rect.width, rect.height);
    cairo_clip(canvas->cr);
}

void kw_canvas_mark(const KwCanvas *canvas, KwColour colour) {
    cairo_t *cr = canvas->cr;
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_source_rgba(cr, 1, 1, 1, 0.85);
    cairo_set_line_width(cr, 5);
    cairo_stroke_preserve(cr);
    kw_canvas_colour(canvas, colour);
    cairo_set_line_width(cr, 3);
    cairo_stroke(cr);
}

void kw_canvas_worst(const KwCanvas *canvas, double x, double y) {
    cairo_t *cr = canvas->cr;
    cairo_new_path(cr);
    cairo_arc(cr, x, y, 5.5, 0, 2 * G_PI);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_set_line_width(cr, 4);
    cairo_stroke_preserve(cr);
    kw_canvas_colour(canvas, KW_WORST_COLOUR);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
}
