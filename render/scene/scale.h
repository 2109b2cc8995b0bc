#pragma once

#include "render/scene/scene.h"

// What the colours mean.
typedef struct {
    bool shown;
    KwErrorKind ramp;
    double peak; // gets the last colour
    const char *title;
    const char *quantity; // stands below the title, or is NULL
    const char *units;    // of the model, or NULL
    int power;            // of those units in the values: 1, 0, -1 or -2
    // The largest error of any result, unless the colours are values: then `worst` is NULL.
    const KwItem *worst;
    const double *at;
    double error;
} KwScale;

KwScale kw_scene_scale(const KwScene *scene, const KwDisplay *display);

// "by shape" and the like, for a set of kw_item_metrics(); or for `measure` if that is empty.
const char *kw_measure_words(unsigned metrics, KwMeasure measure);

// The quantity with the unit of a curvature: "curvature, 1/mm²". It may be empty. The caller
// frees it.
char *kw_scale_caption(const KwScale *scale);
