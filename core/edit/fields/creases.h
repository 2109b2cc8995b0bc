// Where the normal jumps from one element to the next. No continuous field can follow it there.
#pragma once

#include "core/spline/spline.h"

typedef struct {
    int count;    // of knots with a crease, or of element sides on an extracted surface
    double angle; // the largest jump, in degrees
    double at[KW_MAX_DIRECTIONS];
} KwCreases;

// Refuses as kw_normals_of().
bool kw_creases_find(const KwSpline *spline, KwCreases *creases, GCancellable *cancellable,
                     GError **error);

// As in "2 creases, of up to 90° at u = 0.5". The caller frees it.
char *kw_creases_text(const KwCreases *creases, const KwSpace *space);
