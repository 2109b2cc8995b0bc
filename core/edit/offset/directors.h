// Directors: one continuous field of vectors over a whole body, along which its skins can lie where
// the exact normals would not do: over wrinkles, slivers and cracks that are small beside the
// distance. Each reaches 1 along the normal, and leans as little as smoothness allows.
#pragma once

#include "core/edit/offset/mitres.h"

typedef struct {
    GPtrArray *vectors; // for each member, a spline with its space and weights, along its normal
    // The least and the most that they reach along the normal, where the first is, and on which
    // member. Specks are left out.
    double reach[2], at[3];
    int member;
    double uneven; // the area on which they are off by more than KW_EVEN_REACH
} KwDirectors;

#define KW_EVEN_REACH 0.1

// For skins at the distances `range` outwards. NULL if those would fold or be uneven on more than
// a trace of the body, and once cancelled.
KwDirectors *kw_directors_new(const KwMitres *mitres, const KwFace *faces, const double range[2],
                              GCancellable *cancellable);
void kw_directors_free(KwDirectors *directors);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwDirectors, kw_directors_free)
