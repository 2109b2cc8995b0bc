// A column that tells to which curve each point belongs.
#pragma once

#include "core/formats/points/span.h"

// Sets the labels of the points, and the gaps where they change, if the file has such a column, and
// warns of one that may be. A file with `further_headers` has none.
void kw_labels_find(KwSpan all, bool further_headers, GPtrArray *warnings);

// "flap", or "curve 2" from a heading and a number. NULL without a label. The caller frees it.
char *kw_label_title(const KwListedPoint *point);
