// What a solver's file states of its patches. Groups go into the attributes of the objects.
// Interfaces are found by sewing, and only compared with the file's.
#pragma once

#include "core/formats/multipatch/multipatch.h"

typedef struct KwStated KwStated;

// `model` is being read, and has all its objects. Patches are known by their indices in it.
KwStated *kw_stated_new(KwModel *model);
void kw_stated_free(KwStated *stated);

// A side as files count it, from 1.
bool kw_stated_side(const KwStated *stated, int patch, int number, KwPatchSide *side,
                    GError **error);

void kw_stated_add_interface(KwStated *stated, KwPatchSide a, KwPatchSide b);

// A boundary with the number 0 is not kept as a group.
void kw_stated_add_group(KwStated *stated, int patch, KwGrouping grouping);

// The sewn model, with its slits. Warns of interfaces that it does not have.
KwModel *kw_stated_finish(const KwStated *stated, GPtrArray *warnings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwStated, kw_stated_free)
