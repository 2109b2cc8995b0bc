// The largest gap that edits have opened between the objects of a model.
#pragma once

#include "core/document/model-objects.h"

typedef struct {
    double width; // in model units; 0 if there is none, and then the rest means nothing
    guint ids[2]; // of the objects, which are one where a seam has opened
    double at[3]; // on the result of the first
} KwGap;

// Where an edge or a trim curve of the original of one of `ids` touches another, by how much the
// results are further apart than the originals. It is sampled, and so not a bound. Widths below
// `least` count as none. Meaningless once cancelled.
KwGap kw_model_gap(const KwModel *model, const GArray *ids, double least,
                   GCancellable *cancellable);

bool kw_ids_hold(const GArray *ids, guint id);
