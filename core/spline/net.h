// A grid of coefficients on which linear operators act, one direction at a time: a control net in
// homogeneous coordinates, a Bézier piece, or samples.
#pragma once

#include "core/spline/spline-private.h"

struct KwNet {
    int size[KW_MAX_DIRECTIONS];
    int width;     // numbers per entry
    bool rational; // the last of them is a weight, which multiplies the others
    bool borrowed; // `values` belongs to someone else and must not be changed
    double *values;
};

// The net of `spline`, which must outlive it.
KwNet kw_net_of(const KwSpline *spline);

// A copy of `count` layers of it.
KwNet kw_net_of_layers(const KwSpline *spline, int direction, int first, int count);

// Uninitialised, and shaped like `net` except for `size` entries along `direction`.
KwNet kw_net_resized(const KwNet *net, int direction, int size);

// Frees `net` and puts `next` in its place.
void kw_net_replace(KwNet *net, KwNet next);
void kw_net_clear(KwNet *net);

// Uses up `net`.
KwSpline *kw_net_to_spline(KwNet *net, const KwSpace *space);

static inline size_t kw_net_length(const KwNet *net) {
    return (size_t)net->size[0] * net->size[1] * net->size[2] * net->width;
}

// Seen along `direction`, a net is a number of blocks, each of size[direction] rows, each of a
// number of contiguous lanes.
static inline size_t kw_net_lanes(const KwNet *net, int direction) {
    size_t lanes = net->width;
    for (int d = 0; d < direction; d++)
        lanes *= net->size[d];
    return lanes;
}

static inline size_t kw_net_blocks(const KwNet *net, int direction) {
    size_t blocks = 1;
    for (int d = direction + 1; d < KW_MAX_DIRECTIONS; d++)
        blocks *= net->size[d];
    return blocks;
}

// Multiplies by the dense `rows` × size[direction] matrix. The product goes to `storage`, which
// `net` borrows from then on; its former values are not freed.
void kw_net_multiply(KwNet *net, int direction, const double *matrix, int rows, double *storage);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwNet, kw_net_clear)
