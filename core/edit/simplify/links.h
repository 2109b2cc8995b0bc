// Which directions of which patches must have the same knots, so that shared edges stay shut.
//
// The boundary rule projects an edge from that edge alone. Two patches that share one therefore
// still agree on it if they are given the same knots along it.
#pragma once

#include "core/edit/simplify/patch.h"

typedef struct {
    int patch, direction;
    bool reversed; // against the first of its chain
} KwLink;

// Directions that get the same knots.
typedef struct {
    GArray *links; // KwLink
    // The knots must stay: an edge is shared with a fixed patch, a T-spline or a patch with other
    // rules for it, or the chain meets itself reversed.
    bool frozen;
} KwChain;

typedef struct {
    GArray *chains; // KwChain; every direction of every patch is in one
    int *cluster;   // for each patch, the first of all those that chains connect it with
    // For each surface, bit 2 d + side is set if it shares its edge at that end of direction d.
    guint *shared;
} KwLinks;

KwLinks *kw_links_new(const KwSimplifyPatch *patches, int count);
void kw_links_free(KwLinks *links);

static inline const KwLink *kw_chain_link(const KwChain *chain, guint index) {
    return &g_array_index(chain->links, KwLink, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwLinks, kw_links_free)
