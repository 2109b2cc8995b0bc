// Rectangles in parameter space, and finding those that overlap another.
#pragma once

#include "core/tmesh/tmesh.h"

#include <math.h>

typedef struct {
    double from[2], to[2];
} KwArea;

static inline double kw_area_middle(const KwArea *area, int d) {
    return (area->from[d] + area->to[d]) / 2;
}

KwArea kw_tmesh_area(const KwTMesh *mesh, const KwEntity *entity);

// The KwArea of the cells that have an area, by rows.
GArray *kw_tmesh_cells(const KwTMesh *mesh);

static inline bool kw_area_holds(const KwArea *area, const double *at) {
    return area->from[0] <= at[0] && at[0] <= area->to[0] && area->from[1] <= at[1] &&
           at[1] <= area->to[1];
}

// In more than a line.
static inline bool kw_areas_overlap(const KwArea *a, const KwArea *b) {
    return (a->from[0] < b->to[0]) & (b->from[0] < a->to[0]) & (a->from[1] < b->to[1]) &
           (b->from[1] < a->to[1]);
}

static inline KwArea kw_areas_common(const KwArea *a, const KwArea *b) {
    const KwArea common = {{MAX(a->from[0], b->from[0]), MAX(a->from[1], b->from[1])},
                           {MIN(a->to[0], b->to[0]), MIN(a->to[1], b->to[1])}};
    return common;
}

// What holds both. KW_NO_AREA holds nothing.
#define KW_NO_AREA ((KwArea){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})
static inline KwArea kw_areas_hull(KwArea a, KwArea b) {
    const KwArea hull = {{MIN(a.from[0], b.from[0]), MIN(a.from[1], b.from[1])},
                         {MAX(a.to[0], b.to[0]), MAX(a.to[1], b.to[1])}};
    return hull;
}

// A tree of bounding boxes over consecutive areas, which is quick where these come by rows.
typedef struct KwBoxes KwBoxes;

// Takes `areas`, an array of KwArea.
KwBoxes *kw_boxes_new(GArray *areas);
void kw_boxes_free(KwBoxes *boxes);

int kw_boxes_count(const KwBoxes *boxes);
const KwArea *kw_boxes_at(const KwBoxes *boxes, int index);

// Sets `found`, an array of int, to the areas that overlap `area`, ascending.
void kw_boxes_find(const KwBoxes *boxes, const KwArea *area, GArray *found);

static inline GArray *kw_found_new(void) {
    return g_array_new(false, false, sizeof(int));
}

static inline int kw_found_at(const GArray *found, guint index) {
    return g_array_index(found, int, index);
}
