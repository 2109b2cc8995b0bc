#include "render/plot/tmesh.h"

#include "core/tmesh/junctions.h"
#include "core/tmesh/segments.h"
#include "core/tmesh/stretch.h"
#include "render/plot/strip.h"

// In pixels.
static const double REPEAT_GAP = 3;
static const double FRAME_WIDTH = 6; // the most that the repeats of an end take
static const double ANCHOR_REACH = 9;
static const double ANCHOR_ROOM = 9; // per anchor each way, below which none is drawn

// The pixel of each index line.
typedef struct {
    const KwCanvas *canvas;
    const KwTMesh *mesh;
    double *pixels[2];
} Grid;

// In index space the axes are those of the committed mesh, among whose lines a preview's new ones
// have no room of their own.
static double line_pixel(const KwAxis *axis, const KwTMesh *mesh, int d, int index) {
    const double value = kw_tmesh_value(mesh, d, index);
    const KwRun group = kw_tmesh_group(mesh, d, value);
    const int repeats = group.to - group.from;
    const double way = axis->end > axis->start ? 1 : -1;
    int known[2];
    if (kw_axis_lines_at(axis, value, known)) {
        const int place = index - group.from;
        const int room = known[1] - known[0];
        return kw_axis_line_pixel(axis, known[0] + MIN(place, room)) +
               way * REPEAT_GAP * MAX(place - room, 0);
    }
    double offset = REPEAT_GAP * (index - group.from - repeats / 2.0);
    if (group.from == 0 || group.to == kw_tmesh_last(mesh, d))
        offset = fmin(REPEAT_GAP, FRAME_WIDTH / repeats) *
                 (index - (group.from == 0 ? group.to : group.from));
    return kw_axis_pixel(axis, value) + way * offset;
}

static Grid grid_of(const KwCanvas *canvas, const KwChart *chart, const KwTMesh *mesh) {
    Grid grid = {canvas, mesh, {NULL}};
    for (int d = 0; d < 2; d++) {
        grid.pixels[d] = g_new0(double, kw_tmesh_last(mesh, d) + 1);
        for (int i = 0; i <= kw_tmesh_last(mesh, d); i++)
            grid.pixels[d][i] = kw_chart_crisp(line_pixel(&chart->axes[d], mesh, d, i));
    }
    return grid;
}

