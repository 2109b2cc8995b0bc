// What is worked out about the splines of a scene, beyond their shape.
#pragma once

#include "core/base/api.h"
#include "core/edit/offset/shell-side.h"

#include <string.h>

typedef enum {
    KW_LENS_NONE,
    KW_LENS_NORMALS,
    KW_LENS_FORMULA,
    KW_LENS_ZEBRA,
    KW_LENS_GAUSSIAN,
    KW_LENS_MEAN,
    KW_LENS_KINDS,
} KwLensKind;

// The metric in which the error of an edit is shown.
typedef enum {
    KW_MEASURE_OWN, // for each object, kw_object_metric()
    KW_MEASURE_SHAPE,
    KW_MEASURE_PARAMETER, // but by shape where the result has parameters of its own
    KW_MEASURES,
} KwMeasure;

enum {
    KW_LONGEST_FORMULA = 255,
    KW_MOST_BETWEEN = 7
};

typedef struct {
    KwLensKind kind;
    KwMeasure measure;
    bool angle;   // normals are coloured by the angle of their error instead of its length
    bool flipped; // normals and shells take the other side
    int between;  // arrows between two element corners
    char formula[KW_LONGEST_FORMULA + 1];
    bool misfit;      // a formula is coloured by the error of its projection instead of its value
    double thickness; // of a shell around each result; 0 for none
    KwShellSide side; // of that
} KwLens;

static inline bool kw_lens_colours(const KwLens *lens) {
    return lens->kind != KW_LENS_NONE && lens->kind != KW_LENS_ZEBRA;
}

// Whether both give the same shapes, shells and the measure aside.
static inline bool kw_lens_alike(const KwLens *a, const KwLens *b) {
    if (!kw_lens_colours(a) && !kw_lens_colours(b))
        return true;
    return a->kind == b->kind && a->angle == b->angle && a->flipped == b->flipped &&
           a->between == b->between && a->misfit == b->misfit &&
           strcmp(a->formula, b->formula) == 0;
}
