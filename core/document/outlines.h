// The offsets of the plane curves among the objects of a model, taken together as outlines.
#pragma once

#include "core/document/model-objects.h"
#include "core/edit/outline/outline.h"
#include "core/edit/task.h"

typedef struct KwOutlines KwOutlines;

// Whether the object is a plane curve, and so part of an outline.
bool kw_object_is_outline(const KwObject *object);

// For those among the objects that `chosen` marks. `model` must outlive them. A distance of 0
// leaves each curve to itself. Refused if every chosen object vanishes.
KwOutlines *kw_outlines_new(const KwModel *model, const bool *chosen, KwOutlineOptions options,
                            GError **error);
void kw_outlines_free(KwOutlines *outlines);

// Removes from a copy of their model the curves of which nothing is left.
void kw_outlines_remove_vanished(const KwOutlines *outlines, KwModel *model);

// Adds to `results` the objects that one such curve becomes, with its name, layer and colour. The
// first has its id. `task` receives its figures, and the warnings on an outline that it begins.
bool kw_outlines_results(const KwOutlines *outlines, const KwObject *source, KwTask *task,
                         GPtrArray *results, GError **error);

// `model` with the offsets of the plane curves among `ids` added, with round corners. `note`
// receives the warnings, a line each, or NULL.
KwModel *kw_model_with_outline_offsets(const KwModel *model, const GArray *ids, double distance,
                                       char **note, GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwOutlines, kw_outlines_free)
