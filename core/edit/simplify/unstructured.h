// Simplifying an unstructured T-spline, at equal parameters.
#pragma once

#include "core/edit/simplify/patch.h"

// Replaces the result of `patch`, which is its original, if a lighter one is within `tolerance`.
// With `brief` it only tries whole merges, for an estimate.
void kw_simplify_unstructured(KwSimplifyPatch *patch, double tolerance, bool brief,
                              GCancellable *cancellable);
