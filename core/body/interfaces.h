// The interfaces of patches as a solver wants them: pairs of whole sides that the joins make one.
#pragma once

#include "core/body/contact.h"

typedef struct {
    GArray *pairs; // of KwInterface, in the order of their first sides
    int *joined;   // for each patch, a bit for each side that is in any

    // Each of these is an example, if there is any; else its patch is -1.
    KwPatchSide branch; // more than two sides are one here; the first is paired with each other
    int junction[2];    // two patches that meet along only a part of a side
} KwInterfaces;

// `patches` have the same number of directions, their indices as numbers, and clamped tensor
// splines as results. `slits` is NULL, or has a bit for each side of each; two such sides are not
// paired.
KwInterfaces kw_interfaces_find(const KwMember *patches, int count, const int *slits);
void kw_interfaces_clear(KwInterfaces *interfaces);

static inline bool kw_side_is_joined(const KwInterfaces *interfaces, KwPatchSide side) {
    return interfaces->joined[side.patch] >> side.side & 1;
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwInterfaces, kw_interfaces_clear)
