#pragma once

#include <gio/gio.h>
#include <stdbool.h>

// Marks what libknotwork exports. Exported names keep their meaning in every later release.
#define KW_API __attribute__((visibility("default")))

enum {
    // Parametric directions: 1 for a curve, 2 for a surface, 3 for a volume.
    KW_MAX_DIRECTIONS = 3,
    // A Bernstein basis of degree p has a condition number near 2^p: 40 leaves four digits.
    KW_MAX_DEGREE = 40,
    KW_MAX_ORDER = KW_MAX_DEGREE + 1,
    // Control points in one spline. A rational one of this size takes 640 MB.
    KW_MAX_POINTS = 20000000,
};
