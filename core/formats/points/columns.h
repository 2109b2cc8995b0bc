// Finds the layout of a table: from its header, or else from its numbers.
#pragma once

#include "core/formats/points/layout.h"

// That of the first points of a table. A column of numbers is left out only if the header shows
// that it is no coordinate, and then with a warning.
KwLayout *kw_layout_first(const KwTable *table, GPtrArray *warnings, GError **error);

// That of a further header, for the row `sample` below it. NULL without an error if `header` is
// none, or does not suit the sample.
KwLayout *kw_layout_further(const KwTable *table, const KwRow *header, const KwRow *sample,
                            GPtrArray *warnings, GError **error);
