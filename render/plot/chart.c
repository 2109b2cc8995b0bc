#include "render/plot/chart.h"

enum {
    MARGIN = 18,
    TOP = 12,
    GAP = 6
};

// The least fraction of a domain that can fill the view.
static const double DEEPEST_ZOOM = 1e-11;

static void set_range(KwAxis *axis, const KwKnots *knots, double from, double to) {
    const double start = kw_knots_start(knots);
    const double end = kw_knots_end(knots);
    axis->from = start + from * (end - start);
    axis->to = fmax(end - (1 - to) * (end - start), nextafter(axis->from, INFINITY));
}

KwChart kw_chart_new(const KwSpace *space, const KwZoom *zoom, double width, double height) {
    KwChart chart = {.directions = kw_space_directions(space)};
    const double foot = height - KW_RULER_DEPTH;
    const double strip =
        round(chart.directions == 1 ? 0.55 * (foot - TOP) : CLAMP(0.17 * height, 24, 64));
    const double left = KW_UPRIGHT_RULER_DEPTH + (chart.directions == 1 ? 0 : strip + GAP);
    const double right =
        width - MARGIN - (chart.directions == 3 ? KW_UPRIGHT_RULER_DEPTH + MARGIN + strip : 0);
    const double bottom = fmax(foot - strip - GAP, TOP + 1);
    chart.field = (KwRect){left, TOP, fmax(right - left, 1), bottom - TOP};

    chart.axes[0] = (KwAxis){.start = left,
                             .end = left + chart.field.width,
                             .base = foot,
                             .height = -strip,
                             .reach = TOP};
    chart.axes[1] = (KwAxis){.start = bottom,
                             .end = TOP,
                             .upright = true,
                             .base = KW_UPRIGHT_RULER_DEPTH,
                             .height = strip,
                             .reach = right};
    chart.axes[2] = chart.axes[1];
    chart.axes[2].base = width - MARGIN - strip;
    chart.axes[2].reach = width - MARGIN;
    for (int d = 0; d < chart.directions; d++)
        set_range(&chart.axes[d], kw_space_knots(space, d), zoom->from[d], zoom->to[d]);
    return chart;
}

double kw_axis_pixel(const KwAxis *axis, double t) {
    return axis->start + (t - axis->from) / (axis->to - axis->from) * (axis->end - axis->start);
}

double kw_axis_parameter(const KwAxis *axis, double pixel) {
    return axis->from + (pixel - axis->start) / (axis->end - axis->start) * (axis->to - axis->from);
}

KwVec kw_axis_point(const KwAxis *axis, double along, double across) {
    return axis->upright ? (KwVec){across, along, 0} : (KwVec){along, across, 0};
}

KwRect kw_axis_band(const KwAxis *axis, double near, double far, double margin) {
    const KwVec low = kw_axis_point(axis, fmin(axis->start, axis->end) - margin, fmin(near, far));
    const KwVec high = kw_axis_point(axis, fmax(axis->start, axis->end) + margin, fmax(near, far));
    return (KwRect){low.x, low.y, high.x - low.x, high.y - low.y};
}

static bool is_on_axis(const KwAxis *axis, double x, double y) {
    const double outside = axis->base + (axis->upright ? -KW_UPRIGHT_RULER_DEPTH : KW_RULER_DEPTH);
    return kw_rect_holds(kw_axis_band(axis, outside, axis->reach, GAP / 2.0), x, y);
}

bool kw_chart_hit(const KwChart *chart, double x, double y, bool anywhere, const double *fallback,
                  KwHit *hit) {
    bool any = false;
    for (int d = 0; d < chart->directions; d++) {
        const KwAxis *axis = &chart->axes[d];
        const bool on = anywhere || is_on_axis(axis, x, y);
        const double t = kw_axis_parameter(axis, axis->upright ? y : x);
        hit->at[d] = on ? CLAMP(t, axis->from, axis->to) : fallback[d];
        hit->pixels[d] = on ? fabs(axis->end - axis->start) / (axis->to - axis->from) : 0;
        any |= on;
    }
    return any;
}

static void set_window(KwZoom *zoom, int direction, double from, double length) {
    zoom->from[direction] = CLAMP(from, 0, 1 - length);
    zoom->to[direction] = fmin(zoom->from[direction] + length, 1);
}

void kw_chart_zoom(const KwChart *chart, double x, double y, double factor, KwZoom *zoom) {
    for (int d = 0; d < chart->directions; d++) {
        const KwAxis *axis = &chart->axes[d];
        if (!is_on_axis(axis, x, y))
            continue;
        const double share = ((axis->upright ? y : x) - axis->start) / (axis->end - axis->start);
        const double old = zoom->to[d] - zoom->from[d];
        const double length = CLAMP(old / factor, DEEPEST_ZOOM, 1);
        set_window(zoom, d, zoom->from[d] + share * (old - length), length);
    }
}

void kw_chart_pan(const KwChart *chart, double x, double y, double dx, double dy, KwZoom *zoom) {
    for (int d = 0; d < chart->directions; d++) {
        const KwAxis *axis = &chart->axes[d];
        const double length = zoom->to[d] - zoom->from[d];
        const double shift = (axis->upright ? dy : dx) / (axis->end - axis->start);
        if (is_on_axis(axis, x, y))
            set_window(zoom, d, zoom->from[d] - shift * length, length);
    }
}
