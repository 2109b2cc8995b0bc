#include "render/plot/field.h"

#include "core/base/number.h"
#include "core/basis/knots-internal.h"
#include "render/scene/elements.h"
#include "render/scene/scale.h"

// The most samples of a map.
enum {
    MAP_COLUMNS = 240,
    MAP_ROWS = 96
};

KwColouring kw_colouring_of(const KwScene *scene, const KwObject *object,
                            const KwDisplay *display) {
    const KwItem *item = kw_scene_find(scene, object->id);
    const KwScale scale = kw_scene_scale(scene, display);
    if (!item)
        return (KwColouring){
            object, NULL, scale.ramp, object->deviation.max, scale.units, kw_own_metric(object)};
    return (KwColouring){item->measured, item->shapes[KW_RESULT]->finding,
                         scale.ramp,     scale.peak,
                         scale.units,    item->metric};
}

// `count` parameters in the middles of equal parts of the axis.
static double *spread(const KwAxis *axis, int count) {
    double *at = g_new(double, count);
    for (int i = 0; i < count; i++)
        at[i] =
            kw_axis_parameter(axis, axis->start + (axis->end - axis->start) * (i + 0.5) / count);
    return at;
}

KwSampling kw_field_sample(const KwColouring *colouring, const KwLattice *lattice) {
    const KwObject *object = colouring->object;
    if (kw_colouring_is_by_shape(colouring)) {
        KwSampling sampling = {.count = lattice->count[0] * MAX(lattice->count[1], 1)};
        g_autoptr(KwCounterpart) original =
            kw_counterpart_new((KwShape){object->original, object->trims}, false);
        kw_counterpart_colour(original, (KwShape){object->result, kw_object_trims(object)}, lattice,
                              &sampling);
        return sampling;
    }
    const KwSpline *original = colouring->finding ? NULL : object->original;
    KwSampling sampling = kw_space_umesh(kw_spline_space(object->result))
                              ? kw_elements_sample(object->result, original, lattice)
                              : kw_sampling_take(object->result, original, lattice, 2, true);
    if (colouring->finding)
        kw_finding_colour(colouring->finding, lattice, &sampling);
    return sampling;
}

const double *kw_colouring_worst(const KwColouring *colouring, double *error) {
    if (colouring->finding)
        return kw_finding_worst(colouring->finding, error);
    *error = colouring->object->deviation.max;
    return colouring->object->deviation.at;
}

// The pixel of the worst point along `direction`, or NaN where it is out of view.
static double worst_pixel(const KwChart *chart, const KwColouring *colouring, int direction) {
    const double *at = kw_colouring_worst(colouring, &(double){0});
    if (!at)
        return NAN;
    const KwAxis *axis = &chart->axes[direction];
    const KwKnots *knots = kw_space_knots(kw_spline_space(colouring->object->result), direction);
    double t = at[direction];
    if (kw_knots_is_periodic(knots) && t > axis->to)
        t -= kw_knots_end(knots) - kw_knots_start(knots);
    return t >= axis->from && t <= axis->to ? kw_axis_pixel(axis, t) : NAN;
}

static void label_level(const KwCanvas *canvas, KwRect field, double y, double value) {
    kw_canvas_ink(canvas, 0.15);
    cairo_rectangle(canvas->cr, field.x, floor(y), field.width, 1);
    cairo_fill(canvas->cr);
    kw_canvas_ink(canvas, 0.75);
    kw_canvas_text(canvas, kw_number_rounded(value, 2).text, field.x - 9, y, 1, 0.5);
}

static void fill_with_ramp(const KwCanvas *canvas, KwErrorKind kind, double zero, double full) {
    enum {
        STOPS = 32
    };
    cairo_pattern_t *ramp = cairo_pattern_create_linear(0, 2 * zero - full, 0, full);
    for (int i = 0; i <= STOPS; i++) {
        const KwColour colour = kw_colour_of_error(kind, 2.0 * i / STOPS - 1);
        cairo_pattern_add_color_stop_rgb(ramp, (double)i / STOPS, colour.red, colour.green,
                                         colour.blue);
    }
    cairo_set_source(canvas->cr, ramp);
    cairo_fill(canvas->cr);
    cairo_pattern_destroy(ramp);
}

