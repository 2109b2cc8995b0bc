// Numbers and messages as the window words them. The caller frees each.
#pragma once

#include "core/base/api.h"
#include "core/edit/steps/step.h"

// With thin spaces between thousands: "16 838", and "16 838 points".
char *kw_words_count(gint64 count);
char *kw_words_points(gint64 count);

// `message` as the start of a sentence.
char *kw_capitalised(const char *message);

// To three digits, rounded up if it is a `bound`, and with `units` unless they are NULL.
char *kw_words_length(double length, bool bound, const char *units);

// A heading over bare lengths: "Largest, mm".
char *kw_words_heading(const char *heading, const char *units);

// "Lengths in inches", or that a model has no unit.
char *kw_words_units(const char *units);

// A step of a history, with its length rounded to `digits` and followed by `units`.
char *kw_words_step(const KwStep *step, int digits, const char *units);

// Typed text with points for its decimal commas. Refuses a comma that may group thousands.
char *kw_words_with_points(const char *text, GError **error);

// As kw_number_parse() and kw_length_parse_in(), but for typed text.
bool kw_words_parse_number(const char *text, double *value, GError **error);
bool kw_words_parse_length(const char *text, const char *units, double *value, GError **error);
