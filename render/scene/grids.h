// The vertices of a quilt: a square grid on each element, finer on the larger ones.
#pragma once

#include "render/scene/drawable.h"

typedef struct {
    guint32 first, row;
    int cells; // squares along a side
} KwElementGrid;

static inline guint32 kw_grid_vertex(const KwElementGrid *grid, int i, int j) {
    return grid->first + j * grid->row + i;
}

static inline KwVertex *kw_drawable_vertex(const KwDrawable *shape, guint32 index) {
    return &g_array_index(shape->vertices, KwVertex, index);
}

// Adds them, and sets the shape's `grids`. It takes what kw_add_quilt() does.
void kw_add_element_grids(KwDrawable *shape, const KwSpline *original, int budget,
                          const KwDrawable *earlier);
