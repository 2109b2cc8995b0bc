// Which sides of the elements of an extracted surface lie on each other.
//
// That is decided by the functions and not by the shape. Each function is given a random point, its
// tag. The surface of the tags has no poles or coincidences but those that all splines of the space
// have.
#pragma once

#include "core/spline/extracted.h"

enum {
    KW_TAGS = 3 // the first numbers of each entry of an element's net
};

// Sides are numbered 4 × element + 2 × the direction across them + 1 at the end of that.
typedef struct {
    int sides[2];
    double ends[2][2]; // on each side, the parameters of the two ends of what they share
    double noise;      // how far those may be off
} KwOverlap;

// The first `width` numbers at `t` along the row that lies `depth` rows in from a side.
void kw_side_evaluate(const KwNet *nets, int side, int depth, double t, int width, double *value);

// An array of KwOverlap, from the Bézier net of each element. Collapsed sides have none.
GArray *kw_overlaps_find(const KwSpace *space, const KwNet *nets);
