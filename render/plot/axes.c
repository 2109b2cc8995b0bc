#include "render/plot/axes.h"

// In pixels: an axis that lies in the screen, from its tip to its letter, and from the pane's edges
// to the origin.
enum {
    LENGTH = 22,
    GAP = 7,
    INSET = 40
};

// An axis that appears shorter than this fraction points at the viewer, and is left out.
static const double END_ON = 0.2;

void kw_axes_draw(const KwCanvas *canvas, const KwView *view) {
    const struct {
        const char *name;
        double right, up;
        KwColour colour;
    } axes[] = {{"x", view->right.x, view->up.x, {0.86F, 0.3F, 0.27F, 1}},
                {"y", view->right.y, view->up.y, {0.2F, 0.63F, 0.36F, 1}},
                {"z", view->right.z, view->up.z, {0.25F, 0.52F, 0.9F, 1}}};
    const double x = view->pane.x + INSET;
    const double y = view->pane.y + view->pane.height - INSET;
    cairo_set_line_width(canvas->cr, 2);
    cairo_set_line_cap(canvas->cr, CAIRO_LINE_CAP_ROUND);
    for (size_t i = 0; i < G_N_ELEMENTS(axes); i++) {
        const double seen = hypot(axes[i].right, axes[i].up);
        if (seen < END_ON)
            continue;
        kw_canvas_colour(canvas, axes[i].colour);
        cairo_move_to(canvas->cr, x, y);
        cairo_rel_line_to(canvas->cr, LENGTH * axes[i].right, -LENGTH * axes[i].up);
        cairo_stroke(canvas->cr);
        const double reach = LENGTH + GAP / seen;
        kw_canvas_ink(canvas, 0.8);
        kw_canvas_text(canvas, axes[i].name, x + reach * axes[i].right, y - reach * axes[i].up, 0.5,
                       0.55);
    }
}
