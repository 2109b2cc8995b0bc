// How far the facets of one cell of a lattice lie from the shape, judged from samples of the cell.
#pragma once

#include "core/base/api.h"

// Points of three coordinates on a grid that has the corners of the cell at its own.
typedef struct {
    const double *first;
    int steps[2];         // between samples; 0 in the second direction of a curve
    ptrdiff_t strides[2]; // in numbers
} KwCellSamples;

// Distances are between shapes: an uneven speed of the parameters costs nothing.
typedef struct {
    double distance; // of the facets, whichever diagonal divides the cell
    double twist;    // the part of that which halving either direction reduces
    double along[2]; // the largest distance of a parameter line from its chord
    double chord[2]; // the length of that chord, or of the longest if all are straight
} KwSag;

// With `any_triangle`, the distance holds for all triangles with corners on the shape within the
// cell, as trims and fans make them.
KwSag kw_sag_of(const KwCellSamples *cell, bool any_triangle);
