// Sorts the rows of a table into points and the rest.
#pragma once

#include "core/formats/points/span.h"

// Sets the kind of each row, and gives the KwListedPoint, at least one. `layouts` receives those
// that they refer to: one, and another for each further header.
GArray *kw_scan_table(KwTable *table, GPtrArray *layouts, GPtrArray *warnings, GError **error);
