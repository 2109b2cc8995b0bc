// A small convex polygon in the plane.
#pragma once

#include "core/base/api.h"

enum {
    KW_MOST_CORNERS = 9
};

typedef struct {
    int count;
    double at[KW_MOST_CORNERS][2];
} KwPolygon;

// The points whose product with `normal` is at most `offset`.
typedef struct {
    double normal[2], offset;
} KwHalfPlane;

static inline double kw_half_plane_excess(const KwHalfPlane *half, const double at[2]) {
    return half->normal[0] * at[0] + half->normal[1] * at[1] - half->offset;
}

static inline KwHalfPlane kw_half_plane_opposite(const KwHalfPlane *half) {
    return (KwHalfPlane){{-half->normal[0], -half->normal[1]}, -half->offset};
}

// The left of the line from `a` to `b`.
KwHalfPlane kw_half_plane_left(const double a[2], const double b[2]);

KwPolygon kw_polygon_of_box(const double low[2], const double high[2]);
void kw_polygon_bounds(const KwPolygon *polygon, double low[2], double high[2]);

// The mean of its corners.
void kw_polygon_middle(const KwPolygon *polygon, double middle[2]);

// The part within `half`, without corners if it has no area. Where that has too many corners, the
// same part of the box around the polygon.
KwPolygon kw_polygon_clip(const KwPolygon *polygon, const KwHalfPlane *half);
