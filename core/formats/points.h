// Point lists: CSV and other tables, and airfoil files.
#pragma once

#include "core/base/api.h"

typedef struct {
    char *name; // that of the file, without its folder and extension
    int dimension, count;
    double *points; // in order along the curve
} KwPoints;

// `warnings` and errors are as in kw_model_load(). A file that can be read in two ways is refused.
KwPoints *kw_points_load(const char *path, GPtrArray *warnings, GError **error);
void kw_points_free(KwPoints *points);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwPoints, kw_points_free)
