#include "render/plot/studies.h"

#include "core/base/language.h"
#include "core/base/number.h"

// The value below zero that gets the deepest blue.
static const double UNDERSHOOT = -0.02;

static KwPen pen_of(KwRival rival, KwColour colour) {
    static const KwDash dashes[KW_RIVALS] = {KW_SOLID, KW_DASHED, KW_DOTTED};
    return (KwPen){colour, rival == KW_RIVAL_L2 ? 1.2 : 1.8, dashes[rival]};
}

static void draw_degree(const KwCanvas *canvas, const KwGraph *graph, const KwStudyTable *table,
                        int d, double strength) {
    const KwColour colour = kw_colour_faded(kw_colour_of_function(d), strength);
    const KwStudyRow *rows = table->rows[d];
    int levels = 0;
    while (levels < table->levels && rows[levels].error[KW_RIVAL_BEZIER] > 0)
        levels++;
    for (int rival = 0; rival < KW_RIVALS; rival++) {
        for (int i = 0; i < levels; i++)
            kw_graph_trace(canvas, graph, rows[i].spans, rows[i].error[rival]);
        kw_pen_stroke(canvas, pen_of(rival, colour));
    }
    KwVec pixel = {0, 0, 0};
    kw_canvas_colour(canvas, colour);
    for (int i = 0; i < levels; i++) {
        pixel = kw_graph_pixel(graph, rows[i].spans, rows[i].error[KW_RIVAL_BEZIER]);
        kw_canvas_dot(canvas, pixel.x, pixel.y, 3);
    }
    if (levels < table->levels)
        return;
    g_autofree char *label = g_strdup_printf(
        _("degree %d\nslope %s"), rows[0].degree,
        kw_number_rounded(kw_study_order(table, d, levels - 1, KW_RIVAL_BEZIER), 3).text);
    kw_canvas_ink(canvas, 0.5 + strength / 2);
    kw_canvas_text(canvas, label, pixel.x + 10, pixel.y, 0, 0.5);
}

KwGraph kw_convergence_draw(const KwCanvas *canvas, KwRect rect, const KwStudyTable *table,
                            int emphasised) {
    static const char *const names[KW_RIVALS] = {N_("Bézier projection"), N_("Least squares"),
                                                 N_("Equal weights")};
    const bool sine = table->study == KW_STUDY_SINE;
    KwGraph graph = {kw_rect_within_axes(rect),
                     {4, sine ? 1e-14 : 1e-10},
                     {table->rows[0][table->levels - 1].spans, sine ? 1 : 10},
                     {true, true}};
    graph.rect.width -= 66;
    kw_graph_axes(canvas, &graph, (const double[]){2, 100},
                  sine ? _("L² error for sin 2πx") : _("L² error on the quarter cylinder"),
                  sine ? _("spans") : _("spans each way"));
    for (int d = 0; d < KW_STUDY_DEGREES; d++)
        draw_degree(canvas, &graph, table, d, emphasised < 0 || emphasised == d ? 1 : 0.4);
    for (int rival = 0; rival < KW_RIVALS; rival++)
        kw_canvas_key(canvas, pen_of(rival, canvas->theme->ink), _(names[rival]), graph.rect.x + 16,
                      graph.rect.y + graph.rect.height - 60 + 18 * rival);
    return graph;
}

// Every third line of the square's mesh, turned by `angle`.
static void draw_mesh(const KwCanvas *canvas, const KwGraph *graph, double angle, KwColour colour) {
    const double c = KW_CONE_HALF_SIDE * cos(angle);
    const double s = KW_CONE_HALF_SIDE * sin(angle);
    for (int i = 0; i <= KW_CONE_SPANS; i += 3) {
        const double t = 2.0 * i / KW_CONE_SPANS - 1;
        cairo_new_sub_path(canvas->cr);
        kw_graph_trace(canvas, graph, t * c + s, t * s - c);
        kw_graph_trace(canvas, graph, t * c - s, t * s + c);
        cairo_new_sub_path(canvas->cr);
        kw_graph_trace(canvas, graph, -c - t * s, -s + t * c);
        kw_graph_trace(canvas, graph, c - t * s, s + t * c);
    }
    kw_pen_stroke(canvas, (KwPen){colour, 0.7, KW_SOLID});
}

