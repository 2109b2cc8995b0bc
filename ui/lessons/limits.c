// Where the operator fails: a short element at high degree.
#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/lessons/lesson.h"

enum {
    DEGREE,
    SHAPE
};

enum {
    METHODS = 2,
    GAPS = 25
};

enum {
    ON_STRIP,
    ON_PLOT
};

static const double WIDEST = 0.3;
static const double NARROWEST = 0.002;

typedef struct {
    double gap;
    KwSpline *source;
    KwObject *results[METHODS];
    double errors[METHODS][GAPS][2]; // gap and rms
} State;

static double height(double u) {
    return 0.22 - 0.2 * fabs(u - 0.5) + 0.06 * sin(3.5 * G_PI * u + 0.8);
}

// The share of the gap that lies before the corner at 1/2. While that stays the same, the error
// grows steadily; at a half, its worst terms would cancel.
static const double BEFORE = 0.04;

static double knot_at(int side, double gap) {
    return 0.5 + (side - BEFORE) * gap;
}

static KwKnots *knots_for(const KwPlay *play, double gap) {
    return kw_study_knots(play->values[DEGREE] + 2, 3,
                          (const double[]){0.25, knot_at(0, gap), knot_at(1, gap)}, NULL);
}

// By the paper's operator, and by least squares.
static void project(const KwPlay *play, double gap, KwObject *results[METHODS]) {
    g_autoptr(KwKnots) knots = knots_for(play, gap);
    results[0] = kw_play_projected("Curve", ((const State *)play->state)->source, knots);
    results[1] =
        kw_object_with_steps(results[0], results[0]->steps,
                             &(KwProjectOptions){KW_METHOD_L2, KW_BOUNDARY_FREE}, NULL, NULL);
}

static void measure_gaps(KwPlay *play) {
    State *state = play->state;
    g_autoptr(KwKnots) knots = kw_study_knots(3, 3, (const double[]){0.2, 0.5, 0.8},
                                              (const int[]){1, play->values[SHAPE] ? 1 : 3, 1});
    kw_play_keep(&state->source, kw_study_graph(knots, height));
    for (int i = 0; i < GAPS; i++) {
        const double gap = WIDEST * pow(NARROWEST / WIDEST, i / (GAPS - 1.0));
        KwObject *results[METHODS];
        project(play, gap, results);
        for (int m = 0; m < METHODS; m++) {
            state->errors[m][i][0] = gap;
            state->errors[m][i][1] = results[m]->deviation.rms;
            kw_object_unref(results[m]);
        }
    }
}

static void forget_results(State *state) {
    for (int m = 0; m < METHODS; m++)
        g_clear_pointer(&state->results[m], kw_object_unref);
}

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    if (cause == KW_CAUSE_START)
        state->gap = 0.25;
    if (cause != KW_CAUSE_OTHER)
        measure_gaps(play);
    forget_results(state);
    project(play, state->gap, state->results);
    const double bezier = state->results[0]->deviation.rms;
    const double l2 = state->results[1]->deviation.rms;
    g_string_printf(
        play->figures,
        _("Gap %s: Bézier projection is off by %s (rms), %s times as much as least squares."),
        kw_number(state->gap).text, kw_number_rounded(bezier, 3).text,
        kw_number_rounded(bezier / l2, 3).text);
}

static KwPen pen_of(const KwCanvas *canvas, int method) {
    return method ? (KwPen){canvas->theme->accent, 2, KW_DASHED}
                  : (KwPen){kw_colour_of_function(1), 2.2, KW_SOLID};
}

static void draw_curves(const State *state, const KwCanvas *canvas, KwRect rect) {
    const KwGraph graph = {.rect = {rect.x + 8, rect.y + 14, rect.width - 16, rect.height - 14},
                           .from = {0, 0},
                           .to = {1, 0.36}};
    const KwPen original = {kw_colour_faded(canvas->theme->ink, 0.2), 6, KW_SOLID};
    double x = kw_canvas_key(canvas, original, _("Original"), graph.rect.x, rect.y);
    for (int m = 0; m < METHODS; m++)
        x = kw_canvas_key(canvas, pen_of(canvas, m),
                          m ? _("Least squares") : _("Bézier projection"), x, rect.y);
    cairo_save(canvas->cr);
    kw_canvas_clip(canvas, graph.rect);
    kw_sketch_band(canvas, &graph, (const double[]){knot_at(0, state->gap), knot_at(1, state->gap)},
                   kw_colour_faded(canvas->theme->ink, 0.06));
    kw_sketch_curve(canvas, &graph, state->source, original);
    for (int m = 0; m < METHODS; m++)
        kw_sketch_curve(canvas, &graph, state->results[m]->result, pen_of(canvas, m));
    cairo_restore(canvas->cr);
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    const State *state = play->state;
    g_autoptr(KwKnots) knots = knots_for(play, state->gap);
    draw_curves(state, canvas,
                kw_sketch_panel(canvas, kw_rect_part(rect, 0, 0, 0.58, 0.7),
                                _("Two fits in the same space")));
    const KwGraph strip =
        kw_sketch_basis(canvas, kw_rect_part(rect, 0, 0.66, 0.58, 1), knots, knots);
    kw_play_handle(play, &strip, knot_at(1, state->gap), 0, ON_STRIP);

    const KwGraph graph = {kw_rect_within_axes(kw_rect_part(rect, 0.58, 0, 1, 1)),
                           {NARROWEST, 1e-4},
                           {WIDEST, 10},
                           {true, true}};
    kw_graph_axes(canvas, &graph, (const double[]){10, 10}, _("Error (rms)"),
                  _("gap between the two knots"));
    cairo_save(canvas->cr);
    kw_canvas_clip(canvas, graph.rect);
    for (int m = 0; m < METHODS; m++)
        kw_sketch_polygon(canvas, &graph, state->errors[m][0], GAPS, pen_of(canvas, m));
    cairo_restore(canvas->cr);
    kw_play_handle(play, &graph, state->gap,
                   CLAMP(state->results[0]->deviation.rms, graph.from[1], graph.to[1]), ON_PLOT);
}

static void drag(KwPlay *play, int handle, KwVec place) {
    const double asked = handle == ON_PLOT ? place.x : (place.x - 0.5) / (1 - BEFORE);
    const double gap = CLAMP(asked, NARROWEST, WIDEST);
    ((State *)play->state)->gap = kw_number_simplest(gap, gap / 100);
}

static KwObject *object(KwPlay *play) {
    return kw_object_ref(((State *)play->state)->results[0]);
}

static void clear(KwPlay *play) {
    State *state = play->state;
    forget_results(state);
    kw_spline_unref(state->source);
}

const KwLesson KW_LESSON_LIMITS = {
    .id = "limits",
    .title = N_("Limits"),
    .summary = N_("When a short element leads the average astray"),
    .text =
        N_("Reconstruction extrapolates from one element across a function’s whole support. If "
           "the element is short, the degree high and the curve rough inside it, its proposals "
           "land far away, and even a small weight cannot tame them.\n\n"
           "Least squares does not mind. That is why the editor’s Auto method compares the two, "
           "and switches when that more than halves the error."),
    .challenge = N_(
        "Drag the ringed knot left, up to its neighbour, and watch the two fits part. Then lower "
        "the degree, or smooth the corner away."),
    .controls = {{.label = N_("Degree"), .options = {"2", "3", "4", "5"}, .start = 3},
                 {.label = N_("Original"), .options = {N_("With a corner"), N_("Smooth")}}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
};
