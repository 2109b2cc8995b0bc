// What a picture shows, and one version of it while it is being drawn.
#pragma once

#include "core/edit/task.h"
#include "render/display.h"
#include "render/gl/painter.h"
#include "render/scene/scale.h"
#include "render/scene/scene.h"

// Pixels by which lines and dots on a surface are drawn in front of it.
#define KW_LINE_LIFT 1.0
#define KW_DOT_LIFT 8.0

// The opacity of what a surface hides, where it is shown at all.
#define KW_HIDDEN 0.18

#define KW_WHITE ((KwColour){1, 1, 1, 1})

typedef struct {
    const KwScene *scene;
    const KwTheme *theme;
    const KwDisplay *display;
    const KwCamera *camera;
    GHashTable *selection; // ids of objects; empty for none
    const KwHighlight *highlight;
    guint point_object; // of the selected control point; 0 for none
    int point;
    KwSpot spot; // that the last warning or refusal is about
} KwPicture;

typedef struct {
    const KwPicture *picture;
    const KwTheme *theme;
    KwPainter *painter;
    KwVersion version;
    double scale; // pixels per model unit
    KwScale colours;
} KwPane;

static inline bool kw_pane_shows(const KwPane *pane, KwShow part) {
    return pane->picture->display->show & part;
}

static inline bool kw_pane_shows_error(const KwPane *pane) {
    return pane->colours.shown &&
           (pane->version == KW_RESULT || kw_lens_colours(&pane->picture->scene->lens) ||
            pane->picture->scene->metrics & 1U << KW_METRIC_SHAPE);
}

// What is pointed at or chosen, and the worst point.
void kw_pane_draw_marks(const KwPane *pane);
