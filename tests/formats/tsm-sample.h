// T-meshes as .tsm text, and the surfaces that they define, found without the core.
#pragma once

#include "core/knotwork.h"

enum {
    MOST_CELLS = 8
};

// A grid of cells, in which cells with the same face form a rectangle.
typedef struct {
    int cells[2];
    bool closed[2];
    bool handles; // Rhino's dialect; else Fusion's, with subdivision boundaries
    bool weighted;
    double knots[2][MOST_CELLS + 1];
    int faces[MOST_CELLS][MOST_CELLS];
} Sample;

// With intervals of 1, handles, and a face for each cell.
Sample sample_grid(int columns, int rows);

// Turns each vertex's own frame at random, unless `rand` is NULL. The caller frees it.
char *sample_text(const Sample *sample, GRand *rand);

// Of a sample with handles.
void sample_point(const Sample *sample, const double at[2], double point[3]);
