// Simplifying by shape: what the search at equal parameters has found is replaced where a spline
// that is fitted to the closest points is lighter.
#pragma once

#include "core/edit/simplify/goal.h"
#include "core/edit/simplify/links.h"
#include "core/edit/simplify/listener.h"

// For `groups` with their results, which it leaves measured by shape. `patches` are all of theirs
// by their numbers, and `brep` has their joins. `listener` is told from any thread.
void kw_simplify_by_shape(const GArray *groups, const KwSimplifyPatch *patches, int count,
                          const KwBrep *brep, KwSimplifyGoal goal, KwListener listener,
                          GCancellable *cancellable);
