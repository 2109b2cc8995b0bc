#include "render/plot/strip.h"

#include "core/base/language.h"
#include "core/base/number.h"
#include "core/basis/blossom.h"
#include "core/basis/knots-internal.h"

// In pixels.
static const double DOT_PITCH = 4.5;
static const double LABEL_GAP = 20;
static const double CROWDED = 3; // elements narrower than this are not drawn one by one
static const double STEP = 2;    // between samples of a function

enum {
    MOST_DOTS = 4
};

// The whole periods by which the knots must be shifted to cover the axis; just 0 unless periodic.
static int shifts_of(const KwKnots *knots, double shifts[3]) {
    const double period = kw_knots_end(knots) - kw_knots_start(knots);
    shifts[0] = 0;
    shifts[1] = -period;
    shifts[2] = period;
    return kw_knots_is_periodic(knots) ? 3 : 1;
}

// The elements in view, as a half-open range.
static void elements_in_view(const KwAxis *axis, const KwKnots *knots, double shift, int range[2]) {
    const bool seen =
        axis->to - shift > kw_knots_start(knots) && axis->from - shift < kw_knots_end(knots);
    range[0] = kw_knots_find(knots, axis->from - shift);
    range[1] = seen ? kw_knots_find(knots, axis->to - shift) + 1 : range[0];
}

static void line_to(const KwCanvas *canvas, const KwAxis *axis, double along, double across) {
    const KwVec point = kw_axis_point(axis, along, across);
    cairo_line_to(canvas->cr, point.x, point.y);
}

// Traces the part of `function` that is in view. Returns false if there is none.
static bool trace(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots, int function,
                  double shift, double ends[2]) {
    const int p = kw_knots_degree(knots);
    const int last = MIN(function + p, kw_knots_function_count(knots) - 1);
    const double *given = kw_knots_values(knots, NULL);
    bool begun = false;
    for (int span = MAX(function, p); span <= last; span++) {
        const double from = fmax(given[span], axis->from - shift);
        const double to = fmin(given[span + 1], axis->to - shift);
        const int steps =
            (int)ceil(fabs(kw_axis_pixel(axis, to) - kw_axis_pixel(axis, from)) / STEP);
        for (int i = 0; from < to && i <= steps; i++) {
            const double t = from + (to - from) * i / MAX(steps, 1);
            double values[KW_MAX_ORDER];
            kw_knots_derivative(knots, span, t, 0, values);
            ends[1] = kw_axis_pixel(axis, t + shift);
            ends[0] = begun ? ends[0] : ends[1];
            begun = true;
            line_to(canvas, axis, ends[1], axis->base + axis->height * values[function + p - span]);
        }
    }
    return begun;
}

typedef enum {
    FAINT,
    PLAIN,
    STRONG
} Weight;

static void draw_function(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                          int function, double shift, KwColour colour, Weight weight) {
    cairo_t *cr = canvas->cr;
    double ends[2];
    cairo_new_path(cr);
    if (!trace(canvas, axis, knots, function, shift, ends))
        return;
    kw_canvas_colour(canvas, kw_colour_faded(colour, weight == FAINT ? 0.45 : 1));
    cairo_set_line_width(cr, weight == STRONG ? 2.5 : 1.4);
    cairo_stroke_preserve(cr);
    line_to(canvas, axis, ends[1], axis->base);
    line_to(canvas, axis, ends[0], axis->base);
    kw_canvas_colour(canvas, kw_colour_faded(colour, weight == STRONG ? 0.4 : 0.07));
    cairo_fill(cr);
}

void kw_strip_draw_function(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                            int function, KwColour colour) {
    draw_function(canvas, axis, knots, function, 0, colour, STRONG);
}

// The wrapped functions of a periodic basis have the control points of the first.
static int point_of(const KwKnots *knots, int function) {
    const int cycle = kw_knots_function_count(knots) - kw_knots_degree(knots);
    return kw_knots_is_periodic(knots) ? function % cycle : function;
}

static Weight weight_of(const KwKnots *knots, int function, int emphasised) {
    if (emphasised < 0)
        return PLAIN;
    return point_of(knots, function) == point_of(knots, emphasised) ? STRONG : FAINT;
}

