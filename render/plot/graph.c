#include "render/plot/graph.h"

#include "core/base/number.h"

// In pixels.
static const double MARGIN = 14;
static const double FAR_AWAY = 2e4; // cairo overflows not much beyond

KwRect kw_rect_part(KwRect rect, double left, double top, double right, double bottom) {
    return (KwRect){round(rect.x + left * rect.width + MARGIN),
                    round(rect.y + top * rect.height + MARGIN),
                    round((right - left) * rect.width - 2 * MARGIN),
                    round((bottom - top) * rect.height - 2 * MARGIN)};
}

KwRect kw_rect_within_axes(KwRect rect) {
    return (KwRect){rect.x + 44, rect.y + 26, rect.width - 52, rect.height - 54};
}

KwGraph kw_graph_around(KwRect rect, const double low[2], const double high[2]) {
    const double sides[] = {rect.width, rect.height};
    double unit = fmax((high[0] - low[0]) / sides[0], (high[1] - low[1]) / sides[1]);
    unit = unit > 1e-12 * (fabs(low[0]) + fabs(low[1])) ? unit : 1;
    KwGraph graph = {.rect = rect};
    for (int d = 0; d < 2; d++) {
        graph.from[d] = (low[d] + high[d] - unit * sides[d]) / 2;
        graph.to[d] = graph.from[d] + unit * sides[d];
    }
    return graph;
}

static double share_of(const KwGraph *graph, int d, double value) {
    if (graph->log[d])
        return log(value / graph->from[d]) / log(graph->to[d] / graph->from[d]);
    return (value - graph->from[d]) / (graph->to[d] - graph->from[d]);
}

static double value_of(const KwGraph *graph, int d, double share) {
    if (graph->log[d])
        return graph->from[d] * pow(graph->to[d] / graph->from[d], share);
    return graph->from[d] + share * (graph->to[d] - graph->from[d]);
}

static double confined(double pixel) {
    return fmin(fmax(pixel, -FAR_AWAY), FAR_AWAY);
}

KwVec kw_graph_pixel(const KwGraph *graph, double x, double y) {
    const KwRect rect = graph->rect;
    return (KwVec){confined(rect.x + rect.width * share_of(graph, 0, x)),
                   confined(rect.y + rect.height * (1 - share_of(graph, 1, y))), 0};
}

KwVec kw_graph_place(const KwGraph *graph, double x, double y) {
    const KwRect rect = graph->rect;
    return (KwVec){value_of(graph, 0, (x - rect.x) / rect.width),
                   value_of(graph, 1, 1 - (y - rect.y) / rect.height), 0};
}

void kw_graph_trace(const KwCanvas *canvas, const KwGraph *graph, double x, double y) {
    const KwVec pixel = kw_graph_pixel(graph, x, y);
    cairo_line_to(canvas->cr, pixel.x, pixel.y);
}

void kw_pen_stroke(const KwCanvas *canvas, KwPen pen) {
    static const double dashes[][2] = {[KW_DASHED] = {6, 5}, [KW_DOTTED] = {0.5, 4}};
    cairo_t *cr = canvas->cr;
    cairo_save(cr);
    kw_canvas_colour(canvas, pen.colour);
    cairo_set_line_width(cr, pen.width);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cr, dashes[pen.dash], pen.dash == KW_SOLID ? 0 : 2, 0);
    cairo_stroke(cr);
    cairo_restore(cr);
}

static void draw_tick(const KwCanvas *canvas, const KwGraph *graph, int d, double value) {
    const KwVec start =
        kw_graph_pixel(graph, d ? graph->from[0] : value, d ? value : graph->from[1]);
    cairo_move_to(canvas->cr, start.x, start.y);
    kw_graph_trace(canvas, graph, d ? graph->to[0] : value, d ? value : graph->to[1]);
    kw_pen_stroke(canvas, (KwPen){kw_colour_faded(canvas->theme->ink, value == 0 ? 0.35 : 0.12), 1,
                                  KW_SOLID});
    kw_canvas_ink(canvas, 0.75);
    g_autofree char *text =
        g_strconcat(value < 0 ? "−" : "", kw_number_rounded(fabs(value), 3).text, NULL);
    kw_canvas_text(canvas, text, start.x - (d ? 6 : 0), start.y + (d ? 0 : 5), d ? 1 : 0.5,
                   d ? 0.5 : 0);
}

