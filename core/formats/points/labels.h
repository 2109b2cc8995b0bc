// A column that tells to which curve each point belongs.
#pragma once

#include "core/formats/points/scan.h"

// Sets the labels of the points if the scan has such a column, and warns of one that may be.
void kw_labels_find(const KwScan *scan, GPtrArray *warnings);

// "flap", or "curve 2" from a heading and a number. NULL without a label. The caller frees it.
char *kw_label_title(const KwListedPoint *point);
