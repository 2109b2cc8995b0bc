// Numbers as the window words them. The caller frees each.
#pragma once

#include "core/base/api.h"

// With thin spaces between thousands, and `noun` in the plural unless it is NULL: "6 838 points".
char *kw_words_count(gint64 count, const char *noun);

// To three digits, rounded up if it is a `bound`, and with `units` unless they are NULL.
char *kw_words_length(double length, bool bound, const char *units);

// As kw_number_parse(), but a decimal comma and spaces around are allowed, as people type them.
bool kw_words_parse_number(const char *text, double *value);