static void clear_grid(Grid *grid) {
    g_free(grid->pixels[0]);
    g_free(grid->pixels[1]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Grid, clear_grid)

static void trace(cairo_t *cr, int d, double line, double from, double to) {
    cairo_move_to(cr, d == 0 ? line : from, d == 0 ? from : line);
    cairo_line_to(cr, d == 0 ? line : to, d == 0 ? to : line);
}

static void trace_run(const Grid *grid, int d, int line, int from, int to) {
    trace(grid->canvas->cr, d, grid->pixels[d][line], grid->pixels[1 - d][from],
          grid->pixels[1 - d][to]);
}

static void stroke(const KwCanvas *canvas, KwColour colour, double width) {
    kw_canvas_colour(canvas, colour);
    cairo_set_line_width(canvas->cr, width);
    cairo_stroke(canvas->cr);
}

static void draw_edges(const Grid *grid, double room) {
    const KwTheme *theme = grid->canvas->theme;
    for (int d = 0; d < 2; d++) {
        for (int i = 0; i <= kw_tmesh_last(grid->mesh, d); i++) {
            const GArray *runs = kw_tmesh_runs(grid->mesh, d, i);
            for (int k = 0; k < kw_runs_count(runs); k++)
                trace_run(grid, d, i, kw_runs_at(runs, k).from, kw_runs_at(runs, k).to);
            stroke(grid->canvas, kw_colour_faded(theme->edge, CLAMP(room / 16, 0.15, 0.7)), 1);
        }
    }
}

static void draw_junctions(const Grid *grid, const KwDisplay *display, double room) {
    const KwCanvas *canvas = grid->canvas;
    g_autoptr(GArray) junctions = kw_tmesh_junctions(grid->mesh, NULL);
    for (guint i = 0; i < junctions->len; i++) {
        const KwJunction *junction = &g_array_index(junctions, KwJunction, i);
        if (display->show & KW_SHOW_EXTENSIONS) {
            trace_run(grid, junction->d, junction->line, junction->end, junction->face);
            stroke(canvas, kw_colour_faded(canvas->theme->face_extension, 0.45),
                   CLAMP(room / 4, 2, 5));
            trace_run(grid, junction->d, junction->line, junction->end, junction->edge);
            stroke(canvas, kw_colour_faded(canvas->theme->edge_extension, 0.55),
                   CLAMP(room / 4, 2, 5));
        }
        if (display->show & KW_SHOW_BEZIER_MESH) {
            trace_run(grid, junction->d, junction->line, junction->end, junction->face);
            cairo_set_dash(canvas->cr, (const double[]){3, 2}, 2, 0);
            stroke(canvas, kw_colour_faded(canvas->theme->edge, 0.75), 1);
            cairo_set_dash(canvas->cr, NULL, 0, 0);
        }
    }
    for (guint i = 0; i < junctions->len; i++) {
        const KwJunction *junction = &g_array_index(junctions, KwJunction, i);
        const double line = grid->pixels[junction->d][junction->line];
        const double end = grid->pixels[1 - junction->d][junction->end];
        cairo_new_path(canvas->cr);
        cairo_arc(canvas->cr, junction->d == 0 ? line : end, junction->d == 0 ? end : line,
                  CLAMP(room / 6, 1.5, 3.5), 0, 2 * G_PI);
        cairo_set_source_rgb(canvas->cr, 1, 1, 1);
        cairo_fill_preserve(canvas->cr);
        stroke(canvas, canvas->theme->edge, 1.2);
    }
}

static KwVec anchor_pixel(const Grid *grid, const KwTMeshFunction *function) {
    const KwRun *range = function->anchor.range;
    return (KwVec){(grid->pixels[0][range[0].from] + grid->pixels[0][range[0].to]) / 2,
                   (grid->pixels[1][range[1].from] + grid->pixels[1][range[1].to]) / 2, 0};
}

static KwColour colour_of(const KwTMesh *mesh, const KwTMeshFunction *function, int d) {
    return kw_colour_of_function(kw_tmesh_function_column(mesh, function, d));
}

// The side of the square that each anchor in view has, on average.
static double room_of(const Grid *grid, const KwChart *chart, const KwTMeshBasis *basis) {
    int count = 1;
    for (int i = 0; i < basis->count; i++) {
        const KwVec pixel = anchor_pixel(grid, &basis->functions[i]);
        count += kw_rect_holds(chart->field, pixel.x, pixel.y);
    }
    return sqrt(chart->field.width * chart->field.height / count);
}

static void draw_anchors(const Grid *grid, const KwTMeshBasis *basis) {
    for (int i = 0; i < basis->count; i++) {
        const KwVec pixel = anchor_pixel(grid, &basis->functions[i]);
        kw_canvas_colour(grid->canvas, colour_of(grid->mesh, &basis->functions[i], 0));
        kw_canvas_dot(grid->canvas, pixel.x, pixel.y, 2);
    }
}

// The support, and a cross at each local knot on the two lines through the anchor.
static void draw_function(const Grid *grid, const KwTMeshFunction *function) {
    const KwCanvas *canvas = grid->canvas;
    const KwVec anchor = anchor_pixel(grid, function);
    double knots[2][KW_MAX_ORDER + 1] = {{0}};
    for (int d = 0; d < 2; d++) {
        int lines[KW_MAX_ORDER + 1];
        kw_tmesh_local_lines(grid->mesh, &function->anchor, d, lines);
        for (int k = 0; k <= grid->mesh->degree[d] + 1; k++)
            knots[d][k] = grid->pixels[d][lines[k]];
    }
    const double ends[] = {knots[0][grid->mesh->degree[0] + 1],
                           knots[1][grid->mesh->degree[1] + 1]};
    cairo_rectangle(canvas->cr, knots[0][0], knots[1][0], ends[0] - knots[0][0],
                    ends[1] - knots[1][0]);
    kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->accent, 0.22));
    cairo_fill_preserve(canvas->cr);
    stroke(canvas, canvas->theme->accent, 1.5);
    for (int d = 0; d < 2; d++) {
        const double across = d == 0 ? anchor.y : anchor.x;
        trace(canvas->cr, 1 - d, across, knots[d][0], ends[d]);
        for (int k = 0; k <= grid->mesh->degree[d] + 1; k++)
            trace(canvas->cr, d, knots[d][k], across - 5, across + 5);
    }
    stroke(canvas, canvas->theme->accent, 2.5);
    cairo_set_source_rgb(canvas->cr, 1, 1, 1);
    kw_canvas_dot(canvas, anchor.x, anchor.y, 6);
    kw_canvas_colour(canvas, colour_of(grid->mesh, function, 0));
    kw_canvas_dot(canvas, anchor.x, anchor.y, 4.5);
}

