// Divides the points of a file into its curves, and tells them from titles and notes of numbers.
#pragma once

#include "core/formats/points/preamble.h"

// The KwListedCurve in all points of a file, which they point into; at least one.
GArray *kw_elements_find(KwSpan all, GPtrArray *warnings, GError **error);
