#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/advice.h"
#include "ui/tools/sweep.h"

// In pixels: a new knot snaps to the middle of its span within the first, and keeps the second away
// from the ends of the span.
static const double SNAP = 4;
static const double CLEARANCE = 1.5;

// The share of an element, along each side, that counts as near the side.
static const double SIDE_ZONE = 0.12;

// The share of a cell, around its middle, where a click splits it in four.
static const double MIDDLE_ZONE = 0.17;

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
    for (int d = 0; d < kw_space_directions(space); d++) {
        const Span span = span_at(kw_space_knots(space, d), pointer->hit.at[d]);
        scores[d] = fmin(span.t - span.from, span.to - span.t) / (span.to - span.from);
        margin = kw_tool_allows(context, pointer, d) ? fmin(margin, scores[d]) : margin;
    }
    const KwObject *object = kw_model_find(kw_editor_model(context->editor), pointer->hit.object);
    if (margin > SIDE_ZONE && !object->deviation.exact && kw_shares_parameters(object))
        kw_advice_unevenness(object, pointer->hit.at, scores);

    int best = -1;
    for (int d = 0; d < kw_space_directions(space); d++)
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

// In a cell, a cut also snaps to the knots of lines that are present elsewhere, to go on with them.
static double place_cut(const KwSpace *space, const KwArea *cell, const KwHit *hit, int d) {
    const double near = kw_cells_nearest_knot(space, hit, d);
    if (near > cell->from[d] && near < cell->to[d] &&
        fabs(near - hit->at[d]) * hit->pixels[d] < SNAP)
        return near;
    return place_knot((Span){cell->from[d], cell->to[d], hit->at[d]}, hit->pixels[d]);
}

// `format` takes the name of the knot.
static void offer_cut(KwToolContext *context, const KwStep *step, guint object,
                      const char *format) {
    g_autofree char *name = kw_tool_knot_name(step->direction, step->knot);
    g_autofree char *hint = g_strdup_printf(format, name);
    kw_tool_offer(context, object, step, KW_INTENT_ADD, hint);
}

// In the middle of a cell, the split in four; elsewhere the cut that crosses the nearest side,
// which unless the tool is local goes on as a loop.
static void hover_cell(KwToolContext *context, const KwPointer *pointer, const KwSpace *space) {
    const KwArea cell = kw_cell_of(space, &pointer->hit);
    double off[2];
    for (int d = 0; d < 2; d++)
        off[d] = fabs((pointer->hit.at[d] - cell.from[d]) / (cell.to[d] - cell.from[d]) - 0.5);
    const bool any = kw_tool_allows(context, pointer, 0) && kw_tool_allows(context, pointer, 1);
    if (any && context->local && fmax(off[0], off[1]) < MIDDLE_ZONE) {
        const KwStep step = {.kind = KW_STEP_SUBDIVIDE,
                             .direction = KW_ALL_DIRECTIONS,
                             .local = true,
                             .region = {{cell.from[0], cell.to[0]}, {cell.from[1], cell.to[1]}}};
        kw_tool_offer(context, pointer->hit.object, &step, KW_INTENT_ADD,
                      _("Click to split this cell in four"));
        return;
    }
    const int d = any ? (off[1] < off[0]) != pointer->shift : context->direction;
    const KwStep step = {.kind = KW_STEP_INSERT,
                         .direction = d,
                         .knot = place_cut(space, &cell, &pointer->hit, d),
                         .local = context->local,
                         .stretch = {cell.from[1 - d], cell.to[1 - d]}};
    offer_cut(context, &step, pointer->hit.object,
              context->local ? _("Click to split this cell at %s")
                             : _("Click to insert a loop at %s · Shift cuts the other way"));
}

// An edge from the cell where the drag began, the way that the pointer has gone.
static void drag(KwToolContext *context, const KwPointer *pointer) {
    const KwSweep *sweep = context->state;
    if (!pointer->hit.object || kw_sweep_offer_box(context, pointer, KW_STEP_SUBDIVIDE))
        return;
    const KwSpace *space = kw_tool_space(context, pointer);
    const int along = kw_sweep_direction(sweep, pointer);
    const KwArea first = kw_cell_of(space, &sweep->start);
    KwStep step = {.kind = KW_STEP_INSERT,
                   .direction = 1 - along,
                   .knot = place_cut(space, &first, &sweep->start, 1 - along),
                   .local = true,
                   .stretch = {first.from[along], first.to[along]}};
    kw_cells_extend(space, &sweep->start, 1 - along, step.knot, pointer->hit.at[along],
                    step.stretch);
    // A click that slips a little stays the click that it was.
    if (step.stretch[0] < first.from[along] || step.stretch[1] > first.to[along])
        offer_cut(context, &step, pointer->hit.object, _("Release to draw this edge at %s"));
    else
        hover_cell(context, &(KwPointer){.hit = sweep->start, .shift = pointer->shift}, space);
}

static void hover(KwToolContext *context, const KwPointer *pointer) {
    const KwSpace *space = kw_tool_space(context, pointer);
    if (kw_tool_is_local(context, pointer) ||
        (space && kw_space_umesh(space) && pointer->hit.pixels[0] * pointer->hit.pixels[1] > 0)) {
        hover_cell(context, pointer, space);
        return;
    }
    const int d = space && !kw_space_umesh(space) ? choose_direction(context, pointer, space) : -1;
    if (d < 0) {
        kw_tool_withdraw(context, pointer);
        return;
    }
    const KwStep step = {
        .kind = KW_STEP_INSERT,
        .direction = d,
        .knot = place_knot(span_at(kw_space_knots(space, d), pointer->hit.at[d]),
                           pointer->hit.pixels[d]),
    };
    const double *pixels = pointer->hit.pixels;
    const bool choice =
        context->direction < 0 && (pixels[0] > 0) + (pixels[1] > 0) + (pixels[2] > 0) > 1;
    offer_cut(context, &step, pointer->hit.object,
              choice ? _("Click to insert a knot at %s · Shift cuts the other way")
                     : _("Click to insert a knot at %s"));
}

const KwTool KW_TOOL_INSERT = {
    .name = "insert",
    .label = N_("Insert"),
    .shortcut = "i",
    .tooltip = N_("Insert a knot (h-refinement)"),
    .hint = N_("Point at the model or the parameter view, and click to insert a knot"),
    .local_hint = N_("Click a cell to split it, drag a line to draw an edge, or drag a box to "
                     "subdivide its cells"),
    .verb = "insert",
    .state_size = sizeof(KwSweep),
    .hover = hover,
    .click = kw_tool_click,
    .grab = kw_sweep_grab,
    .drag = drag,
    .drop = kw_tool_take,
};
