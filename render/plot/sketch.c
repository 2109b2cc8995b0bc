#include "render/plot/sketch.h"

#include "core/base/number.h"
#include "core/spline/spline-internal.h"
#include "core/tmesh/junctions.h"
#include "render/plot/strip.h"
#include "render/plot/tmesh.h"

enum {
    CURVE_SAMPLES = 240,
    LARGEST_DENOMINATOR = 99,
};

// In pixels.
static const double HEADING_HEIGHT = 28;
static const double PIE_RADIUS = 13;
static const double ARROW_HEAD = 7;

KwRect kw_sketch_panel(const KwCanvas *canvas, KwRect rect, const char *heading) {
    kw_canvas_heading(canvas, heading, rect.x, rect.y);
    return (KwRect){rect.x, rect.y + HEADING_HEIGHT, rect.width, rect.height - HEADING_HEIGHT};
}

KwGraph kw_sketch_frame(KwRect rect, const KwSpline *curve) {
    double low[3];
    double high[3];
    kw_spline_bounds(curve, low, high);
    return kw_graph_around(rect, low, high);
}

static KwVec pixel_at(const KwGraph *graph, const KwSpline *curve, double t) {
    double point[3];
    kw_spline_evaluate(curve, &t, point);
    return kw_graph_pixel(graph, point[0], point[1]);
}

void kw_sketch_curve(const KwCanvas *canvas, const KwGraph *graph, const KwSpline *curve,
                     KwPen pen) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(curve), 0);
    const int steps = 1 + CURVE_SAMPLES / kw_knots_element_count(knots);
    for (int e = 0; e < kw_knots_element_count(knots); e++) {
        const double from = kw_knots_border(knots, e);
        const double to = kw_knots_border(knots, e + 1);
        for (int i = e > 0; i <= steps; i++) {
            const KwVec pixel = pixel_at(graph, curve, from + (to - from) * i / steps);
            cairo_line_to(canvas->cr, pixel.x, pixel.y);
        }
    }
    kw_pen_stroke(canvas, pen);
}

void kw_sketch_polygon(const KwCanvas *canvas, const KwGraph *graph, const double *points,
                       int count, KwPen pen) {
    for (size_t i = 0; i < (size_t)count; i++)
        kw_graph_trace(canvas, graph, points[2 * i], points[2 * i + 1]);
    kw_pen_stroke(canvas, pen);
}

void kw_sketch_mark(const KwCanvas *canvas, KwVec pixel, KwMarkShape shape, KwColour colour) {
    kw_canvas_colour(canvas, colour);
    if (shape == KW_ROUND) {
        kw_canvas_dot(canvas, pixel.x, pixel.y, 4.5);
        return;
    }
    cairo_rectangle(canvas->cr, pixel.x - 3.5, pixel.y - 3.5, 7, 7);
    cairo_fill(canvas->cr);
}

void kw_sketch_spline(const KwCanvas *canvas, const KwGraph *graph, const KwSpline *curve) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(curve), 0);
    const double *points = kw_spline_points(curve);
    kw_sketch_polygon(canvas, graph, points, kw_knots_function_count(knots),
                      (KwPen){kw_colour_faded(canvas->theme->ink, 0.3), 1, KW_SOLID});
    kw_sketch_curve(canvas, graph, curve, (KwPen){canvas->theme->curve, 2.2, KW_SOLID});
    for (int e = 1; e < kw_knots_element_count(knots); e++) {
        const KwVec pixel = pixel_at(graph, curve, kw_knots_border(knots, e));
        kw_canvas_colour(canvas, canvas->theme->curve);
        kw_canvas_dot(canvas, pixel.x, pixel.y, 3.4);
        kw_canvas_colour(canvas, canvas->theme->paper);
        kw_canvas_dot(canvas, pixel.x, pixel.y, 2);
    }
    for (size_t i = 0; i < (size_t)kw_knots_function_count(knots); i++)
        kw_sketch_mark(canvas, kw_graph_pixel(graph, points[2 * i], points[2 * i + 1]), KW_ROUND,
                       kw_colour_of_function((int)i));
}

