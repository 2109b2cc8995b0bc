// Which directions of which patches must have the same knots, so that shared edges stay shut.
//
// The boundary rule projects an edge from that edge alone. Two patches that share one therefore
// still agree on it if they are given the same knots along it.
#pragma once

#include "core/edit/simplify/patch.h"

typedef struct {
    int patch, direction; // the patch by its place in the group
    bool reversed;        // against the first of its chain
} KwLink;

// Directions that get the same knots.
typedef struct {
    GArray *links; // KwLink
    // The knots must stay: an edge is shared with a fixed patch, a T-spline or a patch with other
    // rules for it, or the chain meets itself reversed.
    bool frozen;
} KwChain;

// Patches that chains connect. A fixed one is alone in its group, and so is a T-spline.
typedef struct {
    int count;
    KwSimplifyPatch *patches; // plain copies, with `held` and `shared` set
    int *numbers;             // their places among those that were given
    GArray *chains;           // KwChain; every direction of every patch is in one
} KwPatchGroup;

// An array of KwPatchGroup, which frees them but not their results. `brep` has their joins.
// `conforming` receives for each of those whether the chains keep it shut.
GArray *kw_patch_groups(const KwSimplifyPatch *patches, int count, const KwBrep *brep,
                        bool *conforming);

static inline const KwLink *kw_chain_link(const KwChain *chain, guint index) {
    return &g_array_index(chain->links, KwLink, index);
}