void kw_strip_draw_basis(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                         int emphasised) {
    double shifts[3];
    for (int s = shifts_of(knots, shifts) - 1; s >= 0; s--) {
        int range[2];
        elements_in_view(axis, knots, shifts[s], range);
        if ((range[1] - range[0]) * CROWDED > fabs(axis->end - axis->start)) {
            const KwRect band = kw_axis_band(axis, axis->base, axis->base + axis->height, 0);
            kw_canvas_ink(canvas, 0.08);
            cairo_rectangle(canvas->cr, band.x, band.y, band.width, band.height);
            cairo_fill(canvas->cr);
            kw_canvas_ink(canvas, 0.65);
            kw_canvas_text(canvas,
                           axis->upright ? _("Zoom\nin")
                                         : _("Scroll to zoom in on the basis functions"),
                           band.x + band.width / 2, band.y + band.height / 2, 0.5, 0.5);
            return;
        }
        for (int function = kw_knots_span(knots, range[0]) - kw_knots_degree(knots);
             range[0] < range[1] && function <= kw_knots_span(knots, range[1] - 1); function++)
            draw_function(canvas, axis, knots, function, shifts[s],
                          kw_colour_of_function(point_of(knots, function)),
                          weight_of(knots, function, emphasised));
    }
}

typedef struct {
    double value, pixel;
    int multiplicity;
} Mark;

static int compare_marks(gconstpointer a, gconstpointer b) {
    const double difference = ((const Mark *)a)->value - ((const Mark *)b)->value;
    return (difference > 0) - (difference < 0);
}

// The knots in view, ascending, with at most one to a pixel.
static GArray *marks_of(const KwAxis *axis, const KwKnots *knots) {
    GArray *marks = g_array_new(false, false, sizeof(Mark));
    double shifts[3];
    for (int s = shifts_of(knots, shifts) - 1; s >= 0; s--) {
        int range[2];
        elements_in_view(axis, knots, shifts[s], range);
        double last = NAN;
        for (int i = range[0]; i <= range[1]; i++) {
            const double value = kw_knots_border(knots, i) + shifts[s];
            const double pixel = floor(kw_axis_pixel(axis, value)) + 0.5;
            if (value < axis->from || value > axis->to ||
                (pixel == last && i < kw_knots_element_count(knots)))
                continue;
            // The end of the domain keeps its mark, and so its label.
            g_array_set_size(marks, marks->len - (pixel == last));
            last = pixel;
            const int index = i < kw_knots_element_count(knots) ? kw_knots_span(knots, i)
                                                                : kw_knots_function_count(knots);
            Mark mark = {value, pixel, kw_knots_multiplicity(knots, index)};
            g_array_append_val(marks, mark);
        }
    }
    g_array_sort(marks, compare_marks);
    return marks;
}

static bool has_knot(const KwKnots *knots, double value) {
    const double slack = 1e-13 * (kw_knots_end(knots) - kw_knots_start(knots));
    value = kw_knots_confine(knots, value);
    const int element = kw_knots_find(knots, value);
    return value - kw_knots_border(knots, element) <= slack ||
           kw_knots_border(knots, element + 1) - value <= slack;
}

// Across the axis, `depth` pixels out into the ruler.
static double into_ruler(const KwAxis *axis, double depth) {
    return axis->base - copysign(depth, axis->height);
}

static void draw_line(const KwCanvas *canvas, const KwAxis *axis, double along, double near,
                      double far, double width) {
    cairo_new_path(canvas->cr);
    line_to(canvas, axis, along, near);
    line_to(canvas, axis, along, far);
    cairo_set_line_width(canvas->cr, width);
    cairo_stroke(canvas->cr);
}

// With enough digits to tell apart values that are some pixels apart.
static KwRect place_label(const KwCanvas *canvas, const KwAxis *axis, double t, int multiplicity) {
    const double slack = 0.3 * (axis->to - axis->from) / fabs(axis->end - axis->start);
    const KwNumberText plain = kw_number_rounded(t, 4);
    const bool enough = fabs(g_ascii_strtod(plain.text, NULL) - t) <= slack;
    g_autoptr(GString) text =
        g_string_new(enough ? plain.text : kw_number(kw_number_simplest(t, slack)).text);
    if (multiplicity > MOST_DOTS)
        g_string_append_printf(text, " ×%d", multiplicity);
    const KwVec point =
        kw_axis_point(axis, kw_axis_pixel(axis, t),
                      into_ruler(axis, (axis->upright ? 5 : 3) + MOST_DOTS * DOT_PITCH));
    KwRect box = kw_canvas_place_text(canvas, text->str, point.x, point.y, axis->upright ? 1 : 0.5,
                                      axis->upright ? 0.5 : 0.1);
    box.x = fmax(axis->upright ? box.x : fmin(box.x, axis->end + 14 - box.width), 2);
    return box;
}

static bool touch(KwRect a, KwRect b) {
    return a.x < b.x + b.width + LABEL_GAP && b.x < a.x + a.width + LABEL_GAP &&
           a.y < b.y + b.height + 1 && b.y < a.y + a.height + 1;
}

