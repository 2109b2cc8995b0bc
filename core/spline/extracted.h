// Spaces known only by their Bézier elements, as .iga files give them: no knots, no sizes and no
// adjacency. Element e is given the box [e, e + 1] × [0, 1], so the spline jumps from each to the
// next in parameter space, and the space's `knots` are those of that strip at the highest degrees.
//
// The functions need not sum to 1, so a spline over such a space always has weights.
#pragma once

#include "core/basis/element.h"
#include "core/spline/net.h"

bool kw_extracted_check_degree(int degree, GError **error);

// Keeps a reference to `elements`. Functions that no element has are allowed, and are zero.
KwSpace *kw_space_new_extracted(int functions, GArray *elements, GError **error);

static inline const KwExtractedElement *kw_extracted_at(const KwSpace *space, int index) {
    return &g_array_index(space->extracted->elements, KwExtractedElement, index);
}

// Whether `function` is zero on every element.
static inline bool kw_extracted_is_zero(const KwSpace *space, int function) {
    return space->extracted->integrals[function] == 0;
}

// The same function as a tensor spline over the strip, without fields.
KwSpline *kw_extracted_to_strip(const KwSpline *spline);

// One element of a surface of any kind as a Bézier patch of its own, with the fields.
KwSpline *kw_spline_element_patch(const KwSpline *spline, int index);

// Raises the net of a Bézier patch to these degrees.
void kw_bezier_net_elevate(KwNet *net, const int degree[2]);
