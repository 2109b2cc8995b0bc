// Where a skin folds or crosses itself, near or far: there it comes closer to the body than its
// distance. This is sampled.
#pragma once

#include "core/edit/offset/skin.h"

// Lowers `fault` to the worst such place. With `two_sided` the body has material on both sides, and
// else only on that of the skin.
void kw_skin_find_crossing(const KwSkin *skin, bool two_sided, KwSkinFault *fault,
                           GCancellable *cancellable);
