// Divides the points of a file into its curves, and tells them from titles and notes of numbers.
#pragma once

#include "core/formats/points/span.h"

typedef struct {
    KwSpan span;    // in the order of the file
    int first_side; // the points of an airfoil's side that is to be reversed, or 0
    bool mirrored;  // the file has only that side, of a symmetric airfoil
    bool airfoil;
} KwListedCurve;

// The KwListedCurve of a scan, which they point into; at least one.
GArray *kw_elements_find(const KwScan *scan, GPtrArray *warnings, GError **error);