void kw_sketch_slice(const KwCanvas *canvas, KwVec pixel, double from, double to, KwColour colour) {
    if (to - from < 1 - 1e-9)
        cairo_move_to(canvas->cr, pixel.x, pixel.y);
    cairo_arc(canvas->cr, pixel.x, pixel.y, PIE_RADIUS, G_PI * (2 * from - 0.5),
              G_PI * (2 * to - 0.5));
    cairo_close_path(canvas->cr);
    kw_canvas_colour(canvas, colour);
    cairo_fill_preserve(canvas->cr);
    kw_pen_stroke(canvas, (KwPen){canvas->theme->paper, 1, KW_SOLID});
}

void kw_sketch_arrow(const KwCanvas *canvas, KwVec from, KwVec to, KwPen pen) {
    const double angle = atan2(from.y - to.y, from.x - to.x);
    cairo_move_to(canvas->cr, from.x, from.y);
    cairo_line_to(canvas->cr, to.x, to.y);
    for (int side = -1; side <= 1; side += 2) {
        cairo_move_to(canvas->cr, to.x, to.y);
        cairo_rel_line_to(canvas->cr, ARROW_HEAD * cos(angle + 0.4 * side),
                          ARROW_HEAD * sin(angle + 0.4 * side));
    }
    kw_pen_stroke(canvas, pen);
}

KwGraph kw_sketch_basis(const KwCanvas *canvas, KwRect rect, const KwKnots *knots,
                        const KwKnots *original) {
    rect = (KwRect){rect.x + 8, rect.y, rect.width - 16, rect.height - KW_RULER_DEPTH + 4};
    const KwAxis axis = {.to = 1,
                         .high = 1,
                         .start = rect.x,
                         .end = rect.x + rect.width,
                         .base = rect.y + rect.height,
                         .height = -rect.height,
                         .reach = rect.y};
    kw_strip_draw_knots(canvas, &axis, knots, original, axis.reach);
    kw_strip_draw_basis(canvas, &axis, knots, -1);
    return (KwGraph){.rect = rect, .to = {1, 1}};
}

void kw_sketch_band(const KwCanvas *canvas, const KwGraph *graph, const double interval[2],
                    KwColour colour) {
    const double left = kw_graph_pixel(graph, interval[0], graph->to[1]).x;
    const double right = kw_graph_pixel(graph, interval[1], graph->to[1]).x;
    kw_canvas_colour(canvas, colour);
    cairo_rectangle(canvas->cr, left, graph->rect.y, right - left, graph->rect.height);
    cairo_fill(canvas->cr);
}

static char *fraction_text(double value) {
    const char *sign = value < -1e-9 ? "−" : "";
    for (int below = 1; below <= LARGEST_DENOMINATOR; below++) {
        const double above = fabs(value) * below;
        if (fabs(above - round(above)) > 1e-9 || (below > 1 && above > 999))
            continue;
        return below == 1 ? g_strdup_printf("%s%ld", sign, lround(above))
                          : g_strdup_printf("%s%ld/%d", sign, lround(above), below);
    }
    return g_strconcat(sign, kw_number_rounded(fabs(value), 3).text, NULL);
}

void kw_sketch_matrix(const KwCanvas *canvas, KwRect rect, const double *matrix, int order,
                      int first, bool by_rows) {
    const double width = fmin((rect.width - 24) / order, 62);
    const double height = fmin((rect.height - 14) / order, 26);
    const double left = rect.x + 20;
    const double top = rect.y + 14;
    for (int i = 0; i < order; i++) {
        const KwVec ends[] = {{left + (i + 0.5) * width, top - 8, 0},
                              {left - 12, top + (i + 0.5) * height, 0}};
        kw_sketch_mark(canvas, ends[by_rows], KW_ROUND, kw_colour_of_function(first + i));
        kw_sketch_mark(canvas, ends[!by_rows], KW_SQUARE, canvas->theme->bezier);
        for (int j = 0; j < order; j++) {
            g_autofree char *text = fraction_text(matrix[i * order + j]);
            kw_canvas_ink(canvas, g_str_equal(text, "0") ? 0.4 : 1);
            kw_canvas_text(canvas, text, left + (j + 0.5) * width, ends[1].y, 0.5, 0.5);
        }
    }
    for (int side = 0; side < 2; side++) {
        const double serif = side ? -5 : 5;
        cairo_move_to(canvas->cr, left + side * order * width + serif, top);
        cairo_rel_line_to(canvas->cr, -serif, 0);
        cairo_rel_line_to(canvas->cr, 0, order * height);
        cairo_rel_line_to(canvas->cr, serif, 0);
    }
    kw_pen_stroke(canvas, (KwPen){canvas->theme->ink, 1, KW_SOLID});
}

