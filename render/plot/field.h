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

// Whether there is nothing to colour; and whether a map has colours.
static inline bool kw_colouring_is_blank(const KwColouring *colouring) {
    return colouring->finding ? colouring->finding->trouble != NULL
                              : colouring->object->deviation.exact;
}

static inline bool kw_colouring_shows(const KwColouring *colouring, const KwDisplay *display) {
    return !kw_colouring_is_blank(colouring) &&
           (colouring->finding || display->show & KW_SHOW_ERROR);
}

// Where the largest error is, or NULL where the colours are values.
const double *kw_colouring_worst(const KwColouring *colouring, double *error);

// With what gives the colours as its errors.
KwSampling kw_field_sample(const KwColouring *colouring, const KwLattice *lattice);

enum {
    KW_RAMP_STEPS = 255
};

// The pixels for errors from -peak to peak.
typedef struct {
    guint32 pixels[2 * KW_RAMP_STEPS + 1];
    double peak;
} KwRamp;

KwRamp kw_field_ramp(const KwColouring *colouring);

static inline guint32 kw_ramp_pixel(const KwRamp *ramp, double error) {
    return ramp->pixels[lround((fmin(fmax(error / ramp->peak, -1), 1) + 1) * KW_RAMP_STEPS)];
}

// The first row of `errors` is at the bottom, and the next starts `stride` further on.
cairo_surface_t *kw_field_image(const KwRamp *ramp, const double *errors, int columns, int rows,
                                size_t stride);

// As a smooth source, with its corner at (origin, origin).
void kw_field_use_image(cairo_t *cr, cairo_surface_t *image, double origin);

// For a curve, a graph scaled to its own largest value.
void kw_field_draw_graph(const KwCanvas *canvas, const KwChart *chart,
                         const KwColouring *colouring);

// For a surface, or a volume at the w of its worst point, a map.
void kw_field_draw_map(const KwCanvas *canvas, const KwChart *chart, const KwColouring *colouring);

// Fades what the trims of a surface take away, and outlines them.
void kw_field_draw_trims(const KwCanvas *canvas, const KwChart *chart, const KwTrims *trims);
