#pragma once

#include "render/scene/scene.h"

// What the colours mean.
typedef struct {
    bool shown;
    KwErrorKind ramp;
    double peak; // gets the last colour
    const char *title, *units;
    // The largest error of any result, unless the colours are values: then `worst` is NULL.
    const KwItem *worst;
    const double *at;
    double error;
} KwScale;

KwScale kw_scene_scale(const KwScene *scene, const KwDisplay *display);
