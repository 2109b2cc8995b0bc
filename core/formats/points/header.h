// Matches a header with the columns below it.
#pragma once

#include "core/formats/points/layout.h"

// Sets the header, headings, dimension and columns of a layout that has only its sample, if `row`
// names two or three of the columns. With `insist`, a row that is plainly a header is taken even if
// the sample does not suit it, so that the sample is refused. Returns false with `error` unset if
// the row is no header, and with it set if the header leaves in doubt what the coordinates are.
bool kw_header_match(KwLayout *layout, const KwRow *row, bool insist, GPtrArray *warnings,
                     GError **error);

// The same for the row above the sample, if it heads a data frame of pandas or R: numbered rows,
// and two or three columns of numbers, which need not be named after the axes.
void kw_header_match_frame(KwLayout *layout, GPtrArray *warnings);

// Takes the unit from a row of units above the sample, or from a title such as "Units: mm".
bool kw_header_read_units(KwLayout *layout, GPtrArray *warnings, GError **error);

// Whether the row has units in the columns of the coordinates.
bool kw_header_is_units(const KwLayout *layout, const KwRow *row);

// Sets `known` to `unit`, unless that is NULL. Refuses `row` if another was known.
bool kw_header_note_unit(const KwUnit **known, const KwUnit *unit, const KwRow *row,
                         GError **error);
