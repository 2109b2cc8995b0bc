// Numbers as text, the same in every locale.
#pragma once

#include "core/base/api.h"

// Returned by value so that `kw_number(x).text` can be an argument of printf.
typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} KwNumberText;

// What "%.*g" gives.
KwNumberText kw_number_printed(double value, int digits);

// The fewest digits, from 15 up, that read back as the same double.
KwNumberText kw_number(double value);

// Rounded to `digits` significant digits, with a short exponent ("1.2e-5").
KwNumberText kw_number_rounded(double value, int digits);

// The same, but never less than `value`, which is positive: for bounds.
KwNumberText kw_number_rounded_up(double value, int digits);

// Reads all of `text` as a finite decimal. Fortran's D exponents are understood.
bool kw_number_parse_decimal(const char *text, double *value);

// Reads all of `text` as a finite decimal or fraction ("1/3").
bool kw_number_parse(const char *text, double *value);

// The number with the fewest decimal digits within `slack` of `value`.
double kw_number_simplest(double value, double slack);

// Returned by value too.
typedef struct {
    char text[2 * G_ASCII_DTOSTR_BUF_SIZE];
} KwLengthText;

// "0.02 mm", or the number alone if `units` is NULL.
KwLengthText kw_length_text(KwNumberText number, const char *units);

// The same for a length that was typed, perhaps in another unit: to six digits.
KwLengthText kw_length_given(double value, const char *units);
