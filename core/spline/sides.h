// Adjacency for a surface that is known only by its elements, found from its functions and shape.
#pragma once

#include "core/spline/extracted.h"

// The side of an element at the start (side 0) or the end (side 1) of `direction`.
typedef struct {
    int element, direction, side;
    double middle[2]; // its parameters, within the element
    bool collapsed;
    bool shared;      // another element's side passes through its middle
    double across[2]; // the parameters of that point on the other element
} KwSide;

// All sides, as KwSide.
GArray *kw_sides_find(const KwSpline *spline);

// The element's operator on a side: for each of its functions, one coefficient per Bernstein
// polynomial along the side. Returns the degree along it.
int kw_side_operator(const KwSpace *space, const KwSide *side, double *rows);
