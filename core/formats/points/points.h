// Point lists: CSV and other tables, and airfoil files.
#pragma once

#include "core/base/api.h"

typedef struct {
    // That of the file, without its folder and extension. Several lists have their own titles, or
    // else a number after it.
    char *name;
    const char *units; // if the file states them, the same for all its lists; else NULL
    int dimension, count;
    double *points; // in order along the curve
} KwPoints;

// The KwPoints of a file, at least one. `warnings` and errors are as in kw_model_load(). A file
// that can be read in two ways is refused.
GPtrArray *kw_points_load(const char *path, GPtrArray *warnings, GError **error);

// The points of all lists in a decoded text, or 0 if it would be refused.
int kw_points_count(const char *text);
