// The colours of an object over its parameters.
#pragma once

#include "render/plot/canvas.h"
#include "render/plot/chart.h"

typedef struct {
    const KwObject *object;
    const KwFinding *finding; // gives the colours instead of the error of the edit, unless NULL
    KwErrorKind kind;
    double peak;       // gets the last colour
    const char *units; // of the model, or NULL
    KwMetric metric;   // of the object's deviation, and of its colours
} KwColouring;

// That of the object in the scene, which it may be hidden in.
KwColouring kw_colouring_of(const KwScene *scene, const KwObject *object, const KwDisplay *display);

// Whether it takes closest points, which is slow.
static inline bool kw_colouring_is_by_shape(const KwColouring *colouring) {
    return colouring->metric == KW_METRIC_SHAPE && !colouring->finding &&
           !colouring->object->deviation.exact;
}

// For a curve, a graph scaled to its own largest value.
void kw_field_draw_graph(const KwCanvas *canvas, const KwChart *chart,
                         const KwColouring *colouring);

// For a surface, or a volume at the w of its worst point, a map.
void kw_field_draw_map(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring);

// Fades what the trims of a surface take away, and outlines them.
void kw_field_draw_trims(const KwCanvas *canvas, const KwChart *chart, const KwTrims *trims);
