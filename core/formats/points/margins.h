// The rows around and inside the curves that are no points: none may be a point that is lost.
#pragma once

#include "core/formats/points/elements.h"

// Refuses rows that are likely faulty points, and warns of those that may be.
bool kw_margins_check(const KwTable *table, const GArray *curves, GPtrArray *warnings,
                      GError **error);

// A curve's label, or the short title or comment nearest above it, or NULL. The caller frees it.
char *kw_margins_title(const KwListedCurve *curve);
