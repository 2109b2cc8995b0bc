// Numbers and messages as the window words them. The caller frees each.
#pragma once

#include "core/base/api.h"

// With thin spaces between thousands: "16 838", and "16 838 points".
char *kw_words_count(gint64 count);
char *kw_words_points(gint64 count);

// `message` as the start of a sentence.
char *kw_capitalised(const char *message);

// To three digits, rounded up if it is a `bound`, and with `units` unless they are NULL.
char *kw_words_length(double length, bool bound, const char *units);

// As kw_number_parse(), but a decimal comma and spaces around are allowed, as people type them.
bool kw_words_parse_number(const char *text, double *value);
