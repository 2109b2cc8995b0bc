#include "render/plot/chart.h"

#include "core/spline/space-internal.h"

enum {
    MARGIN = 18,
    TOP = 12,
    GAP = 8,
    THIN_STRIP = 22
};

// The least fraction of a domain that can fill the view.
static const double DEEPEST_ZOOM = 1e-11;

static int last_line(const KwAxis *axis) {
    return kw_knots_function_count(axis->lines) + kw_knots_degree(axis->lines);
}

// The index line at or before a coordinate.
static int line_before(const KwAxis *axis, double coordinate) {
    return (int)CLAMP(floor(coordinate), 0, last_line(axis) - 1);
}

static double parameter_of(const KwAxis *axis, double coordinate) {
    if (!axis->lines)
        return coordinate;
    const int line = line_before(axis, coordinate);
    const double *values = kw_knots_values(axis->lines, NULL) + line;
    return values[0] + (coordinate - line) * (values[1] - values[0]);
}

static void set_range(KwAxis *axis, const KwKnots *knots, double from, double to) {
    const double start = axis->lines ? 0 : kw_knots_start(knots);
    const double end = axis->lines ? last_line(axis) : kw_knots_end(knots);
    axis->low = start + from * (end - start);
    axis->high = fmax(end - (1 - to) * (end - start), nextafter(axis->low, INFINITY));
    axis->from = parameter_of(axis, axis->low);
    axis->to = parameter_of(axis, axis->high);
}

static double strip_height(const KwSpace *space, double height) {
    if (kw_space_directions(space) == 1)
        return 0.55 * (height - KW_RULER_DEPTH - TOP);
    return kw_space_tmesh_basis(space) ? THIN_STRIP : CLAMP(0.17 * height, THIN_STRIP, 64);
}

KwChart kw_chart_new(const KwSpace *space, bool index_space, const KwZoom *zoom, double width,
                     double height) {
    KwChart chart = {.directions = kw_space_directions(space)};
    if (kw_space_umesh(space))
        return (KwChart){.field = {0, 0, fmax(width, 1), fmax(height - KW_KEY_DEPTH, 1)},
                         .mesh = kw_space_umesh(space),
                         .focus = kw_focus_first(kw_space_umesh(space))};
    const double foot = height - KW_RULER_DEPTH;
    const double strip = round(strip_height(space, height));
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
    for (int d = 0; d < chart.directions; d++) {
        chart.axes[d].lines =
            index_space && kw_space_tmesh_basis(space) ? kw_space_knots(space, d) : NULL;
        set_range(&chart.axes[d], kw_space_knots(space, d), zoom->from[d], zoom->to[d]);
    }
    return chart;
}

bool kw_axis_lines_at(const KwAxis *axis, double t, int range[2]) {
    if (!axis->lines)
        return false;
    const int span = t < kw_knots_end(axis->lines)
                         ? kw_knots_span(axis->lines, kw_knots_find(axis->lines, t))
                         : last_line(axis);
    range[0] = span + 1 - kw_knots_multiplicity(axis->lines, span);
    range[1] = span;
    return kw_knots_values(axis->lines, NULL)[span] == t;
}

double kw_axis_line_pixel(const KwAxis *axis, double index) {
    return axis->start + (index - axis->low) / (axis->high - axis->low) * (axis->end - axis->start);
}

// In index space a repeated knot is the middle of its lines, and an end is the innermost of its
// own.
double kw_axis_pixel(const KwAxis *axis, double t) {
    int range[2];
    if (!axis->lines)
        return kw_axis_line_pixel(axis, t);
    t = kw_knots_confine(axis->lines, t);
    if (!kw_axis_lines_at(axis, t, range)) {
        const double *values = kw_knots_values(axis->lines, NULL) + range[1];
        return kw_axis_line_pixel(axis, range[1] + (t - values[0]) / (values[1] - values[0]));
    }
    return kw_axis_line_pixel(axis, CLAMP((range[0] + range[1]) / 2.0, kw_knots_degree(axis->lines),
                                          kw_knots_function_count(axis->lines)));
}

static double coordinate_at(const KwAxis *axis, double pixel) {
    return axis->low + (pixel - axis->start) / (axis->end - axis->start) * (axis->high - axis->low);
}

double kw_axis_parameter(const KwAxis *axis, double pixel) {
    return parameter_of(axis, coordinate_at(axis, pixel));
}

// Pixels per unit of the parameter. Between the repeats of a knot, as in the element after it.
static double density(const KwAxis *axis, double pixel) {
    const double scale = fabs(axis->end - axis->start) / (axis->high - axis->low);
    if (!axis->lines)
        return scale;
    const int element = kw_knots_find(axis->lines, kw_axis_parameter(axis, pixel));
    return scale /
           (kw_knots_border(axis->lines, element + 1) - kw_knots_border(axis->lines, element));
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
        hit->pixels[d] = on ? density(axis, axis->upright ? y : x) : 0;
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
