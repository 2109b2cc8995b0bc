// Star points, and their caps.
#include "core/base/language.h"
#include "core/base/number.h"
#include "render/plot/relief.h"
#include "render/scene/tessellate.h"
#include "ui/lessons/lesson.h"

enum {
    VALENCE,
    SHOW
};

enum {
    LEAST_VALENCE = 3,
    RINGS = 3,
    BUDGET = 7000 // of vertices
};

// Half the side of a picture, and how far the star point can be moved, in edges.
static const double REACH = 1.45;
static const double ROOM = 0.6;

typedef struct {
    double star[2];
    // With creased caps and with smooth ones, subdivided while the error is on show:
    KwObject *objects[2];
    KwDrawable *shapes[2];
} State;

static void clear(KwPlay *play) {
    State *state = play->state;
    for (int smooth = 0; smooth < 2; smooth++) {
        g_clear_pointer(&state->objects[smooth], kw_object_unref);
        g_clear_pointer(&state->shapes[smooth], kw_drawable_unref);
    }
}

static double error_of(const KwObject *object) {
    return object->deviation.exact ? 0 : object->deviation.max;
}

static void update(KwPlay *play, int cause G_GNUC_UNUSED) {
    State *state = play->state;
    const int valence = LEAST_VALENCE + play->values[VALENCE];
    const bool refined = play->values[SHOW];
    clear(play);
    KwNumberText figures[2];
    for (int smooth = 0; smooth < 2; smooth++) {
        g_autoptr(KwSpline) dome = kw_study_star(valence, RINGS, state->star, smooth);
        KwObject *object = state->objects[smooth] =
            refined ? kw_play_edited("Star", dome, "subdivide all") : kw_object_new("Star", dome);
        state->shapes[smooth] =
            kw_drawable_new(object->result, NULL, refined ? dome : NULL, BUDGET);
        figures[smooth] = kw_number_rounded(
            refined ? error_of(object) : round(1e3 * state->shapes[smooth]->cap_jump) / 1e3, 3);
    }
    if (valence == 4)
        g_string_append(play->figures, _("Four faces make no star point. The surface is C2 here, "
                                         "and subdividing it is exact."));
    else
        g_string_printf(play->figures,
                        refined ? _("Subdividing moves the creased cap by %s of an edge, and the "
                                    "smooth one by %s.")
                                : _("The normal jumps by %s° in the creased cap, and by %s° in the "
                                    "smooth one."),
                        figures[0].text, figures[1].text);
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    const State *state = play->state;
    const double peak = fmax(fmax(error_of(state->objects[0]), error_of(state->objects[1])), 1e-9);
    for (int smooth = 0; smooth < 2; smooth++) {
        const KwRect panel =
            kw_sketch_panel(canvas, kw_rect_part(rect, 0.5 * smooth, 0, 0.5 * (smooth + 1), 1),
                            smooth ? _("Smooth cap (G1)") : _("Creased cap (G0)"));
        const KwGraph graph = kw_graph_around(panel, (const double[]){-REACH, -REACH},
                                              (const double[]){REACH, REACH});
        kw_relief_draw(canvas, &graph, state->shapes[smooth], play->values[SHOW] ? peak : 0);
        kw_play_handle(play, &graph, state->star[0], state->star[1], smooth);
    }
}

static void drag(KwPlay *play, int handle G_GNUC_UNUSED, KwVec place) {
    State *state = play->state;
    const double share = ROOM / fmax(hypot(place.x, place.y), ROOM);
    state->star[0] = share * place.x;
    state->star[1] = share * place.y;
}

static KwObject *object(KwPlay *play) {
    return kw_object_ref(((State *)play->state)->objects[0]);
}

static void direct(KwPlay *play, KwEditor *editor) {
    KwDisplay display = *kw_editor_display(editor);
    display.lens.kind = play->values[SHOW] ? KW_LENS_NONE : KW_LENS_ZEBRA;
    kw_editor_set_display(editor, &display);
}

const KwLesson KW_LESSON_STARS = {
    .id = "stars",
    .title = N_("Star Points"),
    .summary = N_("Where other than four faces meet"),
    .text = N_("A grid cannot close around a ball or branch into arms without star points. No "
               "B-spline fits there, so the faces around one form a cap.\n\n"
               "A bicubic cap is only continuous: zebra stripes break on its edges. A smooth cap "
               "has higher degrees, and shares its tangent planes.\n\n"
               "Subdividing makes the cap smaller. The ring that it gives up must become C2, which "
               "it was not. So here even refinement is a projection, with an error."),
    .challenge = N_("Drag the star’s control point, and compare the stripes at each valence. Then "
                    "see where subdividing moves the surface."),
    .controls = {{.label = N_("Valence"), .options = {"3", "4", "5", "6", "7", "8"}, .start = 2},
                 {.label = N_("Show"), .options = {N_("Stripes"), N_("Error of subdividing")}}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
    .direct = direct,
};
