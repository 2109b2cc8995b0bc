// Trim loops in the form that Splipy insists on. It takes the control points of a loop
// multiplied by their weights. There each curve must begin where the last one ends, with as many
// coordinates, and the polygon must turn round exactly once.
#pragma once

#include "core/region/trims.h"

// The same loop, exactly, in other curves. `*accepted` is false if even those fail Splipy's test.
GPtrArray *kw_g2_loop_curves(const KwLoop *loop, bool *accepted);

// The largest distance from the end of one curve to the start of the next.
double kw_g2_loop_gap(const GPtrArray *curves);
