// Which plane curves make an outline, and which outlines share a plane.
#pragma once

#include "core/edit/outline/outline.h"

typedef struct {
    GArray *outlines;  // in the order of their first curves, each of which runs forwards
    GPtrArray *groups; // for kw_outlines_offset()
    GArray *branching; // the number of a curve at each point where chains end, as over two meet
    GArray *twisted; // the first of each chain that has no plane, and so an outline for each curve
} KwChains;

// Sews the curves, which must have normals and outlive the chains. Links have their indices as
// numbers. A curve that is shorter than the gaps that are sewn is in no outline.
KwChains kw_chains_of(const KwSpline *const *curves, int count);
void kw_chains_clear(KwChains *chains);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwChains, kw_chains_clear)
