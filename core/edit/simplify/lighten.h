// Simplifying the curves of edges, within the room that their simplified faces have left.
#pragma once

#include "core/edit/simplify/goal.h"
#include "core/edit/simplify/patch.h"

// After kw_simplify(): sets `lightened` of the patches whose edges have changed, or lie at another
// distance. An edge is simplified if none of its faces is fixed and it has no analytic form.
bool kw_lighten_edges(KwSimplifyPatch *patches, int count, KwSimplifyGoal goal,
                      GCancellable *cancellable, GError **error);
