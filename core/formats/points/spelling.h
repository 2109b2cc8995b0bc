// Whether the numbers of the curves can be read in only one way.
#pragma once

#include "core/formats/points/elements.h"

// Refuses marks that may be decimal or for thousands, a first column that may number the points,
// and differing units. Sets `unit` to the one that the file states, or NULL.
bool kw_spelling_check(const GArray *curves, const KwUnit **unit, GError **error);
