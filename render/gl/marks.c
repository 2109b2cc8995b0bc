// The marks on a model: knots on offer, control points and the worst point.
#include "core/spline/sample.h"
#include "core/spline/spline-internal.h"
#include "render/gl/pane.h"
#include "render/scene/atlas.h"
#include "render/scene/changes.h"
#include "render/scene/lines.h"
#include "render/scene/tessellate.h"

enum {
    KNOT_BUDGET = 1500
};

static KwVec place_on(const KwSpline *spline, const double *at) {
    double point[3] = {0};
    kw_spline_evaluate(spline, at, point);
    return kw_vec_of(point);
}

// Where a surface hides the point, the ring is faint.
static void draw_ring(const KwPane *pane, KwVec point, double diameter, KwColour colour) {
    for (int through = 1; through >= 0; through--) {
        const double alpha = through ? 2.5 * KW_HIDDEN : 1;
        KwStyle style = {.width = diameter - 2,
                         .round = true,
                         .through = through,
                         .lift = 3 * KW_DOT_LIFT,
                         .border = kw_colour_faded(KW_WHITE, alpha),
                         .border_width = 4};
        kw_painter_dot(pane->painter, point, &style);
        style.width = diameter;
        style.border = kw_colour_faded(colour, alpha);
        style.border_width = 2;
        kw_painter_dot(pane->painter, point, &style);
    }
}

static void draw_dot(const KwPane *pane, KwVec point, double diameter, KwColour colour) {
    kw_painter_dot(pane->painter, point,
                   &(KwStyle){.colour = colour,
                              .width = diameter,
                              .round = true,
                              .through = true,
                              .border = KW_WHITE,
                              .border_width = 1.5});
}

static void draw_marked(const KwPane *pane, const KwDrawable *shape, KwLayer layer, KwColour colour,
                        double width) {
    KwStyle style = {.colour = KW_WHITE, .width = width + 2, .round = true, .lift = 5};
    kw_painter_layer(pane->painter, shape, layer, &style);
    style.colour = colour;
    style.width = width;
    kw_painter_layer(pane->painter, shape, layer, &style);
    style =
        (KwStyle){.colour = kw_colour_faded(colour, 2 * KW_HIDDEN), .width = 1.5, .through = true};
    kw_painter_layer(pane->painter, shape, layer, &style);
}

static void draw_segments(const KwPane *pane, const KwDrawable *base, const GArray *segments,
                          KwColour colour, double width) {
    g_autoptr(KwDrawable) shape = kw_drawable_of_segments(base, segments);
    draw_marked(pane, shape, KW_LAYER_CURVE, colour, width);
}

static void draw_knot(const KwPane *pane, const KwDrawable *base, const KwHighlight *highlight) {
    const KwColour colour = kw_intent_colour(pane->theme, highlight->intent);
    if (kw_space_directions(kw_spline_space(base->spline)) == 1) {
        draw_dot(pane, place_on(base->spline, &highlight->knot), 10, colour);
    } else if (kw_space_directions(kw_spline_space(base->spline)) == 2) {
        g_auto(KwMarks) marks =
            kw_marks_of(pane->picture->scene, highlight, kw_spline_space(base->spline));
        draw_segments(pane, base, marks.repaired, pane->theme->repair, 2.5);
        draw_segments(pane, base, marks.asked, colour, 2.5);
    } else {
        g_autoptr(KwSpline) slice =
            kw_spline_slice(base->spline, highlight->direction, highlight->knot);
        g_autoptr(KwDrawable) shape = kw_drawable_new(slice, NULL, NULL, KNOT_BUDGET);
        draw_marked(pane, shape, KW_LAYER_EDGES, colour, 2.5);
    }
}

// The knot on offer, where it goes on in the neighbours and in other instances.
static void draw_carried_knots(const KwPane *pane, const KwHighlight *offer) {
    const KwScene *scene = pane->picture->scene;
    for (guint i = 0; scene->knots && !offer->boxed && i < scene->knots->len; i++) {
        const KwChangedKnot *knot = &g_array_index(scene->knots, KwChangedKnot, i);
        if (knot->object == offer->object && knot->direction == offer->direction)
            continue;
        const KwDrawable *shape = kw_item_marked(kw_scene_find(scene, knot->object), pane->version);
        const KwSpace *space = kw_spline_space(shape->spline);
        KwHighlight line = {
            .intent = offer->intent, .direction = knot->direction, .knot = knot->knot};
        for (int d = 0; kw_space_directions(space) == 2 && d < 2; d++) {
            const KwKnots *knots = kw_space_knots(space, d);
            const double at = kw_knots_confine(knots, knot->knot);
            line.area.from[d] = d == knot->direction ? at : kw_knots_start(knots);
            line.area.to[d] = d == knot->direction ? at : kw_knots_end(knots);
        }
        draw_knot(pane, shape, &line);
    }
}

// A ring, and on a T-spline the local knots of the point's function.
static void mark_control_point(const KwPane *pane, guint object, int index, double diameter) {
    const KwItem *item = kw_scene_find(pane->picture->scene, object);
    const KwSpline *spline = item ? item->object->result : NULL;
    if (!item || item->shapes[pane->version]->spline != spline ||
        index >= kw_spline_point_count(spline))
        return;
    if (kw_space_tmesh_basis(kw_spline_space(spline))) {
        g_autoptr(GArray) knots = kw_marks_of_function(kw_spline_space(spline), index);
        draw_segments(pane, item->shapes[pane->version], knots, pane->theme->accent, 1.5);
    }
    double point[3];
    kw_spline_point(spline, index, point);
    if (kw_pane_shows(pane, KW_SHOW_NET) || kw_space_is_tspline(kw_spline_space(spline)))
        draw_ring(pane, kw_vec_of(point), diameter, pane->theme->accent);
}

void kw_pane_draw_marks(const KwPane *pane) {
    const KwPicture *picture = pane->picture;
    const KwHighlight *highlight = picture->highlight;
    const KwItem *item = kw_scene_find(picture->scene, highlight->object);
    const KwSceneBodies *bodies = picture->scene->bodies;
    if (picture->scene->lens.kind == KW_LENS_NORMALS && bodies->creases)
        draw_marked(pane, bodies->creases, KW_LAYER_EDGES, pane->theme->removing, 2);
    if (picture->spot.known) {
        draw_ring(pane, kw_vec_of(picture->spot.at), 26, pane->theme->removing);
        draw_dot(pane, kw_vec_of(picture->spot.at), 7, pane->theme->removing);
    }
    if (item && highlight->intent != KW_INTENT_NONE) {
        draw_carried_knots(pane, highlight);
        draw_knot(pane, kw_item_marked(item, pane->version), highlight);
    } else if (item && highlight->placed) {
        const KwSpline *spline = kw_item_marked(item, pane->version)->spline;
        double at[KW_MAX_DIRECTIONS];
        kw_place_parameters(kw_spline_space(spline), highlight->patch, highlight->at, at);
        draw_dot(pane, place_on(spline, at), 5, pane->theme->accent);
    }
    if (highlight->on_point)
        mark_control_point(pane, highlight->object, highlight->point, 14);
    if (highlight->intent == KW_INTENT_NONE)
        mark_control_point(pane, picture->point_object, picture->point, 12);

    if (kw_pane_shows_error(pane) && pane->colours.worst && pane->version == KW_RESULT)
        draw_ring(pane, place_on(pane->colours.worst->object->result, pane->colours.at), 11,
                  KW_WORST_COLOUR);
}
