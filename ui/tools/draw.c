// Drawing a curve by its control points, in the plane through the middle of the view.
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/spline/primitives.h"
#include "ui/tools/offer.h"
#include "ui/words.h"

#include <string.h>

enum {
    MOST_POINTS = 500
};

// A click within so many pixels of the last point ends the curve, as a double click does.
static const double END_REACH = 7;

// The largest coordinate that can be typed.
static const double FARTHEST = 1e30;

typedef struct {
    int count;
    double points[MOST_POINTS + 1][3]; // one more for the pointer
} State;

static void set_next(State *state, const KwPointer *pointer) {
    const KwVec place = kw_view_unproject(&pointer->view, (KwVec){pointer->x, pointer->y, 0});
    const double coordinates[] = {place.x, place.y, place.z};
    for (int c = 0; c < 3; c++)
        state->points[state->count][c] =
            kw_number_simplest(coordinates[c], 0.25 / pointer->view.scale);
}

static bool is_on_last(const State *state, const KwPointer *pointer) {
    if (state->count == 0)
        return false;
    const KwVec last = kw_view_project(&pointer->view, kw_vec_of(state->points[state->count - 1]));
    return hypot(last.x - pointer->x, last.y - pointer->y) < END_REACH;
}

// Previews the curve of the first `count` points.
static void show(KwToolContext *context, int count) {
    State *state = context->state;
    // The first point is seen as a curve of no length.
    if (count == 1 && state->count == 1)
        memcpy(state->points[count++], state->points[0], sizeof state->points[0]);
    if (count < 2) {
        kw_editor_end_preview(context->editor);
    } else {
        g_autoptr(KwSpline) curve = kw_curve_of_polygon(state->points[0], count);
        g_autoptr(KwObject) object = kw_object_new("Curve", curve);
        kw_editor_preview(context->editor, kw_change_add(object));
    }
    kw_editor_point_out(context->editor, NULL,
                        state->count == 0
                            ? kw_tool_hint(context)
                            : _("Click to add a point · Double-click or Enter ends the curve · "
                                "Backspace takes a point back · Escape cancels"));
}

static void hover(KwToolContext *context, const KwPointer *pointer) {
    State *state = context->state;
    const bool next = pointer && pointer->on_model && !is_on_last(state, pointer);
    if (next)
        set_next(state, pointer);
    show(context, state->count + next);
}

static void finish(KwToolContext *context) {
    State *state = context->state;
    if (state->count < 2) {
        kw_editor_notify(context->editor, _("A curve needs at least two points"));
        return;
    }
    g_autoptr(KwSpline) curve = kw_curve_of_polygon(state->points[0], state->count);
    state->count = 0;
    kw_editor_add(context->editor, "Curve", curve);
}

// The points being placed are seen as the net of an object that is not selected yet.
static void begin(KwEditor *editor) {
    KwDisplay display = *kw_editor_display(editor);
    display.show |= KW_SHOW_NET | KW_SHOW_CURVES;
    kw_editor_set_display(editor, &display);
    kw_editor_select(editor, 0, false);
}

static void click(KwToolContext *context, const KwPointer *pointer) {
    State *state = context->state;
    if (!pointer->on_model) {
        kw_editor_notify(context->editor, _("Curves are drawn in the view of the model"));
    } else if (is_on_last(state, pointer) || state->count == MOST_POINTS) {
        finish(context);
    } else {
        if (state->count == 0)
            begin(context->editor);
        set_next(state, pointer);
        show(context, ++state->count);
    }
}

static bool parse_point(const char *text, const char *units, double point[3], GError **error) {
    // A comma without a space after it is a decimal one, and a unit stays with its number.
    g_auto(GStrv) words = g_regex_split_simple("[,;]?\\s+(?=[-+.,0-9])|;", text, 0, 0);
    if (g_strv_length(words) != 2 && g_strv_length(words) != 3)
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "a point is two or three numbers, with spaces between them");
    for (int c = 0; words[c]; c++) {
        if (!kw_words_parse_length(words[c], units, &point[c], error))
            return false;
        if (fabs(point[c]) > FARTHEST)
            return kw_fail(error, KW_ERROR_REFUSED, "“%s” is too far away", words[c]);
    }
    return true;
}

// Two or three coordinates add a point, and nothing ends the curve.
static bool type(KwToolContext *context, const char *text) {
    State *state = context->state;
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    if (!*trimmed || state->count == MOST_POINTS) {
        finish(context);
        return true;
    }
    double point[3] = {0};
    g_autoptr(GError) error = NULL;
    if (!parse_point(trimmed, kw_editor_units(context->editor), point, &error)) {
        kw_editor_notify(context->editor, error->message);
        return false;
    }
    if (state->count == 0)
        begin(context->editor);
    memcpy(state->points[state->count], point, sizeof point);
    show(context, ++state->count);
    return true;
}

static bool key(KwToolContext *context, KwToolKey key) {
    State *state = context->state;
    if (state->count == 0)
        return false;
    if (key == KW_KEY_ENTER) {
        finish(context);
    } else {
        state->count = key == KW_KEY_BACKSPACE ? state->count - 1 : 0;
        show(context, state->count);
    }
    return true;
}

const KwTool KW_TOOL_DRAW = {
    .name = "draw",
    .label = N_("Draw"),
    .shortcut = "d",
    .tooltip = N_("Draw a curve by its control points"),
    .hint = N_("Click in the view of the model to start a curve, or press T to type its points"),
    .state_size = sizeof(State),
    .hover = hover,
    .click = click,
    .key = key,
    .type = type,
    .prompt = N_("Type a point: x y z"),
};
