// What the text of one cell may be.
#pragma once

#include "core/base/units.h"

// Reads a cell with a decimal point or a decimal comma, and perhaps a unit, as in "2.5mm".
bool kw_cell_number(const char *cell, double *value);
bool kw_cell_is_number(const char *cell);

// The end of the cell if that is a unit after a digit, else NULL.
const char *kw_cell_unit(const char *cell);

// The unit for such an end, which may be an inch mark.
const KwUnit *kw_cell_unit_named(const char *suffix);

// Numbers touch where they fill columns of a fixed width, as in "0.794-0.019". The length of the
// first if the word at `text` is two or more of them, else 0.
size_t kw_cell_touching(const char *text);

// A whole number without a sign, or -1.
int kw_cell_count(const char *cell);

// A number with marks for thousands, such as "1.234,5" or "1 234".
bool kw_cell_is_grouped(const char *cell);

// "#N/A", "nan" and the like, which programs write where they have no number.
bool kw_cell_is_failed(const char *cell);

// The dots or dashes that printed tables have for the same.
bool kw_cell_is_placeholder(const char *cell);

// Whether it is a number, was meant for one ("1.O"), or stands in for one.
bool kw_cell_resembles_number(const char *cell);
