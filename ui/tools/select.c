// Selecting objects, and dragging control points.
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/spline/spline-internal.h"
#include "render/scene/scale.h"
#include "ui/tools/offer.h"

// Pixels within which a control point can be taken.
static const double POINT_REACH = 10;

typedef struct {
    guint object;
    int point;
    double x, y; // where it was taken
    double start[3], place[3], weight;
    bool moved, together;
} State;

// The control point under the pointer, among those on show that belong to a result.
static KwHighlight find_point(const KwToolContext *context, const KwPointer *pointer) {
    KwHighlight found = {0};
    if (!pointer || !pointer->on_model || !(kw_editor_display(context->editor)->show & KW_SHOW_NET))
        return found;
    const KwScene *scene = kw_editor_scene(context->editor);
    GHashTable *selection = kw_editor_selection(context->editor);
    double reach = POINT_REACH;
    for (const KwItem *item = scene->items; item < scene->items + scene->count; item++) {
        const KwObject *object = item->object;
        if (item->shapes[pointer->version]->spline != object->result ||
            (g_hash_table_size(selection) > 0 &&
             !g_hash_table_contains(selection, GUINT_TO_POINTER(object->id))))
            continue;
        const int point =
            kw_pick_control_point(object->result, &pointer->view, pointer->x, pointer->y, &reach);
        if (point >= 0)
            found = (KwHighlight){.object = object->id, .on_point = true, .point = point};
    }
    return found;
}

static char *describe_place(const KwScene *scene, const KwHighlight *place) {
    const KwObject *object = kw_model_find(scene->model, place->object);
    const KwSpace *space = kw_spline_space(object->result);
    GString *text = g_string_new(object->name);
    if (kw_space_umesh(space))
        g_string_append_printf(g_string_append(text, " · "), _("patch %d"), place->patch);
    for (int d = 0; d < kw_space_directions(space); d++)
        g_string_append_printf(text, " · %s = %s", kw_direction_name(d),
                               kw_number_rounded(place->at[d], 4).text);
    double at[KW_MAX_DIRECTIONS];
    kw_place_parameters(space, place->patch, place->at, at);
    const KwItem *item = kw_scene_find(scene, object->id);
    const double error =
        item && !item->measured->deviation.exact ? kw_item_error_at(item, at) : NAN;
    if (item && !isnan(error))
        // Translators: a length, and “by shape” or “at equal parameters”.
        g_string_append_printf(
            g_string_append(text, " · "), _("error %s %s"),
            kw_length_text(kw_number_rounded(error, 3), kw_model_units(scene->model)).text,
            kw_measure_words(kw_item_metrics(item), KW_MEASURE_OWN));
    return g_string_free(text, false);
}

static void hover(KwToolContext *context, const KwPointer *pointer) {
    KwEditor *editor = context->editor;
    if (pointer && pointer->on_anchor) {
        kw_editor_point_out(
            editor,
            &(KwHighlight){
                .object = pointer->hit.object, .on_point = true, .point = pointer->anchor},
            kw_space_umesh(kw_tool_space(context, pointer))
                ? _("Click to select this vertex’s control point, and keep its support on show")
                : _("Click this anchor to keep its function’s support and local knots on show"));
        return;
    }
    const KwHighlight point = find_point(context, pointer);
    if (point.on_point) {
        const bool edited =
            kw_object_is_edited(kw_model_find(kw_editor_model(editor), point.object));
        kw_editor_point_out(editor, &point,
                            edited
                                ? _("Drag to accept the result and move this control point")
                                : _("Drag to move this control point, or click to type its place"));
        return;
    }
    kw_tool_withdraw(context, pointer);
    const KwHighlight place = *kw_editor_highlight(editor);
    if (place.placed) {
        g_autofree char *hint = describe_place(kw_editor_scene(editor), &place);
        kw_editor_point_out(editor, &place, hint);
    }
}

static void click(KwToolContext *context, const KwPointer *pointer) {
    if (pointer->on_anchor)
        kw_editor_activate(context->editor, pointer->hit.object);
    kw_editor_select_point(context->editor, pointer->on_anchor ? pointer->anchor : -1);
    if (pointer->on_model)
        kw_editor_select(context->editor, pointer->hit.object, pointer->shift || pointer->control);
}

static guint grab(KwToolContext *context, const KwPointer *pointer) {
    const KwHighlight found = find_point(context, pointer);
    if (!found.on_point)
        return 0;
    State *state = context->state;
    *state =
        (State){.object = found.object, .point = found.point, .x = pointer->x, .y = pointer->y};
    const KwObject *object = kw_model_find(kw_editor_model(context->editor), found.object);
    state->weight = kw_spline_point(object->result, found.point, state->start);
    kw_editor_activate(context->editor, found.object);
    kw_editor_select_point(context->editor, found.point);
    return found.object;
}

static KwChange *change_of(const State *state) {
    return kw_change_point(state->object, state->point, state->place, state->weight,
                           state->together);
}

static void drag(KwToolContext *context, const KwPointer *pointer) {
    State *state = context->state;
    const KwView *view = &pointer->view;
    const KwVec move = kw_vec_step(kw_vec_scale(view->right, pointer->x - state->x),
                                   state->y - pointer->y, view->up);
    double pixels[3] = {move.x, move.y, move.z};
    const KwObject *object = kw_model_find(kw_editor_model(context->editor), state->object);
    int longest = 0;
    for (int c = 0; c < 3; c++) {
        pixels[c] = c < kw_spline_dimension(object->result) ? pixels[c] : 0;
        longest = fabs(pixels[c]) > fabs(pixels[longest]) ? c : longest;
    }

    state->moved = false;
    for (int c = 0; c < 3; c++) {
        const bool moves = pixels[c] != 0 && (!pointer->shift || c == longest);
        state->place[c] = moves ? kw_number_simplest(state->start[c] + pixels[c] / view->scale,
                                                     0.25 / view->scale)
                                : state->start[c];
        state->moved |= state->place[c] != state->start[c];
    }
    state->together = !pointer->control;
    if (state->moved)
        kw_editor_preview(context->editor, change_of(state));
    else
        kw_editor_end_preview(context->editor);
    kw_editor_point_out(
        context->editor,
        &(KwHighlight){.object = state->object, .on_point = true, .point = state->point},
        _("Shift keeps to one axis · Ctrl parts points that coincide · Escape cancels"));
}

static void drop(KwToolContext *context) {
    const State *state = context->state;
    if (state->moved)
        kw_editor_commit(context->editor, change_of(state));
}

const KwTool KW_TOOL_SELECT = {
    .name = "select",
    .label = N_("Select"),
    .shortcut = "v",
    .tooltip = N_("Select objects and drag control points"),
    .hint = N_(
        "Click to select, with Shift for several · With the control net on (N), drag its points"),
    .state_size = sizeof(State),
    .hover = hover,
    .click = click,
    .grab = grab,
    .drag = drag,
    .drop = drop,
};
