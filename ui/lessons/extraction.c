// Extraction and reconstruction.
#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/lessons/lesson.h"

enum {
    DEGREE,
    ELEMENT
};

enum {
    KNOTS = 3,
    PARTS = 12, // knots keep to twelfths, so that the fractions stay simple
    // Handles of control points come first.
    FIRST_KNOT = 100,
    MARKER = 200,
};

static const double WIDTH = 2.2;

typedef struct {
    double values[KNOTS];
    KwSpline *curve;
    double interval[2];
    int first;
    double c[KW_MAX_ORDER * KW_MAX_ORDER], r[KW_MAX_ORDER * KW_MAX_ORDER];
} State;

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    const int order = play->values[DEGREE] + 3;
    const int element = play->values[ELEMENT];
    for (int i = 0; cause == KW_CAUSE_START && i < KNOTS; i++)
        state->values[i] = (i + 1.0) / (KNOTS + 1);
    g_autoptr(KwKnots) knots = kw_study_knots(order - 1, KNOTS, state->values, NULL);
    kw_play_keep(&state->curve, cause == KW_CAUSE_START || cause == DEGREE
                                    ? kw_study_zigzag(knots, WIDTH)
                                    : kw_study_curve(knots, kw_spline_points(state->curve)));
    state->first = kw_knots_element(knots, element, state->interval);
    kw_knots_extraction(knots, element, state->c);
    kw_knots_reconstruction(knots, element, state->r);

    double largest = 0;
    for (int i = 0; i < order * order; i++)
        largest = fmax(largest, fabs(state->r[i]));
    g_string_printf(
        play->figures,
        _("Element %d runs from %s to %s. No entry of C exceeds 1; those of R reach %s."),
        element + 1, kw_number_rounded(state->interval[0], 3).text,
        kw_number_rounded(state->interval[1], 3).text, kw_number_rounded(largest, 4).text);
}

static void draw_curve(KwPlay *play, const KwCanvas *canvas, KwRect rect, int order) {
    const State *state = play->state;
    const KwGraph graph = kw_graph_around(
        kw_sketch_panel(canvas, rect, _("Spline points ● and the element’s Bézier points ■")),
        (const double[]){-0.05, -0.05}, (const double[]){WIDTH + 0.05, 1.05});
    g_autoptr(KwSpline) piece = kw_study_piece(state->curve, play->values[ELEMENT]);
    const double *point = kw_spline_points(piece);
    const KwColour colour = canvas->theme->bezier;
    kw_sketch_polygon(canvas, &graph, kw_spline_points(state->curve) + (size_t)2 * state->first,
                      order, (KwPen){kw_colour_faded(canvas->theme->ink, 0.12), 6, KW_SOLID});
    kw_sketch_spline(canvas, &graph, state->curve);
    kw_sketch_curve(canvas, &graph, piece, (KwPen){colour, 3.5, KW_SOLID});
    kw_sketch_polygon(canvas, &graph, point, order, (KwPen){colour, 1.2, KW_SOLID});
    for (int i = 0; i < order; i++, point += 2)
        kw_sketch_mark(canvas, kw_graph_pixel(&graph, point[0], point[1]), KW_SQUARE, colour);
    kw_play_point_handles(play, &graph, state->curve);
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    const State *state = play->state;
    const KwKnots *knots = kw_space_knots(kw_spline_space(state->curve), 0);
    const int order = kw_knots_degree(knots) + 1;
    const KwGraph strip =
        kw_sketch_basis(canvas, kw_rect_part(rect, 0, 0.62, 0.6, 1), knots, knots);
    const double middle = (state->interval[0] + state->interval[1]) / 2;
    kw_sketch_band(canvas, &strip, state->interval, kw_colour_faded(canvas->theme->bezier, 0.16));
    kw_play_handle(play, &strip, middle, 1, MARKER);
    for (int i = 0; i < KNOTS; i++)
        kw_play_handle(play, &strip, state->values[i], 0, FIRST_KNOT + i);
    draw_curve(play, canvas, kw_rect_part(rect, 0, 0, 0.6, 0.62), order);

    kw_sketch_matrix(
        canvas,
        kw_sketch_panel(canvas, kw_rect_part(rect, 0.6, 0, 1, 0.5), _("Extraction C:  ■ = Cᵀ ●")),
        state->c, order, state->first, true);
    kw_sketch_matrix(canvas,
                     kw_sketch_panel(canvas, kw_rect_part(rect, 0.6, 0.5, 1, 1),
                                     _("Reconstruction R = C⁻¹:  ● = Rᵀ ■")),
                     state->r, order, state->first, false);
}

static void drag(KwPlay *play, int handle, KwVec place) {
    State *state = play->state;
    if (handle == MARKER) {
        play->values[ELEMENT] = 0;
        for (int i = 0; i < KNOTS; i++)
            play->values[ELEMENT] += place.x > state->values[i];
    } else if (handle >= FIRST_KNOT) {
        kw_play_move_knot(state->values, KNOTS, handle - FIRST_KNOT, place.x, PARTS);
    } else {
        kw_play_move_point(&state->curve, handle, place, WIDTH);
    }
}

static KwObject *object(KwPlay *play) {
    return kw_object_new("Curve", ((State *)play->state)->curve);
}

static void direct(KwPlay *play G_GNUC_UNUSED, KwEditor *editor) {
    KwDisplay display = *kw_editor_display(editor);
    display.show |= KW_SHOW_BEZIER;
    kw_editor_set_display(editor, &display);
}

static void clear(KwPlay *play) {
    kw_play_keep(&((State *)play->state)->curve, NULL);
}

const KwLesson KW_LESSON_EXTRACTION = {
    .id = "extraction",
    .title = N_("There and Back"),
    .summary = N_("Extraction and reconstruction on one element"),
    .text =
        N_("On one element a spline is just a polynomial, so it has Bézier points of its own. The "
           "matrix C extracts them: each column mixes the round points into one square point.\n\n"
           "The inverse, R, goes back. It must reach from the short piece out to points far away, "
           "so it has large and negative entries. Both matrices depend on the knots alone."),
    .challenge =
        N_("Drag a control point: the matrices stay. Now drag the knots to make the shaded "
           "element short, and watch R grow."),
    .controls = {{.label = N_("Degree"), .options = {"2", "3", "4"}, .start = 1},
                 {.label = N_("Element"), .options = {"1", "2", "3", "4"}, .start = 1}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
    .direct = direct,
};
