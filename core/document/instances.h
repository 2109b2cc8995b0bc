// The instances of parts: work on a part is done once, and placed for its other instances.
#pragma once

#include "core/document/model-objects.h"

// The assemblies of all objects as one. `numbers` receives the instance of each object in it, or
// -1; the caller frees that too.
KwAssembly *kw_model_assembly(const KwModel *model, int **numbers);

// `ids`, an array of guint, and after them the same members of the other instances of their parts,
// as far as those are still alike.
GArray *kw_model_with_twins(const KwModel *model, const GArray *ids);

// Which objects need no work of their own.
typedef struct {
    const KwModel *model;
    GArray *ids;  // of the others
    int *leaders; // for each object, the index of that which it follows, or -1
} KwTwins;

// An instance follows an earlier one of `ids` if the same members of both are chosen, and all are
// alike. `model` must outlive the answer.
KwTwins kw_twins_of(const KwModel *model, const GArray *ids);
void kw_twins_clear(KwTwins *twins);

// Gives the followers in `next` what has become of their leaders there.
void kw_twins_follow(const KwTwins *twins, KwModel *next);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTwins, kw_twins_clear)
