// h, p, k and r on the spaces of the paper's curve examples.
#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/lessons/lesson.h"
#include "ui/words.h"

enum {
    KIND
};

static const double WIDTH = 1;

typedef struct {
    int degree, count;
    double values[3];
    int repeats[3];
    const char *steps[2], *headings[2];
} Example;

static const Example EXAMPLES[] = {
    {2,
     3,
     {0.25, 0.5, 0.75},
     {1, 1, 1},
     {"merge u", "subdivide u"},
     {N_("Coarser: elements merged"), N_("Finer: elements halved")}},
    {3,
     2,
     {1 / 3.0, 2 / 3.0},
     {2, 2},
     {"reduce u", "elevate u"},
     {N_("Coarser: degree 2"), N_("Finer: degree 4")}},
    {3,
     2,
     {1 / 3.0, 2 / 3.0},
     {2, 2},
     {"smooth u all", "roughen u all"},
     {N_("Coarser: smoothed to C2"), N_("Finer: roughened to C0")}},
    {2,
     1,
     {0.5},
     {1},
     {"move u 0.5 0.3", "move u 0.5 0.7"},
     {N_("Knot moved to 0.3"), N_("Knot moved to 0.7")}},
};

typedef struct {
    KwSpline *curve;
    KwObject *results[2];
} State;

static double height(double u) {
    return 0.5 + 0.5 * sin(2.2 * G_PI * pow(u, 1.2) - 0.4);
}

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    const Example *example = &EXAMPLES[play->values[KIND]];
    if (cause != KW_CAUSE_OTHER) {
        g_autoptr(KwKnots) knots =
            kw_study_knots(example->degree, example->count, example->values, example->repeats);
        kw_play_keep(&state->curve, kw_study_graph(knots, height));
    }
    for (int side = 0; side < 2; side++) {
        g_clear_pointer(&state->results[side], kw_object_unref);
        const KwObject *result = state->results[side] =
            kw_play_edited("Curve", state->curve, example->steps[side]);
        g_autofree char *points = kw_words_points(kw_spline_point_count(result->result));
        // Translators: the side, a step, a number of points, and an error.
        g_string_append_printf(play->figures,
                               result->deviation.exact ? _("%s, “%s”: %s, exact. ")
                                                       : _("%s, “%s”: %s, off by up to %s. "),
                               side ? _("Right") : _("Left"), example->steps[side], points,
                               kw_number_rounded(result->deviation.max, 3).text);
    }
}

static void draw_column(KwPlay *play, const KwCanvas *canvas, KwRect rect, int column) {
    const State *state = play->state;
    const bool original = column == 1;
    const KwSpline *curve = original ? state->curve : state->results[column / 2]->result;
    const KwRect panel = kw_sketch_panel(
        canvas, kw_rect_part(rect, column / 3.0, 0, (column + 1) / 3.0, 0.73),
        original ? _("Original") : _(EXAMPLES[play->values[KIND]].headings[column / 2]));
    const KwGraph graph =
        kw_graph_around(panel, (const double[]){-0.05, -0.2}, (const double[]){WIDTH + 0.05, 1.2});
    cairo_save(canvas->cr);
    kw_canvas_clip(canvas,
                   (KwRect){panel.x - 12, panel.y - 10, panel.width + 24, panel.height + 20});
    if (!original)
        kw_sketch_curve(canvas, &graph, state->curve,
                        (KwPen){kw_colour_faded(canvas->theme->ink, 0.2), 6, KW_SOLID});
    kw_sketch_spline(canvas, &graph, curve);
    cairo_restore(canvas->cr);
    if (original)
        kw_play_point_handles(play, &graph, curve);
    kw_sketch_basis(canvas, kw_rect_part(rect, column / 3.0, 0.7, (column + 1) / 3.0, 1),
                    kw_space_knots(kw_spline_space(curve), 0),
                    kw_space_knots(kw_spline_space(state->curve), 0));
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    for (int column = 0; column < 3; column++)
        draw_column(play, canvas, rect, column);
}

static void drag(KwPlay *play, int handle, KwVec place) {
    kw_play_move_point(&((State *)play->state)->curve, handle, place, WIDTH);
}

static KwObject *object(KwPlay *play) {
    return kw_object_ref(((State *)play->state)->results[0]);
}

static void clear(KwPlay *play) {
    State *state = play->state;
    kw_spline_unref(state->curve);
    kw_object_unref(state->results[0]);
    kw_object_unref(state->results[1]);
}

const KwLesson KW_LESSON_OPERATIONS = {
    .id = "operations",
    .title = N_("h, p, k and r"),
    .summary = N_("One projection for every refinement and coarsening"),
    .text =
        N_("A spline space can change in four ways: the size of its elements (h), its degree (p), "
           "its smoothness (k) and the places of its knots (r). The same three steps carry a "
           "curve into any of them.\n\n"
           "A finer space holds the curve, so its shape is kept exactly. A coarser one does not, "
           "and gets a close copy. Moving a knot is neither finer nor coarser, and loses a little "
           "both ways."),
    .challenge =
        N_("Drag the middle curve’s points until the left one is nearly right. Can you make "
           "the right one miss? Try under h, then under r."),
    .controls = {{.label = N_("Change"),
                  .options = {N_("h: size"), N_("p: degree"), N_("k: smoothness"),
                              N_("r: position")}}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
};
