// The lists of points that a selection means.
#pragma once

#include "core/document/change.h"

// The ids of the lists among `ids`, and of those whose fitted curves are among them.
GArray *kw_lists_of(const KwModel *model, const GArray *ids);
