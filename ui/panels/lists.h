// Several lists of points, which are fitted as one change.
#pragma once

#include "core/document/change.h"

// The ids of the lists among `ids`, and of those whose fitted curves are among them.
GArray *kw_lists_of(const KwModel *model, const GArray *ids);

// kw_change_fit() for each. The outcome for several has a line for each.
KwChange *kw_lists_fit(GArray *lists, double tolerance, int degree);