void kw_field_draw_graph(const KwCanvas *canvas, const KwChart *chart,
                         const KwColouring *colouring) {
    const KwErrorKind kind = colouring->kind;
    cairo_t *cr = canvas->cr;
    const KwRect field = chart->field;
    const bool has_sign = kind == KW_ERROR_NORMAL;
    const double zero = field.y + (has_sign ? field.height / 2 : field.height - 2);
    double top = colouring->peak;
    kw_colouring_worst(colouring, &top);
    top = fmax(top, G_MINFLOAT);
    const double scale = (field.y + 2 - zero) / top;
    label_level(canvas, field, zero, 0);
    label_level(canvas, field, zero + top * scale, top);
    if (has_sign)
        label_level(canvas, field, zero - top * scale, -top);

    const int count = (int)field.width;
    g_autofree double *at = spread(&chart->axes[0], count);
    g_auto(KwSampling) samples = kw_field_sample(colouring, &(KwLattice){{at}, {count}});
    for (int i = 0; i < count; i++)
        cairo_line_to(cr, field.x + i + 0.5, zero + samples.errors[kind][i] * scale);
    kw_canvas_ink(canvas, 0.7);
    cairo_set_line_width(cr, 2);
    cairo_stroke_preserve(cr);
    cairo_line_to(cr, field.x + field.width, zero);
    cairo_line_to(cr, field.x, zero);
    fill_with_ramp(canvas, kind, zero, zero + colouring->peak * scale);

    if (colouring->units && !colouring->finding) {
        kw_canvas_ink(canvas, 0.75);
        kw_canvas_text(canvas, colouring->units, field.x - 9, zero + top * scale + 14, 1, 0.5);
    }

    const double x = worst_pixel(chart, colouring, 0);
    if (isnan(x))
        return;
    g_auto(KwSampling) worst = kw_field_sample(
        colouring, &(KwLattice){{kw_colouring_worst(colouring, &(double){0})}, {1}});
    kw_canvas_worst(canvas, x, zero + worst.errors[kind][0] * scale);
}

KwRamp kw_field_ramp(const KwColouring *colouring) {
    KwRamp ramp = {.peak = colouring->peak};
    for (int i = 0; i <= 2 * KW_RAMP_STEPS; i++) {
        guint8 bytes[4];
        kw_colour_to_bytes(kw_colour_of_error(colouring->kind, (double)i / KW_RAMP_STEPS - 1),
                           bytes);
        ramp.pixels[i] = (guint32)bytes[0] << 16 | (guint32)bytes[1] << 8 | bytes[2];
    }
    return ramp;
}

cairo_surface_t *kw_field_image(const KwRamp *ramp, const double *errors, int columns, int rows,
                                size_t stride) {
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, columns, rows);
    for (int j = 0; j < rows; j++) {
        guint32 *row =
            (guint32 *)(gpointer)(cairo_image_surface_get_data(image) +
                                  (rows - 1 - j) * cairo_image_surface_get_stride(image));
        for (int i = 0; i < columns; i++)
            row[i] = kw_ramp_pixel(ramp, errors[j * stride + i]);
    }
    cairo_surface_mark_dirty(image);
    return image;
}

void kw_field_use_image(cairo_t *cr, cairo_surface_t *image, double origin) {
    cairo_set_source_surface(cr, image, origin, origin);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
}

void kw_field_draw_map(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring) {
    const KwErrorKind kind = colouring->kind;
    cairo_t *cr = canvas->cr;
    const KwRect field = chart->field;
    const int stride = kw_colouring_is_by_shape(colouring) ? 2 : 1;
    const int columns = CLAMP((int)field.width / 2, stride, MAP_COLUMNS) / stride;
    const int rows = CLAMP((int)field.height / 2, stride, MAP_ROWS) / stride;
    g_autofree double *u = spread(&chart->axes[0], columns);
    g_autofree double *v = spread(&chart->axes[1], rows);
    const KwLattice lattice = {{u, v, &colouring->object->deviation.at[2]}, {columns, rows, 1}};
    g_auto(KwSampling) samples = kw_field_sample(colouring, &lattice);

    const KwRamp ramp = kw_field_ramp(colouring);
    cairo_surface_t *image = kw_field_image(&ramp, samples.errors[kind], columns, rows, columns);
    cairo_save(cr);
    kw_canvas_clip(canvas, field);
    cairo_translate(cr, field.x, field.y);
    cairo_scale(cr, field.width / columns, field.height / rows);
    kw_field_use_image(cr, image, 0);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);

    const double x = worst_pixel(chart, colouring, 0);
    const double y = worst_pixel(chart, colouring, 1);
    if (!isnan(x) && !isnan(y))
        kw_canvas_worst(canvas, x, y);
}

void kw_field_draw_trims(const KwCanvas *canvas, const KwChart *chart, const KwTrims *trims) {
    cairo_t *cr = canvas->cr;
    int count = 0;
    const KwLoop *loops = kw_trims_loops(trims, &count);
    cairo_save(cr);
    kw_canvas_clip(canvas, chart->field);
    cairo_rectangle(cr, chart->field.x - 2, chart->field.y - 2, chart->field.width + 4,
                    chart->field.height + 4);
    for (int i = 0; i < count; i++) {
        cairo_new_sub_path(cr);
        for (const KwUv *at = loops[i].points; at < loops[i].points + loops[i].count; at++)
            cairo_line_to(cr, kw_chart_crisp(kw_axis_pixel(&chart->axes[0], at->u)),
                          kw_chart_crisp(kw_axis_pixel(&chart->axes[1], at->v)));
    }
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->paper, 0.8));
    cairo_fill_preserve(cr);
    kw_canvas_ink(canvas, 0.9);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
    cairo_restore(cr);
}
