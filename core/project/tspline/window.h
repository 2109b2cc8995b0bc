// The part of a T-mesh that an edit has changed, and the functions around it.
#pragma once

#include "core/tmesh/basis.h"

// What is the same in two bases. Outside `changed`, they have the same functions and elements.
typedef struct {
    int *functions, *elements; // for each of the later basis, the same of the earlier, or -1
    KwArea changed;
} KwCorrespondence;

KwCorrespondence kw_correspondence_of(const KwTMeshBasis *earlier, const KwTMeshBasis *later);
void kw_correspondence_clear(KwCorrespondence *correspondence);

// Sets `chosen` for the `eligible` functions that live on `area`, and returns what holds that and
// their supports.
KwArea kw_window_choose(const KwTMeshBasis *basis, KwArea area, const bool *eligible, bool *chosen);

// The share of the elements that lie in `area`.
double kw_window_share(const KwTMeshBasis *basis, KwArea area);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwCorrespondence, kw_correspondence_clear)