static void draw_clashes(const KwCanvas *canvas, const KwGraph *graph, const KwTMesh *mesh) {
    g_autoptr(GArray) junctions = kw_tmesh_junctions(mesh, NULL);
    g_autoptr(GArray) clashes = kw_junctions_clashes(junctions);
    for (guint i = 0; i < clashes->len; i++) {
        const KwClash clash = g_array_index(clashes, KwClash, i);
        const KwVec pixel =
            kw_graph_pixel(graph, g_array_index(junctions, KwJunction, clash.first).line,
                           g_array_index(junctions, KwJunction, clash.second).line);
        cairo_arc(canvas->cr, pixel.x, pixel.y, 12, 0, 2 * G_PI);
        kw_pen_stroke(canvas, (KwPen){kw_theme(false)->removing, 3.5, KW_SOLID});
    }
}

// The value of each index line, and a darker frame where cells have no area.
static void draw_board(const KwCanvas *canvas, const KwGraph *graph, const KwTMesh *mesh) {
    for (int inner = 0; inner < 2; inner++) {
        const KwVec corner =
            kw_graph_pixel(graph, inner * mesh->degree[0], inner * mesh->degree[1]);
        const KwVec other = kw_graph_pixel(graph, graph->to[0] - inner * mesh->degree[0],
                                           graph->to[1] - inner * mesh->degree[1]);
        kw_canvas_colour(canvas, inner ? kw_theme(false)->sky : canvas->theme->surface);
        cairo_rectangle(canvas->cr, corner.x, corner.y, other.x - corner.x, other.y - corner.y);
        cairo_fill(canvas->cr);
    }
    kw_canvas_ink(canvas, 0.75);
    for (int d = 0; d < 2; d++) {
        for (int i = 0; i <= kw_tmesh_last(mesh, d); i++) {
            const KwVec pixel = kw_graph_pixel(graph, d ? 0 : i, d ? i : 0);
            kw_canvas_text(canvas, kw_number(kw_tmesh_value(mesh, d, i)).text, pixel.x - 12 * d,
                           pixel.y + 12 * (1 - d), 0.5, 0.5);
        }
    }
}

KwGraph kw_sketch_tmesh(const KwCanvas *canvas, KwRect rect, const KwTMesh *mesh,
                        const KwSpace *space, int function) {
    const double side = fmin(rect.width, rect.height) - 48;
    const KwGraph graph = {.rect = {rect.x + 48, rect.y, side, side},
                           .to = {kw_tmesh_last(mesh, 0), kw_tmesh_last(mesh, 1)}};
    g_autoptr(KwKnots) u = kw_tmesh_knots(mesh, 0);
    g_autoptr(KwKnots) v = kw_tmesh_knots(mesh, 1);
    KwChart chart = {.directions = 2, .field = graph.rect};
    for (int d = 0; d < 2; d++)
        chart.axes[d] = (KwAxis){.to = kw_knots_end(d ? v : u),
                                 .lines = d ? v : u,
                                 .high = graph.to[d],
                                 .start = d ? rect.y + side : graph.rect.x,
                                 .end = d ? rect.y : graph.rect.x + side,
                                 .upright = d,
                                 .base = d ? rect.x : rect.y + side + 48,
                                 .height = d ? 26 : -26};

    // An unsuitable mesh has no space, and is drawn as one without functions.
    const KwTMeshBasis bare = {.tmesh = (KwTMesh *)mesh};
    draw_board(canvas, &graph, mesh);
    kw_tmesh_plot_draw(canvas, &chart, space ? kw_space_tmesh_basis(space) : &bare,
                       &(KwDisplay){.show = KW_SHOW_EXTENSIONS | KW_SHOW_ANCHORS},
                       space ? function : -1);
    cairo_new_path(canvas->cr);
    draw_clashes(canvas, &graph, mesh);
    return graph;
}
