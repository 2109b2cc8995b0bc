// What the headings of columns say: axes and units.
#pragma once

#include "core/base/units.h"

typedef struct {
    int count;      // of the axes that have a heading
    int columns[3]; // of x, y and z, or -1
    char repeated;  // the letter of an axis that has two, or 0
} KwAxes;

// Finds headings such as "x", "Y (mm)", "z/c", "Points:0", "Position X" and "Easting".
KwAxes kw_headings_axes(char *const *headings);

// The headings in a line whose separator is not known; "x (mm)" is one. The caller frees them.
GStrv kw_headings_split(const char *text);

// Whether a heading such as "Z1" or "height" may be that of `axis`, though it is not taken for it.
bool kw_heading_suggests(const char *heading, int axis);

// The unit in "x (mm)", "x_mm", "x in mm", "[mm]" or "mm", or NULL. `foreign` is set if there is
// something else in brackets.
const KwUnit *kw_heading_unit(const char *heading, bool *foreign);
