// What readers share: from the numbers in a file to objects in a model.
#pragma once

#include "core/document/model-objects.h"

// A tensor spline as a file states it, unchecked. It owns its arrays.
typedef struct {
    int directions;
    int degree[KW_MAX_DIRECTIONS];
    double *knots[KW_MAX_DIRECTIONS];
    int length[KW_MAX_DIRECTIONS];
    int dimension, count;
    double *points;  // with u running fastest
    double *weights; // `count` of them, or NULL
} KwRawSpline;

void kw_raw_spline_clear(KwRawSpline *raw);

// Divides points that are given multiplied by their weights.
void kw_raw_spline_divide(KwRawSpline *raw);

// Weights that are all 1 are dropped.
KwSpline *kw_raw_spline_finish(const KwRawSpline *raw, GError **error);

// Such as "surface 2", for the object with this index. The caller frees it.
char *kw_default_name(const KwSpline *spline, int index);

// Appends an object. `name` may be NULL or empty, and so may `loops`, as for kw_trims_new().
// The reader may go on filling in the object that it gets back, which the model owns.
KwObject *kw_model_add_read(KwModel *model, const char *name, const KwSpline *spline,
                            const GPtrArray *loops);

// Puts the line before the message of `error`, and gives false.
bool kw_blame_line(int line, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwRawSpline, kw_raw_spline_clear)
