// Typed access to parsed JSON, and JSON written with exact numbers. Errors name the key.
#pragma once

#include "core/base/api.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

// All numbers are read as reals. Duplicate keys are refused. Lists of numbers and of rows may be
// packed, so read them only through the functions here.
//
// What Jansson refuses inside strings gets a stand-in: control characters, \u0000, half a surrogate
// pair, and a backslash that escapes nothing or is the second byte of a letter.
json_t *kw_json_parse(const char *text, GError **error);

// The member of the given type; JSON_TRUE stands for both booleans. A member that is absent or null
// gives NULL, which is an error if it is `required`.
bool kw_json_member(const json_t *object, const char *key, json_type type, bool required,
                    json_t **member, GError **error);

// The number of entries; 0 if it is no list.
int kw_json_length(const json_t *list);

// A list of numbers. The caller frees the array.
double *kw_json_numbers(const json_t *list, const char *what, int *count, GError **error);

// A list of equally long lists of numbers; a bare number counts as a list of one.
double *kw_json_rows(const json_t *list, const char *what, int *count, int *width, GError **error);

void kw_json_write_string(GString *text, const char *string);
void kw_json_write_number(GString *text, double value);
void kw_json_write_numbers(GString *text, const double *values, int count);
