// The numbers of large files: what core/base/number.h gives, several times as fast. Usual values
// are converted exactly in whole numbers of 128 bits, and the others by the C library.
#pragma once

#include "core/base/api.h"

// Appends the text of kw_number().
void kw_digits_append(GString *text, double value);

// Appends what "%.*g" gives with 1 to 17 `digits`.
void kw_digits_append_rounded(GString *text, double value, int digits);

// Reads a finite number in the spelling of JSON, and gives its end. NULL if `text` begins with
// none.
const char *kw_digits_read(const char *text, double *value);
