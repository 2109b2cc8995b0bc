// What changes have to say about bodies, in the window's words. The caller frees each text.
#pragma once

#include "core/document/simplify.h"

// One line on what a change to `named`, an array of guint, has done besides: the gap, the analytic
// shapes that are lost, and the neighbours and instances that changed along. NULL if nothing.
char *kw_note_on_joins(const KwModel *before, const KwModel *after, const GArray *named,
                       const KwGap *gap);

// A line each on the points and the error, on the normals, on the joins, and on what has stayed as
// it was. `worked` are those of the simplified `ids` that follow no other instance.
char *kw_note_on_simplified(const KwModel *model, const GArray *ids, const GArray *worked,
                            const KwSimplifySummary *summary, GCancellable *cancellable);
