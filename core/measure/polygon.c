#include "core/measure/polygon.h"

#include <math.h>

KwHalfPlane kw_half_plane_left(const double a[2], const double b[2]) {
    const KwHalfPlane half = {{b[1] - a[1], a[0] - b[0]}, 0};
    return (KwHalfPlane){{half.normal[0], half.normal[1]}, kw_half_plane_excess(&half, a)};
}

KwPolygon kw_polygon_of_box(const double low[2], const double high[2]) {
    return (KwPolygon){4, {{low[0], low[1]}, {high[0], low[1]}, {high[0], high[1]}, {low[0], high[1]}}};
}

void kw_polygon_bounds(const KwPolygon *polygon, double low[2], double high[2]) {
    for (int d = 0; d < 2; d++) {
        low[d] = INFINITY;
        high[d] = -INFINITY;
        for (int i = 0; i < polygon->count; i++) {
            low[d] = MIN(low[d], polygon->at[i][d]);
            high[d] = MAX(high[d], polygon->at[i][d]);
        }
    }
}

void kw_polygon_middle(const KwPolygon *polygon, double middle[2]) {
    for (int d = 0; d < 2; d++) {
        middle[d] = 0;
        for (int i = 0; i < polygon->count; i++)
            middle[d] += polygon->at[i][d];
        middle[d] /= polygon->count;
    }
}

KwPolygon kw_polygon_clip(const KwPolygon *polygon, const KwHalfPlane *half) {
    double found[2 * KW_MOST_CORNERS][2];
    int count = 0;
    bool any = false;
    for (int i = 0; i < polygon->count; i++) {
        const double *a = polygon->at[i];
        const double *b = polygon->at[(i + 1) % polygon->count];
        const double from = kw_half_plane_excess(half, a);
        const double to = kw_half_plane_excess(half, b);
        any |= from < 0;
        if (from <= 0)
            memcpy(found[count++], a, sizeof *found);
        if ((from < 0 && to > 0) || (from > 0 && to < 0)) {
            for (int d = 0; d < 2; d++)
                found[count][d] = a[d] + from / (from - to) * (b[d] - a[d]);
            count++;
        }
    }
    if (count > KW_MOST_CORNERS) {
        double low[2];
        double high[2];
        kw_polygon_bounds(polygon, low, high);
        const KwPolygon box = kw_polygon_of_box(low, high);
        return kw_polygon_clip(&box, half);
    }
    KwPolygon part = {.count = any ? count : 0};
    memcpy(part.at, found, part.count * sizeof *found);
    return part;
}
