// Points in space, joined by lines.
#pragma once

#include "core/base/api.h"

typedef struct {
    double place[3];
    double run; // the length of the polygon up to here
} KwPolygonVertex;

// A polygon is a GArray of KwPolygonVertex. Side i runs from vertex i to the next.
GArray *kw_polygon_new(void);
void kw_polygon_add(GArray *polygon, const double place[3]);

static inline const KwPolygonVertex *kw_polygon_at(const GArray *polygon, int index) {
    return &g_array_index(polygon, KwPolygonVertex, index);
}

static inline int kw_polygon_sides(const GArray *polygon) {
    return (int)polygon->len - 1;
}

static inline double kw_polygon_length(const GArray *polygon) {
    return kw_polygon_at(polygon, kw_polygon_sides(polygon))->run;
}

// The distance of `place` from the line between `from` and `to`. `share`, unless NULL, receives
// how far along the line the nearest point lies, from 0 to 1.
double kw_line_distance(const double from[3], const double to[3], const double place[3],
                        double *share);

typedef struct {
    int first, last; // the sides to look at; beyond the ends they wrap around
    double enough;   // the search may stop at a side this near
} KwSideSearch;

// The distance of `place` from the nearest side, whose number replaces the guess `*side`.
double kw_polygon_distance(const GArray *polygon, const double place[3], KwSideSearch search,
                           int *side);
