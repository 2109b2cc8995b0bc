// T-meshes: anchors, local knot vectors, extensions and suitability.
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/spline/space-internal.h"
#include "core/spline/tspline.h"
#include "ui/lessons/lesson.h"

// The controls are the two degrees, and the first handles the ends of the two short lines.
enum {
    ANCHOR = 2
};

typedef struct {
    int ends[2];
    double spot[2]; // the chosen anchor is the nearest to this, in indices from the frame's inside
    KwTMesh *mesh;
    KwSpace *space; // NULL while the mesh is unsuitable
    int function;
} State;

static double anchor_index(const State *state, int function, int d) {
    const KwRun range = kw_space_tmesh_basis(state->space)->functions[function].anchor.range[d];
    return (range.from + range.to) / 2.0;
}

static void choose_function(State *state) {
    double nearest = INFINITY;
    for (int i = 0; i < kw_space_function_count(state->space); i++) {
        const double distance =
            hypot(anchor_index(state, i, 0) - state->mesh->degree[0] - state->spot[0],
                  anchor_index(state, i, 1) - state->mesh->degree[1] - state->spot[1]);
        state->function = distance < nearest ? i : state->function;
        nearest = fmin(distance, nearest);
    }
}

static void append_knots(GString *text, const State *state, int d) {
    const KwFactor *factor =
        kw_space_tmesh_basis(state->space)->functions[state->function].factors[d];
    g_string_append_printf(text, _("Local knots in %s:"), kw_direction_name(d));
    for (int k = 0; k <= factor->degree + 1; k++)
        g_string_append_printf(text, " %s", kw_number(factor->t[k]).text);
}

static void update(KwPlay *play, int cause) {
    State *state = play->state;
    if (cause == KW_CAUSE_START)
        *state = (State){.ends = {2, 4}, .spot = {5.1, 2.1}};
    g_clear_pointer(&state->mesh, kw_tmesh_free);
    g_clear_pointer(&state->space, kw_space_unref);
    state->mesh = kw_study_tmesh((int[]){play->values[0] + 2, play->values[1] + 2}, state->ends);
    state->space = kw_space_new_tspline(kw_tmesh_copy(state->mesh), NULL, NULL);
    play->troubled = !state->space;
    if (!state->space) {
        g_string_printf(play->figures,
                        _("Not analysis-suitable: two extensions meet in the ring. Nothing now "
                          "guarantees that an element’s matrix C has an inverse."));
        return;
    }
    choose_function(state);
    g_string_printf(play->figures, _("Analysis-suitable: %d functions on %d Bézier elements."),
                    kw_space_function_count(state->space), kw_space_element_count(state->space));
    append_knots(g_string_append_c(play->figures, '\n'), state, 0);
    append_knots(g_string_append(play->figures, " · "), state, 1);
}

static void draw_notes(const State *state, const KwCanvas *canvas, double x, double y) {
    static const char *const places[2][2] = {
        {N_("Even, even: anchors are cells"), N_("Even, odd: anchors are horizontal edges")},
        {N_("Odd, even: anchors are vertical edges"), N_("Odd, odd: anchors are vertices")}};
    const KwTheme *theme = canvas->theme;
    kw_canvas_heading(canvas, _(places[state->mesh->degree[0] % 2][state->mesh->degree[1] % 2]), x,
                      y);
    for (int d = 0; state->space && d < 2; d++) {
        g_autoptr(GString) text = g_string_new(NULL);
        append_knots(text, state, d);
        kw_canvas_text(canvas, text->str, x, y + 28 + 20 * d, 0, 0);
    }
    const struct {
        KwColour colour;
        const char *text;
    } keys[] = {{kw_colour_faded(theme->accent, 0.5), _("Support of the chosen function")},
                {theme->face_extension, _("Face extension, ahead of a T-junction")},
                {theme->edge_extension, _("Edge extension, behind it")},
                {theme->surface, _("Cells without area, from repeated knots")}};
    for (int i = 0; i < (int)G_N_ELEMENTS(keys); i++)
        kw_canvas_key(canvas, (KwPen){keys[i].colour, i % 3 ? 4 : 8, KW_SOLID}, keys[i].text, x + 5,
                      y + 104 + 24 * i);
}

static void draw(KwPlay *play, const KwCanvas *canvas, KwRect rect) {
    const State *state = play->state;
    const int *degree = state->mesh->degree;
    const KwGraph graph = kw_sketch_tmesh(canvas, kw_rect_part(rect, 0, 0, 0.62, 1), state->mesh,
                                          state->space, state->function);
    draw_notes(state, canvas, graph.rect.x + graph.rect.width + 24, graph.rect.y);
    kw_play_handle(play, &graph, degree[0] + KW_STUDY_LINES[0], degree[1] + state->ends[0], 0);
    kw_play_handle(play, &graph, degree[0] + state->ends[1], degree[1] + KW_STUDY_LINES[1], 1);
    if (state->space)
        kw_play_handle(play, &graph, anchor_index(state, state->function, 0),
                       anchor_index(state, state->function, 1), ANCHOR);
}

static void drag(KwPlay *play, int handle, KwVec place) {
    State *state = play->state;
    const double at[] = {place.x - state->mesh->degree[0], place.y - state->mesh->degree[1]};
    if (handle == ANCHOR) {
        memcpy(state->spot, at, sizeof at);
        return;
    }
    const double along = at[1 - handle];
    const int end = (int)lround(CLAMP(along, 1, KW_STUDY_CELLS - 1));
    const int past = along < end ? end - 1 : end + 1;
    state->ends[handle] = end == KW_STUDY_LINES[1 - handle] ? past : end;
}

static KwObject *object(KwPlay *play) {
    const State *state = play->state;
    g_autoptr(KwSpline) hill = state->space ? kw_study_hill(state->space) : NULL;
    return hill ? kw_object_new("T-spline", hill) : NULL;
}

static void clear(KwPlay *play) {
    State *state = play->state;
    kw_tmesh_free(state->mesh);
    g_clear_pointer(&state->space, kw_space_unref);
}

const KwLesson KW_LESSON_TMESHES = {
    .id = "tmeshes",
    .title = N_("T-Meshes"),
    .summary = N_("Anchors, local knots, and when a mesh is suitable"),
    .text =
        N_("In a T-mesh a knot line may stop short, at a T-junction. Each function has an anchor, "
           "and finds its knots by walking away from it and noting the lines it crosses.\n\n"
           "A junction still acts a few lines further on: that is its extension. While no "
           "horizontal extension touches a vertical one, the mesh is analysis-suitable. Every "
           "element then has its C and R, and projection works as it does on a curve."),
    .challenge =
        N_("Drag the ringed anchor past a T-junction, in all four pairs of degrees. Then drag "
           "the lower junction up until the mesh is unsuitable."),
    .controls = {{.label = N_("Degree in u"), .options = {"2", "3"}, .start = 1},
                 {.label = N_("Degree in v"), .options = {"2", "3"}, .start = 1}},
    .state_size = sizeof(State),
    .update = update,
    .draw = draw,
    .drag = drag,
    .object = object,
    .clear = clear,
};
