// The rotating cone.
#include "core/base/language.h"
#include "core/base/number.h"
#include "render/plot/studies.h"
#include "ui/lessons/lesson.h"

enum {
    PLAYING,
    STEP
};

typedef struct {
    KwCone *cone;
    int wanted; // the step to show, once the cone has come so far
} State;

static int shown(const State *state) {
    return MIN(state->wanted, state->cone->steps);
}

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    if (cause == KW_CAUSE_START)
        state->cone = kw_cone_new();
    if (cause == PLAYING)
        state->wanted = play->values[PLAYING] ? shown(state) % KW_CONE_STEPS : shown(state);
    if (cause == STEP) {
        const int targets[] = {0, shown(state) - 1, state->wanted + 1};
        state->wanted = CLAMP(targets[play->values[STEP]], 0, KW_CONE_STEPS);
        play->values[PLAYING] = false;
    }
    const double *range = state->cone->ranges[shown(state)];
    g_string_printf(play->figures,
                    _("After %d of %d projections (%s turns): undershoot %s %%, overshoot %s %%."),
                    shown(state), KW_CONE_STEPS,
                    kw_number((double)shown(state) / KW_CONE_STEPS_PER_TURN).text,
                    kw_number_rounded(-100 * range[0], 2).text,
                    kw_number_rounded(100 * fmax(range[1] - 1, 0), 2).text);
}

static bool tick(KwPlay *play) {
    State *state = play->state;
    const bool playing = play->values[PLAYING];
    if (playing) {
        state->wanted = MIN(state->wanted + 1, KW_CONE_STEPS);
        play->values[PLAYING] = state->wanted < KW_CONE_STEPS;
    }
    const int due = MIN(state->wanted - state->cone->steps, 3);
    for (int i = 0; i < due; i++)
        kw_cone_advance(state->cone);
    return playing || due > 0;
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    const State *state = play->state;
    const KwCone *cone = state->cone;
    g_autofree KwRaster *start = kw_cone_raster(cone, 0);
    g_autofree KwRaster *now = kw_cone_raster(cone, shown(state));
    const KwGraph graph =
        kw_cone_draw(canvas, rect, start, now, (const double *)cone->ranges, cone->steps);
    kw_sketch_polygon(canvas, &graph,
                      (const double[]){shown(state), graph.from[1], shown(state), graph.to[1]}, 2,
                      (KwPen){canvas->theme->accent, 1.2, KW_DASHED});
    kw_play_handle(play, &graph, state->wanted, 0, 0);
}

static void drag(KwPlay *play, int handle G_GNUC_UNUSED, KwVec place) {
    ((State *)play->state)->wanted = (int)lround(CLAMP(place.x, 0, KW_CONE_STEPS));
    play->values[PLAYING] = false;
}

static KwObject *object(KwPlay *play) {
    const State *state = play->state;
    g_autoptr(KwSpline) surface = kw_cone_surface(state->cone, shown(state));
    return kw_object_new("Cone", surface);
}

static void clear(KwPlay *play) {
    kw_cone_free(((State *)play->state)->cone);
}

const KwLesson KW_LESSON_CONE = {
    .id = "cone",
    .title = N_("The Rotating Cone"),
    .summary = N_("160 projections between meshes that do not match"),
    .text =
        N_("A simulation on a moving mesh must hand its field back to a fixed one again and again, "
           "and each handover may smear it.\n\n"
           "Here a hill rides on a quadratic mesh of 30 × 30 elements. The mesh turns by 18°, the "
           "hill is projected back onto the square, and so on for eight full turns. It comes home "
           "with its shape, and with ripples of about one percent."),
    .challenge =
        N_("Press Play, or drag the ring through time. Stop at a multiple of 20, where the "
           "hill is home, and compare the two slices."),
    .controls = {{.label = N_("Motion"), .options = {N_("Pause"), N_("Play")}},
                 {.label = N_("Step"),
                  .options = {N_("Rewind"), N_("Back"), N_("Forward")},
                  .kind = KW_CONTROL_BUTTONS}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
    .tick = tick,
};
