// Bernstein and B-spline bases.
#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/lessons/lesson.h"

enum {
    DEGREE,
    REPEATS
};

enum {
    KNOTS = 3
};

typedef struct {
    double values[KNOTS];
    int repeats[KNOTS];
    int chosen;
    KwSpline *curve;
} State;

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    const int degree = play->values[DEGREE] + 1;
    if (cause == KW_CAUSE_START)
        *state = (State){.values = {0.25, 0.5, 0.75}, .repeats = {1, 1, 1}, .chosen = 1};
    if (cause == REPEATS)
        state->repeats[state->chosen] = play->values[REPEATS] + 1;
    for (int i = 0; i < KNOTS; i++)
        state->repeats[i] = MIN(state->repeats[i], degree);
    const int repeats = state->repeats[state->chosen];
    play->values[REPEATS] = repeats - 1;

    g_autoptr(KwKnots) knots = kw_study_knots(degree, KNOTS, state->values, state->repeats);
    kw_play_keep(&state->curve, kw_study_zigzag(knots, 2.6));
    const int functions = kw_knots_function_count(knots);
    g_string_printf(play->figures,
                    kw_plural("%d function of degree %d.", "%d functions of degree %d.", functions),
                    functions, degree);
    g_string_append_printf(
        g_string_append_c(play->figures, ' '),
        repeats == degree ? _("The knot at %s has multiplicity %d, so the curve is C%d there: a "
                              "corner. Repeats stop at the degree.")
                          : _("The knot at %s has multiplicity %d, so the curve is C%d there."),
        kw_number_rounded(state->values[state->chosen], 3).text, repeats, degree - repeats);
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    const State *state = play->state;
    const KwKnots *knots = kw_space_knots(kw_spline_space(state->curve), 0);
    g_autoptr(KwKnots) bernstein = kw_study_knots(kw_knots_degree(knots), 0, NULL, NULL);
    kw_sketch_basis(
        canvas,
        kw_sketch_panel(canvas, kw_rect_part(rect, 0, 0, 0.34, 0.52), _("Bernstein: one element")),
        bernstein, bernstein);
    const KwGraph board =
        kw_sketch_frame(kw_sketch_panel(canvas, kw_rect_part(rect, 0.36, 0, 0.99, 0.5),
                                        _("A curve: points have the colours of their functions")),
                        state->curve);
    kw_sketch_spline(canvas, &board, state->curve);

    const KwGraph strip =
        kw_sketch_basis(canvas,
                        kw_sketch_panel(canvas, kw_rect_part(rect, 0, 0.5, 1, 1),
                                        _("B-splines: four elements, joined at the knots")),
                        knots, knots);
    kw_graph_trace(canvas, &strip, state->values[state->chosen], 0);
    kw_graph_trace(canvas, &strip, state->values[state->chosen], 1);
    kw_pen_stroke(canvas, (KwPen){canvas->theme->accent, 1.5, KW_DASHED});
    for (int i = 0; i < KNOTS; i++)
        kw_play_handle(play, &strip, state->values[i], 0, i);
}

static void drag(KwPlay *play, int handle, KwVec place) {
    State *state = play->state;
    state->chosen = handle;
    kw_play_move_knot(state->values, KNOTS, handle, place.x, 100);
}

static KwObject *object(KwPlay *play) {
    return kw_object_new("Curve", ((State *)play->state)->curve);
}

static void clear(KwPlay *play) {
    kw_play_keep(&((State *)play->state)->curve, NULL);
}

const KwLesson KW_LESSON_BASES = {
    .id = "bases",
    .title = N_("Two Bases"),
    .summary = N_("Bernstein polynomials, B-splines, and what a knot does"),
    .text =
        N_("A spline curve is a blend of its control points. The basis functions say how much each "
           "point counts at each parameter, and they always add up to one.\n\n"
           "On a single interval they are the Bernstein polynomials. Knots cut the interval into "
           "elements, and B-splines run smoothly across the cuts. Each repeat of a knot buys one "
           "more function and costs one order of smoothness."),
    .challenge = N_("Drag a ringed knot, and see which functions stay as they are. Then raise its "
                    "multiplicity to the degree: the curve runs through a control point."),
    .controls = {{.label = N_("Degree"), .options = {"1", "2", "3", "4", "5"}, .start = 2},
                 {.label = N_("Multiplicity"), .options = {"1", "2", "3", "4", "5"}}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
};