// The last label goes first, so that both ends have theirs.
static void draw_labels(const KwCanvas *canvas, const KwAxis *axis, const GArray *marks) {
    KwRect taken[2] = {{-1e6, -1e6, 0, 0}, {-1e6, -1e6, 0, 0}};
    kw_canvas_ink(canvas, 0.75);
    for (guint i = 0; i < marks->len; i++) {
        const Mark *mark = &g_array_index(marks, Mark, (i + marks->len - 1) % marks->len);
        // Setting text is slow, and most marks are too near the last label to have one.
        const KwVec foot =
            kw_axis_point(axis, mark->pixel, axis->upright ? taken[1].x : taken[1].y);
        if (touch((KwRect){foot.x, foot.y, 0, 0}, taken[1]))
            continue;
        const KwRect box = place_label(canvas, axis, mark->value, mark->multiplicity);
        if (!touch(box, taken[0]) && !touch(box, taken[1])) {
            kw_canvas_show_text(canvas, box);
            taken[i > 0] = box;
        }
    }
}

static void draw_removed(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                         const KwKnots *original) {
    g_autoptr(GArray) marks = marks_of(axis, original);
    if (marks->len * CROWDED > fabs(axis->end - axis->start))
        return;
    kw_canvas_ink(canvas, 0.4);
    cairo_set_line_width(canvas->cr, 1);
    for (guint i = 0; i < marks->len; i++) {
        const Mark *mark = &g_array_index(marks, Mark, i);
        const KwVec point = kw_axis_point(axis, mark->pixel, into_ruler(axis, DOT_PITCH));
        cairo_new_path(canvas->cr);
        cairo_arc(canvas->cr, point.x, point.y, 1.7, 0, 2 * G_PI);
        if (!has_knot(knots, mark->value))
            cairo_stroke(canvas->cr);
    }
}

void kw_strip_draw_knots(const KwCanvas *canvas, const KwAxis *axis, const KwKnots *knots,
                         const KwKnots *original, double map_from) {
    g_autoptr(GArray) marks = marks_of(axis, knots);
    const double room = CLAMP(fabs(axis->end - axis->start) / (marks->len + 1) / 12, 0.15, 1);
    const KwVec foot = kw_axis_point(axis, axis->start, axis->base + 0.5);
    kw_canvas_ink(canvas, 0.45);
    cairo_move_to(canvas->cr, foot.x, foot.y);
    line_to(canvas, axis, axis->end, axis->base + 0.5);
    cairo_set_line_width(canvas->cr, 1);
    cairo_stroke(canvas->cr);
    draw_removed(canvas, axis, knots, original);

    for (guint i = 0; i < marks->len; i++) {
        const Mark *mark = &g_array_index(marks, Mark, i);
        const double weight = mark->multiplicity > 1 ? 0.8 : 0.5;
        kw_canvas_ink(canvas, 0.35 * weight * room);
        draw_line(canvas, axis, mark->pixel, axis->base, map_from, 1);
        kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->edge, weight * room));
        draw_line(canvas, axis, mark->pixel, map_from, axis->reach, 1);

        const bool added = !has_knot(original, mark->value);
        kw_canvas_colour(canvas, added ? canvas->theme->adding : canvas->theme->ink);
        for (int k = 1; k <= MIN(mark->multiplicity, MOST_DOTS); k++) {
            const KwVec point = kw_axis_point(axis, mark->pixel, into_ruler(axis, k * DOT_PITCH));
            kw_canvas_dot(canvas, point.x, point.y, 1 + room);
        }
    }
    draw_labels(canvas, axis, marks);
}

void kw_strip_draw_cursor(const KwCanvas *canvas, const KwAxis *axis, double t, KwColour colour,
                          double width) {
    if (t < axis->from || t > axis->to)
        return;
    const double pixel = floor(kw_axis_pixel(axis, t)) + 0.5;
    const double foot = into_ruler(axis, 2 + MOST_DOTS * DOT_PITCH);
    if (width > 1) {
        cairo_set_source_rgba(canvas->cr, 1, 1, 1, 0.8);
        draw_line(canvas, axis, pixel, axis->base, axis->reach, width + 2);
    }
    kw_canvas_colour(canvas, colour);
    draw_line(canvas, axis, pixel, foot, axis->reach, width);

    const KwRect box = place_label(canvas, axis, t, 1);
    cairo_set_line_join(canvas->cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_width(canvas->cr, 6);
    cairo_rectangle(canvas->cr, box.x - 1, box.y + 3, box.width + 2, box.height - 6);
    cairo_fill_preserve(canvas->cr);
    cairo_stroke(canvas->cr);
    cairo_set_source_rgb(canvas->cr, 1, 1, 1);
    kw_canvas_show_text(canvas, box);
}
