// The guarantee: whatever the search proposes is projected and measured before it is taken.
#pragma once

#include "core/edit/simplify/patch.h"

// Makes the projection onto `space` the result of `patch`, and returns its bound. Infinite, with
// the patch as it was, where the projection is refused or cancelled or has more control points.
double kw_verify_project(KwSimplifyPatch *patch, const KwSpace *space, GCancellable *cancellable);

// A direction in which the result has a kink at a seam that had to stay smooth, or -1.
int kw_verify_kink(const KwSimplifyPatch *patch);

// What the judge of the patch says of its result.
KwVerdict kw_verify_limits(const KwSimplifyPatch *patch);

// Replaces a result that passes its limits by a corrected one that keeps them, if there is one, and
// returns its bound. Infinite, with the patch as it was, if there is none.
double kw_verify_correct(KwSimplifyPatch *patch, GCancellable *cancellable);

// As kw_verify_project(), but leaves the patch as it was unless the bound is within the tolerance
// and there is no such kink, nor any excess.
bool kw_verify_adopt(KwSimplifyPatch *patch, const KwSpace *space, double tolerance,
                     GCancellable *cancellable);

// Makes the original the result.
void kw_verify_reset(KwSimplifyPatch *patch);
