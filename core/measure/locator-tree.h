// The trees of boxes of a locator.
#pragma once

#include "core/measure/locator-private.h"

typedef struct {
    double low[3], high[3];
} KwLeafBox;

// A part of a patch, or of a trim from the parameter low[0] to high[0].
typedef struct {
    KwLeafBox box;
    int patch;
    bool cut; // by the trims
    const KwSpline *trim;
    double low[2], high[2];
} KwLeaf;

typedef struct {
    KwLeafBox box;
    int second; // the first half follows the node; 0 for a leaf
    int leaf;
} KwTreeNode;

// Whether the domain has `at`, up to rounding.
static inline bool kw_domain_has(const KwSpline *surface, KwUv at) {
    KwUv low;
    KwUv high;
    kw_surface_domain(surface, &low, &high);
    const KwUv room = {kw_same_knot(low.u, high.u), kw_same_knot(low.v, high.v)};
    return at.u >= low.u - room.u && at.u <= high.u + room.u && at.v >= low.v - room.v &&
           at.v <= high.v + room.v;
}
