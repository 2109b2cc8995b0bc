// Lifting normals, on a curve and on the hull.
#include "core/edit/fields/normals.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/example-hull.h"
#include "core/edit/offset/offset.h"
#include "core/spline/primitives.h"
#include "ui/lessons/lesson.h"

enum {
    SHAPE,
    HALVINGS,
    SHELL
};

enum {
    ARROWS = 25,
    MOST_LABELS = 10
};

// In the curve's units.
static const double WIDTH = 2.2;
static const double ARROW = 0.22;
static const double CURVE_SHELLS[] = {0, 0.08, 0.24};
static const double HULL_SHELLS[] = {0, 0.3, 1};

typedef struct {
    KwSpline *curve;
    KwObject *hull;   // once it has been chosen
    KwObject *shown;  // either, refined
    KwOffset *offset; // NULL where the curve has no normals
} State;

static KwObject *refined(const KwPlay *play) {
    const KwStep halving = {.kind = KW_STEP_SUBDIVIDE, .direction = KW_ALL_DIRECTIONS};
    State *state = play->state;
    if (play->solid && !state->hull) {
        g_autoptr(KwSpline) hull = kw_hull_new();
        state->hull = kw_object_new("Hull", hull);
    }
    g_autoptr(KwObject) plain =
        play->solid ? kw_object_ref(state->hull) : kw_object_new("Curve", state->curve);
    return kw_object_with_steps(plain,
                                (KwSteps){(KwStep[]){halving, halving}, play->values[HALVINGS]},
                                &plain->options, NULL, NULL);
}

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    play->solid = play->values[SHAPE];
    if (cause == KW_CAUSE_START) {
        g_autoptr(KwKnots) knots = kw_knots_uniform(3, 3);
        state->curve = kw_study_curve(
            knots, (const double[]){0.15, 0, 0, 0.55, 0.55, 1, 1.3, 0.75, 2, 0.65, 2.15, 0});
    }
    if (cause != SHELL) {
        g_clear_pointer(&state->shown, kw_object_unref);
        g_clear_pointer(&state->offset, kw_offset_free);
        state->shown = refined(play);
        state->offset =
            kw_offset_new(state->shown->result,
                          &(KwOffsetOptions){.projection.method = KW_METHOD_BEZIER}, NULL, NULL);
    }
    play->troubled = !state->offset;
    if (!state->offset) {
        g_string_append(play->figures, _("This curve has no direction, and so no normals."));
        return;
    }
    const int count = kw_spline_point_count(state->offset->lifted);
    g_string_printf(play->figures, kw_plural("%d control vector.", "%d control vectors.", count),
                    count);
    g_string_append_printf(g_string_append_c(play->figures, ' '),
                           _("The lifted normal is off by %s (rms), and by %s° at worst."),
                           kw_number_rounded(state->offset->error.rms, 2).text,
                           kw_number_rounded(state->offset->error.angle, 2).text);
    if (play->solid)
        g_string_append_printf(play->figures, " %s",
                               _("Drag to turn the hull, and scroll to zoom."));
}

// Returns the pixel of a label beyond its tip.
static KwVec draw_vector(const KwCanvas *canvas, const KwGraph *graph, const double *foot,
                         const double *vector, KwPen pen) {
    const double reach = ARROW + 0.09 / fmax(hypot(vector[0], vector[1]), 0.1);
    kw_sketch_arrow(canvas, kw_graph_pixel(graph, foot[0], foot[1]),
                    kw_graph_pixel(graph, foot[0] + ARROW * vector[0], foot[1] + ARROW * vector[1]),
                    pen);
    return kw_graph_pixel(graph, foot[0] + reach * vector[0], foot[1] + reach * vector[1]);
}

