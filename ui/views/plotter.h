// Keeps the picture of the parameter view. That of a large object, or by shape, is painted on a
// worker, and the last one stays until it is ready.
#pragma once

#include "render/plot/parameters.h"

#include <gtk/gtk.h>

typedef struct KwPlotter KwPlotter;

typedef struct {
    KwColouring colouring;
    int point; // whose functions stand out, or -1
    // But for the focus, a change to these alone is not noticed; see kw_plotter_invalidate().
    KwChart chart;
    const KwSpace *charted; // which the chart refers to
    KwDisplay display;
} KwPlot;

// `widget` gives the size and font, is redrawn when a picture is ready, and must free the plotter.
KwPlotter *kw_plotter_new(GtkWidget *widget);
void kw_plotter_free(KwPlotter *plotter);

void kw_plotter_invalidate(KwPlotter *plotter);

// The newest picture of the plot's object, or NULL while there is none.
GdkTexture *kw_plotter_picture(KwPlotter *plotter, const KwPlot *plot);
