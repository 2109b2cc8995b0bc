// The three steps of Bézier projection.
#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/lessons/lesson.h"

enum {
    STEP,
    DEGREE,
    FORMULA
};

enum {
    FIT,
    RECONSTRUCT,
    AVERAGE
};

enum {
    KNOTS = 2
};

typedef struct {
    double values[KNOTS];
    char *formula; // the last one that worked
    KwProjectionStages *stages;
} State;

static KwColour colour_of(int element) {
    return kw_colour_of_function(element);
}

static void describe(KwPlay *play, const KwProjectionStages *stages) {
    const int proposals = stages->count * (play->values[DEGREE] + 2);
    const int points = kw_spline_point_count(stages->result);
    if (play->values[STEP] == FIT)
        g_string_printf(play->figures,
                        kw_plural("%d separate fits, with %d Bézier point in all.",
                                  "%d separate fits, with %d Bézier points in all.", proposals),
                        stages->count, proposals);
    else if (play->values[STEP] == RECONSTRUCT)
        g_string_printf(play->figures,
                        kw_plural("%d proposal for %d control points.",
                                  "%d proposals for %d control points.", proposals),
                        proposals, points);
    else
        g_string_printf(
            play->figures,
            kw_plural("%d average makes one spline.", "%d averages make one spline.", points),
            points);
    g_string_append_printf(g_string_append_c(play->figures, ' '),
                           _("The finished projection is off by %s (rms)."),
                           kw_number_rounded(stages->rms, 3).text);
}

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    for (int i = 0; cause == KW_CAUSE_START && i < KNOTS; i++)
        state->values[i] = (i + 1.0) / (KNOTS + 1);
    g_autoptr(KwKnots) knots = kw_study_knots(play->values[DEGREE] + 1, KNOTS, state->values, NULL);
    g_autoptr(GError) error = NULL;
    KwProjectionStages *stages = kw_projection_stages_new(play->text, knots, &error);
    if (stages) {
        g_free(state->formula);
        state->formula = g_strdup(play->text);
        describe(play, stages);
    } else {
        // Further lines mark the fault in a way that needs a fixed font.
        g_string_printf(play->figures, _("Showing the last curve that worked: %.*s"),
                        (int)strcspn(error->message, "\n"), error->message);
        play->troubled = true;
        stages = kw_projection_stages_new(state->formula, knots, NULL);
    }
    if (!stages)
        return;
    g_clear_pointer(&state->stages, kw_projection_stages_free);
    state->stages = stages;
}

static void draw_element_fit(const KwCanvas *canvas, const KwGraph *graph,
                             const KwElementFit *local, KwColour colour, int step) {
    const int order = kw_spline_point_count(local->fit);
    const double *point = step == FIT ? kw_spline_points(local->fit) : local->points[0];
    if (step == AVERAGE) {
        colour = kw_colour_faded(colour, 0.45);
    } else {
        kw_sketch_curve(canvas, graph, local->fit, (KwPen){colour, 2.6, KW_SOLID});
        kw_sketch_polygon(canvas, graph, point, order, (KwPen){colour, 1, KW_DASHED});
    }
    for (int a = 0; a < order; a++, point += 2)
        kw_sketch_mark(canvas, kw_graph_pixel(graph, point[0], point[1]),
                       step == FIT ? KW_SQUARE : KW_ROUND, colour);
}

// Ties the proposals for one control point to their average, which is a pie in the last step.
static void draw_cluster(const KwCanvas *canvas, const KwGraph *graph,
                         const KwProjectionStages *stages, int function, int step) {
    const double *mean = kw_spline_points(stages->result) + (size_t)2 * function;
    for (int pass = 0; pass <= (step == AVERAGE); pass++) {
        double filled = 0;
        for (int e = 0; e < stages->count; e++) {
            const KwElementFit *local = &stages->elements[e];
            const int a = function - local->first;
            if (a < 0 || a >= kw_spline_point_count(local->fit))
                continue;
            if (pass == 0)
                kw_sketch_polygon(
                    canvas, graph,
                    (double[]){mean[0], mean[1], local->points[a][0], local->points[a][1]}, 2,
                    (KwPen){kw_colour_faded(canvas->theme->ink, 0.1), 18, KW_SOLID});
            else
                kw_sketch_slice(canvas, kw_graph_pixel(graph, mean[0], mean[1]), filled,
                                filled + local->weights[a], colour_of(e));
            filled += local->weights[a];
        }
    }
}