static void draw_normals(const KwCanvas *canvas, const KwGraph *graph, const KwOffset *offset,
                         const KwPen pens[3]) {
    double at[ARROWS];
    for (int i = 0; i < ARROWS; i++)
        at[i] = i / (ARROWS - 1.0);
    const KwLattice lattice = {{at}, {ARROWS, 1, 1}};
    g_autofree double *feet = kw_spline_sample(offset->spline, &lattice, KW_SAMPLE_POINTS);
    g_autofree double *exact = kw_normals_sample(offset->spline, &lattice, NULL);
    g_autofree double *lifted = kw_spline_sample(offset->lifted, &lattice, KW_SAMPLE_POINTS);
    for (size_t i = 0; i < ARROWS; i++) {
        draw_vector(canvas, graph, feet + 3 * i, exact + 3 * i, pens[0]);
        draw_vector(canvas, graph, feet + 3 * i, lifted + 3 * i, pens[1]);
    }
    const size_t count = kw_spline_point_count(offset->spline);
    for (size_t i = 0; i < count; i++) {
        const double *vector = kw_spline_points(offset->lifted) + 2 * i;
        const KwVec label =
            draw_vector(canvas, graph, kw_spline_points(offset->spline) + 2 * i, vector, pens[2]);
        kw_canvas_ink(canvas, 1);
        if (count <= MOST_LABELS)
            kw_canvas_text(canvas, kw_number_rounded(hypot(vector[0], vector[1]), 3).text, label.x,
                           label.y, 0.5, 0.5);
    }
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    static const char *const names[] = {N_("Exact normal"), N_("Lifted normal"),
                                        N_("Control vector, with its length")};
    const State *state = play->state;
    const KwTheme *theme = canvas->theme;
    const KwPen pens[] = {{theme->exact_normal, 1.2, KW_SOLID},
                          {theme->lifted_normal, 1.2, KW_SOLID},
                          {theme->control_vector, 2.6, KW_SOLID}};
    const KwGraph graph =
        kw_graph_around(kw_rect_part(rect, 0, 0.05, 1, 1), (const double[]){-0.45, -0.1},
                        (const double[]){WIDTH + 0.4, 1.4});
    const double thickness = CURVE_SHELLS[play->values[SHELL]];
    double x = 16;
    for (int i = 0; i < 3; i++)
        x = kw_canvas_key(canvas, pens[i], _(names[i]), x, 22);
    for (int side = 0; state->offset && thickness > 0 && side < 2; side++) {
        g_autoptr(KwSpline) skin = kw_offset_at(state->offset, (side - 0.5) * thickness, NULL);
        if (skin)
            kw_sketch_curve(canvas, &graph, skin, (KwPen){theme->bezier, 2.6, KW_SOLID});
    }
    if (state->offset)
        draw_normals(canvas, &graph, state->offset, pens);
    kw_sketch_spline(canvas, &graph, state->shown->result);
    kw_play_point_handles(play, &graph, state->curve);
}

static void drag(KwPlay *play, int handle, KwVec place) {
    kw_play_move_point(&((State *)play->state)->curve, handle, place, WIDTH);
}

static KwObject *object(KwPlay *play) {
    return kw_object_ref(((State *)play->state)->shown);
}

static void direct(KwPlay *play, KwEditor *editor) {
    KwDisplay display = *kw_editor_display(editor);
    display.overlay = true;
    display.lens.kind = KW_LENS_NORMALS;
    display.lens.thickness = (play->solid ? HULL_SHELLS : CURVE_SHELLS)[play->values[SHELL]];
    if (play->solid) {
        display.show &= ~(unsigned)(KW_SHOW_NET | KW_SHOW_ARROWS);
        display.show |= play->values[HALVINGS] == 0 ? KW_SHOW_ARROWS : 0;
        display.arrow_size = 0.02;
    } else {
        display.show |= KW_SHOW_VECTORS;
    }
    kw_editor_set_display(editor, &display);
}

static void clear(KwPlay *play) {
    State *state = play->state;
    kw_spline_unref(state->curve);
    kw_object_unref(state->shown);
    g_clear_pointer(&state->hull, kw_object_unref);
    g_clear_pointer(&state->offset, kw_offset_free);
}

const KwLesson KW_LESSON_NORMALS = {
    .id = "normals",
    .title = N_("Lifting Normals"),
    .summary = N_("Control vectors, and a hull made thick with them"),
    .text =
        N_("The unit normal of a spline is no spline: it has a square root in it. Projecting it "
           "onto the spline’s own basis gives one vector for each control point.\n\n"
           "These control vectors are mostly longer than 1, because blending vectors that point "
           "different ways shortens them.\n\n"
           "Push every control point along its vector, and you have an offset in the same "
           "space. Two offsets make a shell."),
    .challenge =
        N_("Drag a point to make a tight bend, where the normals disagree, and repair it by "
           "halving the elements. Then refine and thicken the hull."),
    .controls = {{.label = N_("Shape"), .options = {N_("Curve"), N_("Hull")}},
                 {.label = N_("Halvings"), .options = {"0", "1", "2"}},
                 {.label = N_("Shell"), .options = {N_("None"), N_("Thin"), N_("Thick")}}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
    .direct = direct,
};
