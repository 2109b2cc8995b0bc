#include "render/plot/parameters.h"

#include "core/base/number.h"
#include "core/basis/canonical.h"
#include "core/spline/spline-internal.h"

#include "core/base/language.h"
#include "render/plot/strip.h"
#include "render/plot/tmesh.h"
#include "render/plot/unfolded.h"
#include "render/scene/changes.h"

// In place of a curve's graph, on paper that hides the knot lines.
static void draw_blank_note(const KwCanvas *canvas, KwRect field, const KwObject *object) {
    const KwRect box = kw_canvas_place_text(
        canvas,
        kw_object_is_edited(object) ? _("Exact: the result has the shape of the original")
                                    : _("The error of a coarsening is plotted here"),
        field.x + field.width / 2, field.y + field.height / 2, 0.5, 0.5);
    kw_canvas_colour(canvas, canvas->theme->paper);
    cairo_rectangle(canvas->cr, box.x - 6, box.y - 2, box.width + 12, box.height + 4);
    cairo_fill(canvas->cr);
    kw_canvas_ink(canvas, 0.55);
    kw_canvas_show_text(canvas, box);
}

static void draw_field(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring,
                       const KwDisplay *display) {
    const KwRect field = chart->field;
    const bool exact = kw_colouring_is_blank(colouring);
    if (chart->directions == 1 && !exact) {
        kw_field_draw_graph(canvas, chart, colouring);
    } else if (kw_colouring_shows(colouring, display)) {
        kw_field_draw_map(canvas, chart, colouring);
    } else if (chart->directions > 1) {
        kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->surface, 0.6));
        cairo_rectangle(canvas->cr, field.x, field.y, field.width, field.height);
        cairo_fill(canvas->cr);
    }
}

// The directions' names, in the corners that their strips leave free.
static void draw_names(const KwCanvas *canvas, const KwChart *chart, const KwObject *object) {
    const KwAxis *u = &chart->axes[0];
    kw_canvas_ink(canvas, 0.75);
    kw_canvas_text(canvas, "u →", u->start - 10, u->base, 1, 0.8);
    if (chart->directions > 1)
        kw_canvas_text(canvas, "v ↑", chart->axes[1].base - 20, chart->axes[1].start + 9, 1, 0);
    pango_layout_set_width(canvas->layout, (int)(u->start - 28) * PANGO_SCALE);
    pango_layout_set_ellipsize(canvas->layout, PANGO_ELLIPSIZE_MIDDLE);
    pango_layout_set_single_paragraph_mode(canvas->layout, true);
    kw_canvas_ink(canvas, 0.55);
    if (chart->directions > 1 && !kw_space_tmesh_basis(kw_spline_space(object->result)))
        kw_canvas_text(canvas, object->name, 8, u->base + KW_RULER_DEPTH - 2, 0, 1);
    pango_layout_set_width(canvas->layout, -1);
    kw_canvas_ink(canvas, 0.75);
    if (chart->directions < 3)
        return;
    const KwAxis *w = &chart->axes[2];
    kw_canvas_text(canvas, "w ↑", w->base - 20, w->start + 9, 1, 0);
    g_autofree char *note =
        g_strdup_printf(_("Map at w = %s"), kw_number_rounded(object->deviation.at[2], 3).text);
    if (!object->deviation.exact)
        kw_canvas_text(canvas, note, w->reach, u->base, 1, 0);
}

void kw_parameters_draw(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring,
                        const KwDisplay *display, int point) {
    const KwObject *object = colouring->object;
    const KwSpace *space = kw_spline_space(object->result);
    kw_canvas_colour(canvas, canvas->theme->paper);
    cairo_paint(canvas->cr);
    if (chart->mesh) {
        kw_unfolded_draw(canvas, chart, colouring, display, point);
        return;
    }
    if (kw_space_is_extracted(space)) {
        kw_canvas_ink(canvas, 0.7);
        kw_canvas_text(canvas,
                       _("This surface is known only by its Bézier elements. The Knots panel can "
                         "make it editable."),
                       (chart->field.x + chart->field.width) / 2, chart->axes[0].base / 2, 0.5, 0);
        return;
    }
    draw_field(canvas, chart, colouring, display);

    int place[KW_MAX_DIRECTIONS] = {-1, -1, -1};
    if (point >= 0)
        kw_grid_place(kw_space_grid(space), point, place);
    const KwTMeshBasis *basis = kw_space_tmesh_basis(space);
    const KwSpace *before =
        kw_shares_parameters(object) ? kw_spline_space(object->original) : space;
    const KwRect field = chart->field;
    const double map_from[] = {chart->directions > 1 ? field.y + field.height : field.y, field.x,
                               chart->axes[2].reach};
    for (int d = 0; d < MIN(chart->directions, KW_MAX_DIRECTIONS); d++) {
        g_autoptr(KwKnots) knots = kw_knots_canonical(kw_space_knots(space, d), NULL);
        KwAxis axis = chart->axes[d];
        axis.reach = basis ? map_from[d] : axis.reach;
        kw_strip_draw_knots(canvas, &axis, knots, kw_space_knots(before, d), map_from[d]);
        if (!basis)
            kw_strip_draw_basis(canvas, &chart->axes[d], kw_space_knots(space, d), place[d]);
    }
    if (basis)
        kw_tmesh_plot_draw(canvas, chart, basis, display, point);
    if (kw_object_trims(object))
        kw_field_draw_trims(canvas, chart, kw_object_trims(object));
    if (chart->directions == 1 && kw_colouring_is_blank(colouring))
        draw_blank_note(canvas, field, object);
    draw_names(canvas, chart, object);
}

void kw_parameters_draw_highlight(const KwCanvas *canvas, const KwChart *chart,
                                  const KwScene *scene, const KwHighlight *highlight) {
    const KwSpace *space = kw_spline_space(kw_model_find(scene->model, highlight->object)->result);
    if (chart->mesh)
        kw_unfolded_draw_highlight(canvas, chart, scene, highlight);
    if (kw_space_is_extracted(space))
        return;
    for (int d = 0; highlight->placed && d < chart->directions; d++)
        kw_strip_draw_cursor(canvas, &chart->axes[d], highlight->at[d], canvas->theme->accent, 1);
    if (highlight->intent == KW_INTENT_NONE)
        return;

    const KwColour colour = kw_intent_colour(canvas->theme, highlight->intent);
    if (!highlight->boxed) {
        KwAxis axis = chart->axes[highlight->direction];
        axis.reach = chart->directions == 2 ? axis.base + axis.height : axis.reach;
        kw_strip_draw_cursor(canvas, &axis, highlight->knot, colour, 2.5);
    }
    if (chart->directions == 2) {
        g_auto(KwMarks) marks = kw_marks_of(scene, highlight, space);
        kw_tmesh_plot_mark(canvas, chart, marks.repaired, canvas->theme->repair);
        kw_tmesh_plot_mark(canvas, chart, marks.asked, colour);
    }
}
