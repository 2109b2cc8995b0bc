// The search for the lightest space on which a spline can be brought to a target. It grows from the
// least that has the target's corners, and is then pruned.
#pragma once

#include "core/edit/refit/descent.h"

// With fewer than `most` control points. No spline if there is none.
KwRefit kw_refit_search(KwDescent *descent, bool rational, int most);

// The same by pruning `spline`, which is near the target at the places of the start.
KwRefit kw_refit_prune(KwDescent *descent, const KwSpline *spline, int most);

// Goes on growing until the aim is reached, and returns whether it is.
bool kw_refit_grow(KwDescent *descent, KwRefit *refit, int most);
