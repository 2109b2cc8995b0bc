// What saving in a format would lose.
#pragma once

#include "core/formats/format.h"

// Refuses a model with objects that the format cannot hold, and warns of what else it drops.
bool kw_format_check(const KwFormat *format, const KwModel *model, GPtrArray *warnings,
                     GError **error);
