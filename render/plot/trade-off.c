#include "render/plot/trade-off.h"

#include "core/base/length.h"

enum {
    LEFT = 46,
    RIGHT = 12,
    TOP = 10,
    BOTTOM = 22,
    LAST = KW_TRADE_OFF_STEPS - 1
};

static KwRect field_of(KwRect rect) {
    return (KwRect){rect.x + LEFT, rect.y + TOP, rect.width - LEFT - RIGHT,
                    rect.height - TOP - BOTTOM};
}

static double share_between(double value, double low, double high) {
    return high > low ? CLAMP(log(value / low) / log(high / low), 0, 1) : 1;
}

static KwVec pixel_of(KwRect field, const KwTradeOff *curve, double fewest, double tolerance,
                      double points) {
    return (KwVec){
        field.x +
            field.width * share_between(tolerance, curve->tolerances[0], curve->tolerances[LAST]),
        field.y + field.height * (1 - share_between(points, fewest, curve->points_before)), 0};
}

double kw_trade_off_tolerance(KwRect rect, const KwTradeOff *curve, double x) {
    const KwRect field = field_of(rect);
    return curve->tolerances[0] * pow(curve->tolerances[LAST] / curve->tolerances[0],
                                      CLAMP((x - field.x) / field.width, 0, 1));
}

static void draw_axes(const KwCanvas *canvas, KwRect field, const KwTradeOff *curve, double fewest,
                      const char *units) {
    const double counts[] = {curve->points_before,
                             round(sqrt((double)curve->points_before * fewest)), fewest};
    for (int i = 0; i < (curve->points_before > fewest + 2 ? 3 : 1); i++) {
        const double y = floor(pixel_of(field, curve, fewest, curve->tolerances[0], counts[i]).y);
        kw_canvas_ink(canvas, 0.12);
        cairo_rectangle(canvas->cr, field.x, y, field.width, 1);
        cairo_fill(canvas->cr);
        kw_canvas_ink(canvas, 0.7);
        kw_canvas_text(canvas, kw_number_rounded(counts[i], 3).text, field.x - 6, y, 1, 0.5);
    }
    for (int i = 0; i <= 2; i++) {
        const double tolerance = curve->tolerances[i * LAST / 2];
        kw_canvas_text(canvas,
                       kw_length_text(kw_number_rounded(tolerance, 2), i == 2 ? units : NULL).text,
                       pixel_of(field, curve, fewest, tolerance, 1).x, field.y + field.height + 6,
                       0.3 + 0.3 * i, 0);
    }
}

void kw_trade_off_draw(const KwCanvas *canvas, KwRect rect, const KwTradeOff *curve,
                       double tolerance, double points, const char *units) {
    const KwRect field = field_of(rect);
    // A result by shape may have fewer points than any estimate.
    const double fewest = fmin(curve->points[LAST], tolerance > 0 ? points : INFINITY);
    draw_axes(canvas, field, curve, fewest, units);
    kw_canvas_colour(canvas, canvas->theme->accent);
    KwVec pixels[KW_TRADE_OFF_STEPS];
    for (int i = 0; i <= LAST; i++) {
        pixels[i] = pixel_of(field, curve, fewest, curve->tolerances[i], curve->points[i]);
        cairo_line_to(canvas->cr, pixels[i].x, pixels[i].y);
    }
    cairo_set_line_width(canvas->cr, 1.5);
    cairo_stroke(canvas->cr);
    for (int i = 0; i <= LAST; i++)
        kw_canvas_dot(canvas, pixels[i].x, pixels[i].y, 2.5);
    if (tolerance > 0) {
        const KwVec ring = pixel_of(field, curve, fewest, tolerance, points);
        kw_canvas_worst(canvas, ring.x, ring.y);
    }
}
