#include "render/plot/lengths.h"

#include "render/scene/nets.h"

// The most labels in a pane, and the pixels that each keeps free around it.
enum {
    MOST_LABELS = 24,
    CLEARANCE = 14
};

typedef struct {
    KwVec tip;
    double length;
} Label;

static int compare_labels(gconstpointer a, gconstpointer b) {
    const double difference =
        fabs(((const Label *)b)->length - 1) - fabs(((const Label *)a)->length - 1);
    return (difference > 0) - (difference < 0);
}

static bool is_free(const KwRect *taken, int count, KwRect box) {
    for (const KwRect *other = taken; other < taken + count; other++)
        if (fabs(other->x - box.x) < box.width + CLEARANCE &&
            fabs(other->y - box.y) < box.height + CLEARANCE / 2.0)
            return false;
    return true;
}

void kw_lengths_draw(const KwCanvas *canvas, const KwView *view, const GPtrArray *shapes,
                     double arrow) {
    g_autoptr(GArray) labels = g_array_new(false, false, sizeof(Label));
    for (guint s = 0; s < shapes->len; s++) {
        const KwDrawable *shape = g_ptr_array_index(shapes, s);
        const GArray *strokes = kw_drawable_layer(shape, KW_LAYER_CONTROL_VECTORS);
        for (guint i = 0; i < strokes->len; i++) {
            const KwStroke *stroke = &g_array_index(strokes, KwStroke, i);
            const KwVec vector = {stroke->along[0], stroke->along[1], stroke->along[2]};
            Label label = {
                kw_view_project(
                    view, kw_vec_step(kw_drawable_to_model(shape, stroke->from), arrow, vector)),
                kw_vec_length(vector)};
            if (kw_rect_holds(view->pane, label.tip.x, label.tip.y))
                g_array_append_val(labels, label);
        }
    }
    g_array_sort(labels, compare_labels);

    KwRect taken[MOST_LABELS];
    int count = 0;
    for (guint i = 0; i < labels->len && count < MOST_LABELS; i++) {
        const Label *label = &g_array_index(labels, Label, i);
        char text[G_ASCII_DTOSTR_BUF_SIZE];
        const KwRect box =
            kw_canvas_place_text(canvas, g_ascii_formatd(text, sizeof text, "%.2f", label->length),
                                 label->tip.x + 3, label->tip.y, 0, 0.5);
        if (!is_free(taken, count, box))
            continue;
        taken[count++] = box;
        kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->paper, 0.75));
        cairo_rectangle(canvas->cr, box.x - 1, box.y + 1, box.width + 2, box.height - 2);
        cairo_fill(canvas->cr);
        kw_canvas_ink(canvas, 0.9);
        kw_canvas_show_text(canvas, box);
    }
}
