#include "render/plot/legend.h"

#include "core/base/length.h"

enum {
    BAR_WIDTH = 10,
    TITLE_HEIGHT = 40,
    MARGIN = 8,
    LABELS = 3
};

// On a patch of paper, so that it can be read over a model.
static void draw_label(const KwCanvas *canvas, const char *text, double right, double y,
                       double ink) {
    int width = 0;
    int height = 0;
    pango_layout_set_text(canvas->layout, text, -1);
    pango_layout_get_pixel_size(canvas->layout, &width, &height);
    cairo_save(canvas->cr);
    kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->paper, 0.85));
    cairo_set_line_width(canvas->cr, height - 1);
    cairo_set_line_cap(canvas->cr, CAIRO_LINE_CAP_ROUND);
    cairo_move_to(canvas->cr, right - width + 4, y);
    cairo_line_to(canvas->cr, right - 4, y);
    cairo_stroke(canvas->cr);
    cairo_restore(canvas->cr);
    kw_canvas_ink(canvas, ink);
    kw_canvas_text(canvas, text, right, y, 1, 0.5);
}

void kw_legend_draw(const KwCanvas *canvas, KwRect rect, const KwScale *scale) {
    const KwErrorKind kind = scale->ramp;
    const double peak = scale->peak;
    g_autofree char *caption = kw_scale_caption(scale);
    cairo_t *cr = canvas->cr;
    const double least = kind == KW_ERROR_NORMAL ? -1 : 0;
    const KwRect bar = {rect.x + rect.width - BAR_WIDTH - 4, rect.y + TITLE_HEIGHT, BAR_WIDTH,
                        rect.height - TITLE_HEIGHT - MARGIN};
    for (int row = 0; row < (int)bar.height; row++) {
        kw_canvas_colour(canvas,
                         kw_colour_of_error(kind, 1 + (least - 1) * row / (bar.height - 1)));
        cairo_rectangle(cr, bar.x, bar.y + row, bar.width, 1);
        cairo_fill(cr);
    }
    kw_canvas_ink(canvas, 0.3);
    cairo_set_line_width(cr, 1);
    cairo_rectangle(cr, bar.x - 0.5, bar.y - 0.5, bar.width + 1, bar.height + 1);
    cairo_stroke(cr);

    for (int i = 0; i < LABELS; i++) {
        const double share = i / (LABELS - 1.0);
        g_autofree char *text =
            g_strconcat(i == 0 && kind == KW_ERROR_DISTANCE && scale->error > peak ? "≥ " : "",
                        kw_length_text(kw_number_rounded(peak * (1 + (least - 1) * share), 3),
                                       i == 0 && scale->power == 1 ? scale->units : NULL)
                            .text,
                        NULL);
        draw_label(canvas, text, bar.x - MARGIN, bar.y + share * bar.height, 0.9);
    }

    const double right = bar.x + bar.width + 1;
    draw_label(canvas, scale->title, right, bar.y - (*caption ? 31 : 17), 0.7);
    if (*caption)
        draw_label(canvas, caption, right, bar.y - 17, 0.7);
    if (kind == KW_ERROR_DISTANCE && scale->worst)
        kw_canvas_worst(canvas, bar.x + bar.width / 2,
                        bar.y + fmax(1 - scale->error / peak, 0) * bar.height);
}
