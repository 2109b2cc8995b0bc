// Lengths as people type and read them: a number with a unit.
#pragma once

#include "core/base/number.h"
#include "core/base/units.h"

typedef struct {
    double value;
    const KwUnit *unit; // NULL for that of the model
} KwLength;

// Reads all of `text` as a decimal or fraction, which a unit may follow: "0.02mm", "1/64 in".
bool kw_length_parse(const char *text, KwLength *length, GError **error);

// The length in a model's `units`, which may be NULL. A length with a unit is refused for a model
// whose unit is not known.
bool kw_length_in(KwLength length, const char *units, double *value, GError **error);

// Both in one.
bool kw_length_parse_in(const char *text, const char *units, double *value, GError **error);

// Returned by value, as KwNumberText is.
typedef struct {
    char text[2 * G_ASCII_DTOSTR_BUF_SIZE];
} KwLengthText;

// "0.02 mm", or the number alone if `units` is NULL.
KwLengthText kw_length_text(KwNumberText number, const char *units);

// The same for a length that was typed, perhaps in another unit: to six digits.
KwLengthText kw_length_given(double value, const char *units);