static void draw_map(const KwCanvas *canvas, KwRect rect, const KwRaster *raster) {
    const double half = KW_CONE_HALF_SIDE;
    const KwGraph graph = kw_graph_around(
        (KwRect){rect.x, rect.y + 22, rect.width, rect.height - 60},
        (const double[]){-1.27 * half, -1.27 * half}, (const double[]){1.27 * half, 1.27 * half});
    const KwVec corner = kw_graph_pixel(&graph, -half, half);
    const double side = kw_graph_pixel(&graph, half, half).x - corner.x;
    kw_canvas_heading(canvas, _("The hill, and the turned mesh that carries it"), rect.x, rect.y);
    kw_raster_draw(canvas, (KwRect){corner.x, corner.y, side, side}, raster, UNDERSHOOT, 1);
    draw_mesh(canvas, &graph, 0, kw_colour_faded(canvas->theme->edge, 0.2));
    draw_mesh(canvas, &graph, 2 * G_PI / KW_CONE_STEPS_PER_TURN,
              kw_colour_faded(canvas->theme->adding, 0.55));
    kw_graph_trace(canvas, &graph, -half, 0);
    kw_graph_trace(canvas, &graph, half, 0);
    kw_pen_stroke(canvas, (KwPen){canvas->theme->accent, 1.5, KW_SOLID});

    const double y = rect.y + rect.height - 24;
    const double next = kw_canvas_key(
        canvas, (KwPen){kw_colour_of_error(KW_ERROR_NORMAL, 1), 7, KW_SOLID}, "1", rect.x + 4, y);
    kw_canvas_key(canvas, (KwPen){kw_colour_of_error(KW_ERROR_NORMAL, -1), 7, KW_SOLID},
                  _("−0.02: dips are shown 50 times stronger"), next, y);
    kw_canvas_key(canvas, (KwPen){canvas->theme->adding, 1, KW_SOLID},
                  _("every third line of the turned mesh"), rect.x + 4, y + 18);
}

static void draw_slice(const KwCanvas *canvas, KwRect rect, const KwRaster *start,
                       const KwRaster *now) {
    const KwGraph graph = {.rect = kw_rect_within_axes(rect),
                           .from = {-KW_CONE_HALF_SIDE, -0.08},
                           .to = {KW_CONE_HALF_SIDE, 1.08}};
    const KwPen pens[] = {{canvas->theme->accent, 2.2, KW_SOLID},
                          {canvas->theme->ink, 1.1, KW_DASHED}};
    kw_graph_axes(canvas, &graph, (const double[]){0.5, 0.5}, _("The slice along y = 0"), "x");
    for (int i = 0; i < 2; i++) {
        kw_graph_row(canvas, &graph, i ? start : now, now->count[1] / 2, pens[i]);
        kw_canvas_key(canvas, pens[i], i ? _("at the start") : _("now"), graph.rect.x + 10,
                      graph.rect.y + 22 + 17 * i);
    }
}

static KwGraph draw_history(const KwCanvas *canvas, KwRect rect, const double *ranges, int steps) {
    const KwGraph graph = {
        .rect = kw_rect_within_axes(rect), .from = {0, -2}, .to = {KW_CONE_STEPS, 2}};
    kw_graph_axes(canvas, &graph, (const double[]){KW_CONE_STEPS_PER_TURN, 1},
                  _("Overshoot and undershoot, in %"), _("projections"));
    for (int side = 0; side < 2; side++) {
        for (int step = 0; step <= steps; step++)
            kw_graph_trace(canvas, &graph, step, 100 * (ranges[2 * step + side] - side));
        kw_pen_stroke(canvas,
                      (KwPen){kw_colour_of_error(KW_ERROR_NORMAL, side ? 0.7 : -0.7), 2, KW_SOLID});
    }
    return graph;
}

KwGraph kw_cone_draw(const KwCanvas *canvas, KwRect rect, const KwRaster *start,
                     const KwRaster *now, const double *ranges, int steps) {
    draw_map(canvas, kw_rect_part(rect, 0, 0, 0.5, 1), now);
    draw_slice(canvas, kw_rect_part(rect, 0.5, 0, 1, 0.5), start, now);
    return draw_history(canvas, kw_rect_part(rect, 0.5, 0.5, 1, 1), ranges, steps);
}