// One frame for all steps, around the curve and every proposal.
static KwGraph frame(KwRect rect, const KwProjectionStages *stages) {
    double low[] = {INFINITY, INFINITY};
    double high[] = {-INFINITY, -INFINITY};
    for (int e = 0; e <= stages->count; e++) {
        const bool local = e < stages->count;
        const double *points =
            local ? stages->elements[e].points[0] : kw_spline_points(stages->target);
        const int count = kw_spline_point_count(local ? stages->elements[e].fit : stages->target);
        for (int i = 0; i < 2 * count; i++) {
            low[i % 2] = fmin(low[i % 2], points[i]);
            high[i % 2] = fmax(high[i % 2], points[i]);
        }
    }
    return kw_graph_around(kw_rect_part(rect, 0, 0, 1, 1), low, high);
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    static const char *const headings[] = {
        N_("1. Each element fits the grey curve on its own"),
        N_("2. Each piece proposes control points"),
        N_("3. Proposals are averaged: the pies show the weights")};
    const State *state = play->state;
    const KwProjectionStages *stages = state->stages;
    const int step = play->values[STEP];
    const KwKnots *knots = kw_space_knots(kw_spline_space(stages->result), 0);
    const KwGraph graph = frame(
        kw_sketch_panel(canvas, kw_rect_part(rect, 0, 0, 1, 0.78), _(headings[step])), stages);
    kw_sketch_curve(canvas, &graph, stages->target,
                    (KwPen){kw_colour_faded(canvas->theme->ink, 0.25), 5, KW_SOLID});
    if (step == AVERAGE)
        kw_sketch_spline(canvas, &graph, stages->result);
    for (int e = 0; e < stages->count; e++)
        draw_element_fit(canvas, &graph, &stages->elements[e], colour_of(e), step);
    for (int i = 0; step != FIT && i < kw_knots_function_count(knots); i++)
        draw_cluster(canvas, &graph, stages, i, step);

    const KwGraph strip = kw_sketch_basis(canvas, kw_rect_part(rect, 0, 0.73, 1, 1), knots, knots);
    for (int e = 0; e < stages->count; e++) {
        double interval[2];
        kw_knots_element(knots, e, interval);
        kw_sketch_polygon(canvas, &strip, (double[]){interval[0], 0, interval[1], 0}, 2,
                          (KwPen){colour_of(e), 5, KW_SOLID});
    }
    for (int i = 0; i < KNOTS; i++)
        kw_play_handle(play, &strip, state->values[i], 0, i);
}

static void drag(KwPlay *play, int handle, KwVec place) {
    kw_play_move_knot(((State *)play->state)->values, KNOTS, handle, place.x, 60);
}

static KwObject *object(KwPlay *play) {
    const KwProjectionStages *stages = ((State *)play->state)->stages;
    return kw_play_projected("Curve", stages->target,
                             kw_space_knots(kw_spline_space(stages->result), 0));
}

static void clear(KwPlay *play) {
    State *state = play->state;
    g_free(state->formula);
    kw_projection_stages_free(state->stages);
}

const KwLesson KW_LESSON_STEPS = {
    .id = "steps",
    .title = N_("The Three Steps"),
    .summary = N_("Fit, reconstruct, average: all of Bézier projection"),
    .text =
        N_("First each element finds its best Bézier piece, ignoring its neighbours. The pieces "
           "do not quite meet.\n\n"
           "Then R turns each piece into spline control points. Neighbours share points but "
           "disagree on their place, which gives clusters.\n\n"
           "Last, each cluster is averaged. An element’s weight is its share of the area under "
           "that point’s basis function. No global system is solved."),
    .challenge =
        N_("Drag a knot aside: in step 2 the clusters spread, and in step 3 the short "
           "element’s slices shrink. Then type “u, u^2”. Why does every cluster collapse?"),
    .controls = {{.label = N_("Step"), .options = {N_("Fit"), N_("Reconstruct"), N_("Average")}},
                 {.label = N_("Degree"), .options = {"1", "2", "3"}, .start = 1},
                 {.label = "x, y", .options = {"u^1.5, sin(3*pi*u)/10"}, .kind = KW_CONTROL_ENTRY}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
};