void kw_graph_axes(const KwCanvas *canvas, const KwGraph *graph, const double steps[2],
                   const char *title, const char *x_name) {
    const KwRect rect = graph->rect;
    for (int d = 0; d < 2; d++) {
        const bool powers = graph->log[d];
        const double from =
            powers ? log(graph->from[d]) / log(steps[d]) : graph->from[d] / steps[d];
        const double to = powers ? log(graph->to[d]) / log(steps[d]) : graph->to[d] / steps[d];
        for (int i = (int)ceil(from - 1e-9); i <= (int)floor(to + 1e-9); i++)
            draw_tick(canvas, graph, d, powers ? pow(steps[d], i) : i * steps[d]);
    }
    kw_canvas_text(canvas, x_name, rect.x + rect.width / 2, rect.y + rect.height + 20, 0.5, 0);
    kw_canvas_heading(canvas, title, rect.x, rect.y - 26);
}

void kw_graph_row(const KwCanvas *canvas, const KwGraph *graph, const KwRaster *raster, int row,
                  KwPen pen) {
    const int count = raster->count[0];
    for (int i = 0; i < count; i++)
        kw_graph_trace(canvas, graph, value_of(graph, 0, i / (count - 1.0)),
                       raster->values[row * count + i]);
    kw_pen_stroke(canvas, pen);
}

static cairo_surface_t *image_of(const KwRaster *raster, double low, double high) {
    enum {
        SHADES = 128
    };
    guint32 ramp[2 * SHADES + 1];
    for (int i = 0; i <= 2 * SHADES; i++) {
        unsigned char bytes[4];
        kw_colour_to_bytes(kw_colour_of_error(KW_ERROR_NORMAL, (double)i / SHADES - 1), bytes);
        ramp[i] = (guint32)bytes[0] << 16 | (guint32)bytes[1] << 8 | bytes[2];
    }
    const size_t width = raster->count[0];
    const size_t height = raster->count[1];
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
    guint32 *pixels = (gpointer)cairo_image_surface_get_data(image);
    for (size_t i = 0; i < width * height; i++) {
        const double value = raster->values[(height - 1 - i / width) * width + i % width];
        const double share = value / (value < 0 ? -low : high);
        pixels[i] = ramp[(int)(SHADES * (1 + CLAMP(share, -1, 1)) + 0.49)];
    }
    cairo_surface_mark_dirty(image);
    return image;
}

void kw_raster_draw(const KwCanvas *canvas, KwRect rect, const KwRaster *raster, double low,
                    double high) {
    cairo_t *cr = canvas->cr;
    cairo_surface_t *image = image_of(raster, low, high);
    cairo_save(cr);
    kw_canvas_clip(canvas, rect);
    cairo_translate(cr, rect.x, rect.y);
    cairo_scale(cr, rect.width / raster->count[0], rect.height / raster->count[1]);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

void kw_canvas_heading(const KwCanvas *canvas, const char *text, double x, double y) {
    PangoAttrList *bold = pango_attr_list_new();
    pango_attr_list_insert(bold, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
    pango_layout_set_attributes(canvas->layout, bold);
    pango_attr_list_unref(bold);
    kw_canvas_ink(canvas, 1);
    kw_canvas_text(canvas, text, x, y, 0, 0);
    pango_layout_set_attributes(canvas->layout, NULL);
}

double kw_canvas_key(const KwCanvas *canvas, KwPen pen, const char *text, double x, double y) {
    cairo_move_to(canvas->cr, x, y);
    cairo_line_to(canvas->cr, x + 18, y);
    kw_pen_stroke(canvas, pen);
    const KwRect box = kw_canvas_place_text(canvas, text, x + 25, y, 0, 0.5);
    kw_canvas_ink(canvas, 0.85);
    kw_canvas_show_text(canvas, box);
    return box.x + box.width + 16;
}
