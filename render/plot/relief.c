#include "render/plot/relief.h"

#include "render/plot/field.h"

// Pixels of the image to one of the canvas.
static const double FINENESS = 1.5;

// Radians of the stripes for a unit of the normal's y, and how quickly one turns into the next.
static const double STRIPES = 64;
static const double CRISPNESS = 5;

typedef struct {
    const KwGraph *graph;
    const KwDrawable *shape;
    const KwRamp *ramp; // NULL for stripes
    cairo_surface_t *image;
} Relief;

static KwVec pixel_of(const KwGraph *graph, const KwDrawable *shape, const float position[3]) {
    const KwVec point = kw_drawable_to_model(shape, position);
    return kw_graph_pixel(graph, point.x, point.y);
}

static guint32 colour_of(const KwRamp *ramp, double value) {
    const guint32 grey = (guint32)(140 + 105 * CLAMP(CRISPNESS * sin(STRIPES * value), -1, 1));
    return 0xFF000000 | (ramp ? kw_ramp_pixel(ramp, value) : grey * 0x010101);
}

// Each corner is a pixel of the image, with the value there as its z.
static void fill_triangle(const Relief *relief, const KwVec corners[3]) {
    const KwBox box =
        kw_box_with(kw_box_with(kw_box_with(KW_BOX_EMPTY, corners[0]), corners[1]), corners[2]);
    const KwVec b = kw_vec_sub(corners[1], corners[0]);
    const KwVec c = kw_vec_sub(corners[2], corners[0]);
    const double area = b.x * c.y - b.y * c.x;
    const int right = (int)fmin(box.high.x, cairo_image_surface_get_width(relief->image) - 1);
    const int bottom = (int)fmin(box.high.y, cairo_image_surface_get_height(relief->image) - 1);
    for (int y = (int)fmax(box.low.y, 0); y <= bottom; y++) {
        guint32 *row =
            (guint32 *)(gpointer)(cairo_image_surface_get_data(relief->image) +
                                  (size_t)y * cairo_image_surface_get_stride(relief->image));
        for (int x = (int)fmax(box.low.x, 0); x <= right; x++) {
            const KwVec to = kw_vec_sub((KwVec){x + 0.5, y + 0.5, 0}, corners[0]);
            const double s = (to.x * c.y - to.y * c.x) / area;
            const double t = (b.x * to.y - b.y * to.x) / area;
            if (s >= -1e-4 && t >= -1e-4 && s + t <= 1 + 1e-4)
                row[x] = colour_of(relief->ramp, corners[0].z + s * b.z + t * c.z);
        }
    }
}

static void fill_triangles(const Relief *relief) {
    const KwDrawable *shape = relief->shape;
    const KwVec origin = {relief->graph->rect.x, relief->graph->rect.y, 0};
    KwVec corners[3];
    for (guint i = 0; i < shape->triangles->len; i++) {
        const KwVertex *vertex =
            &g_array_index(shape->vertices, KwVertex, g_array_index(shape->triangles, guint32, i));
        corners[i % 3] = kw_vec_scale(
            kw_vec_sub(pixel_of(relief->graph, shape, vertex->position), origin), FINENESS);
        corners[i % 3].z =
            relief->ramp ? vertex->errors[KW_ERROR_DISTANCE] * shape->size : vertex->normal[1];
        if (i % 3 == 2)
            fill_triangle(relief, corners);
    }
    cairo_surface_mark_dirty(relief->image);
}

static void draw_layer(const KwCanvas *canvas, const Relief *relief, KwLayer layer, KwPen pen) {
    const GArray *strokes = relief->shape->layers[layer];
    for (guint i = 0; i < strokes->len; i++) {
        const KwStroke *stroke = &g_array_index(strokes, KwStroke, i);
        const float end[] = {stroke->from[0] + stroke->along[0], stroke->from[1] + stroke->along[1],
                             0};
        const KwVec from = pixel_of(relief->graph, relief->shape, stroke->from);
        const KwVec to = pixel_of(relief->graph, relief->shape, end);
        cairo_move_to(canvas->cr, from.x, from.y);
        cairo_line_to(canvas->cr, to.x, to.y);
    }
    cairo_set_line_cap(canvas->cr, CAIRO_LINE_CAP_ROUND);
    kw_pen_stroke(canvas, pen);
}

void kw_relief_draw(const KwCanvas *canvas, const KwGraph *graph, const KwDrawable *shape,
                    double peak) {
    const KwRect rect = graph->rect;
    const KwRamp ramp = kw_field_ramp(&(KwColouring){.kind = KW_ERROR_DISTANCE, .peak = peak});
    const Relief relief = {graph, shape, peak > 0 ? &ramp : NULL,
                           cairo_image_surface_create(CAIRO_FORMAT_ARGB32,
                                                      MAX((int)(FINENESS * rect.width), 1),
                                                      MAX((int)(FINENESS * rect.height), 1))};
    fill_triangles(&relief);
    cairo_t *cr = canvas->cr;
    cairo_save(cr);
    kw_canvas_clip(canvas, rect);
    cairo_save(cr);
    cairo_translate(cr, rect.x, rect.y);
    cairo_scale(cr, 1 / FINENESS, 1 / FINENESS);
    kw_field_use_image(cr, relief.image, 0);
    cairo_paint(cr);
    cairo_restore(cr);
    cairo_surface_destroy(relief.image);
    const KwTheme *theme = canvas->theme;
    draw_layer(
        canvas, &relief, KW_LAYER_KNOT_LINES,
        (KwPen){kw_colour_faded(peak > 0 ? theme->edge : theme->accent, 0.5), 0.8, KW_SOLID});
    draw_layer(canvas, &relief, KW_LAYER_EDGES, (KwPen){theme->ink, 1.5, KW_SOLID});
    draw_layer(canvas, &relief, KW_LAYER_STARS, (KwPen){theme->star, 6, KW_SOLID});
    cairo_restore(cr);
}
