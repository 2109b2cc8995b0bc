#include "core/base/number.h"
#include "core/document/advice.h"
#include "core/spline/space-private.h"
#include "ui/tools/offer.h"

// In pixels: a new knot snaps to the middle of its span within the first, and keeps the second away
// from the ends of the span.
static const double SNAP = 4;
static const double CLEARANCE = 1.5;

// The share of an element, along each side, that counts as near the side.
static const double SIDE_ZONE = 0.12;

typedef struct {
    double from, to, t;
} Span;

static Span span_at(const KwKnots *knots, double t) {
    t = kw_knots_confine(knots, t);
    const int element = kw_knots_find(knots, t);
    return (Span){kw_knots_border(knots, element), kw_knots_border(knots, element + 1), t};
}

// Near a side of the element, the cut that crosses that side. Further in, the one that helps most
// against the error, if there is any. -1 if no direction is allowed.
static int choose_direction(const KwToolContext *context, const KwPointer *pointer,
                            const KwSpace *space) {
    double scores[KW_MAX_DIRECTIONS] = {0};
    double margin = 1;
    for (int d = 0; d < space->directions; d++) {
        const Span span = span_at(space->knots[d], pointer->hit.at[d]);
        scores[d] = fmin(span.t - span.from, span.to - span.t) / (span.to - span.from);
        margin = kw_tool_allows(context, pointer, d) ? fmin(margin, scores[d]) : margin;
    }
    const KwObject *object = kw_model_find(kw_editor_model(context->editor), pointer->hit.object);
    if (margin > SIDE_ZONE && !object->deviation.exact)
        kw_advice_unevenness(object, pointer->hit.at, scores);

    int best = -1;
    for (int d = 0; d < space->directions; d++)
        if (kw_tool_allows(context, pointer, d) &&
            (best < 0 || (scores[d] > scores[best]) != pointer->shift))
            best = d;
    return best;
}

static double place_knot(Span span, double pixels) {
    const double length = span.to - span.from;
    const double middle = (span.from + span.to) / 2;
    if (fabs(span.t - middle) * pixels < SNAP || length * pixels < 4 * CLEARANCE)
        return kw_number_simplest(middle, 1e-14 * length);
    const double clearance = CLEARANCE / pixels;
    return kw_number_simplest(CLAMP(span.t, span.from + clearance, span.to - clearance),
                              0.5 / pixels);
}

static void hover(KwToolContext *context, const KwPointer *pointer) {
    const KwSpace *space = kw_tool_space(context, pointer);
    const int d = space ? choose_direction(context, pointer, space) : -1;
    if (d < 0) {
        kw_tool_withdraw(context, pointer);
        return;
    }
    const KwStep step = {
        .kind = KW_STEP_INSERT,
        .direction = d,
        .knot = place_knot(span_at(space->knots[d], pointer->hit.at[d]), pointer->hit.pixels[d]),
    };
    const double *pixels = pointer->hit.pixels;
    const bool choice =
        context->direction < 0 && (pixels[0] > 0) + (pixels[1] > 0) + (pixels[2] > 0) > 1;
    g_autofree char *name = kw_tool_knot_name(d, step.knot);
    g_autofree char *hint = g_strdup_printf("Click to insert a knot at %s%s", name,
                                            choice ? " · Shift cuts the other way" : "");
    kw_tool_offer(context, pointer->hit.object, &step, KW_INTENT_ADD, hint);
}

const KwTool KW_TOOL_INSERT = {
    .name = "insert",
    .label = "Insert",
    .shortcut = "i",
    .tooltip = "Insert a knot (h-refinement)",
    .hint = "Point at the model or the parameter view, and click to insert a knot",
    .verb = "insert",
    .hover = hover,
    .click = kw_tool_click,
};
