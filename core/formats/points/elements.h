// Divides the points of a file into its curves, and tells them from titles and notes of numbers.
#pragma once

#include "core/formats/points/preamble.h"

// The KwListedCurve of a scan, which they point into; at least one.
GArray *kw_elements_find(const KwScan *scan, GPtrArray *warnings, GError **error);
