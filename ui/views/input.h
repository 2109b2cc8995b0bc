// Mouse and touchpad for a view: the left button goes to the tool, and all else navigates.
#pragma once

#include "render/plot/canvas.h"
#include "ui/tools/toolbox.h"

#include <adwaita.h>

typedef struct {
    // Fills in what is under pointer->x, y. With `held` other than 0, a drag of that object goes
    // on.
    void (*locate)(gpointer view, KwPointer *pointer, guint held);
    // A drag that began at x, y has gone a further dx, dy. Unless `pan`, it may turn the view.
    void (*move)(gpointer view, double x, double y, double dx, double dy, bool pan);
    void (*zoom)(gpointer view, double x, double y, double factor);
} KwViewInput;

// `area` is in its window already, and `view` and `toolbox` outlive it.
void kw_input_attach(GtkWidget *area, const KwViewInput *input, gpointer view, KwToolbox *toolbox);

// The theme that suits the style in use. kw_theme_watch() calls `changed(view)` when it changes.
const KwTheme *kw_current_theme(void);
void kw_theme_watch(gpointer view, GCallback changed);

// A canvas in that theme, with the font of `widget`.
KwCanvas kw_canvas_on(gpointer widget, cairo_t *cr);