static void clip(const KwCanvas *canvas, const KwChart *chart) {
    const KwRect field = chart->field;
    const double margin = FRAME_WIDTH + 1;
    kw_canvas_clip(canvas, (KwRect){field.x - margin, field.y - margin, field.width + 2 * margin,
                                    field.height + 2 * margin});
}

void kw_tmesh_plot_draw(const KwCanvas *canvas, const KwChart *chart, const KwTMeshBasis *basis,
                        const KwDisplay *display, int point) {
    g_auto(Grid) grid = grid_of(canvas, chart, basis->tmesh);
    const double room = room_of(&grid, chart, basis);
    cairo_save(canvas->cr);
    clip(canvas, chart);
    draw_edges(&grid, room);
    draw_junctions(&grid, display, room);
    if (display->show & KW_SHOW_ANCHORS && room > ANCHOR_ROOM)
        draw_anchors(&grid, basis);
    if (point >= 0)
        draw_function(&grid, &basis->functions[point]);
    cairo_restore(canvas->cr);

    for (int d = 0; point >= 0 && d < 2; d++) {
        const KwFactor *factor = basis->functions[point].factors[d];
        kw_strip_draw_function(canvas, &chart->axes[d], factor->padded, factor->degree,
                               colour_of(basis->tmesh, &basis->functions[point], d));
    }
}

void kw_tmesh_plot_mark(const KwCanvas *canvas, const KwChart *chart, const GArray *segments,
                        KwColour colour) {
    cairo_t *cr = canvas->cr;
    cairo_save(cr);
    clip(canvas, chart);
    for (guint i = 0; i < segments->len; i++) {
        const KwSegment *segment = &g_array_index(segments, KwSegment, i);
        const KwAxis *along = &chart->axes[1 - segment->d];
        trace(cr, segment->d,
              kw_chart_crisp(kw_axis_pixel(&chart->axes[segment->d], segment->value)),
              kw_chart_crisp(kw_axis_pixel(along, segment->from)),
              kw_chart_crisp(kw_axis_pixel(along, segment->to)));
    }
    kw_canvas_mark(canvas, colour);
    cairo_restore(cr);
}

int kw_tmesh_plot_pick(const KwChart *chart, const KwTMeshBasis *basis, double x, double y) {
    g_auto(Grid) grid = grid_of(NULL, chart, basis->tmesh);
    int best = -1;
    double nearest = ANCHOR_REACH;
    for (int i = 0; i < basis->count; i++) {
        const KwVec pixel = anchor_pixel(&grid, &basis->functions[i]);
        if (fabs(pixel.x - x) < nearest && fabs(pixel.y - y) < nearest &&
            hypot(pixel.x - x, pixel.y - y) < nearest) {
            nearest = hypot(pixel.x - x, pixel.y - y);
            best = i;
        }
    }
    return best;
}
