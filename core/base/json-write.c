#include "core/base/json-write.h"

#include "core/base/digits.h"

#include <jansson.h>
#include <math.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

void kw_json_write_string(GString *text, const char *string) {
    g_autofree char *valid = g_utf8_make_valid(string, -1);
    g_autoptr(json_t) value = json_string(valid);
    g_autofree char *quoted = json_dumps(value, JSON_ENCODE_ANY);
    g_string_append(text, quoted);
}

void kw_json_write_number(GString *text, double value) {
    kw_digits_append(text, value);
    // Some parsers read "-0" as an integer, which has no sign.
    if (value == 0 && signbit(value))
        g_string_append(text, ".0");
}

void kw_json_write_numbers(GString *text, const double *values, int count) {
    g_string_append_c(text, '[');
    for (int i = 0; i < count; i++) {
        if (i > 0)
            g_string_append(text, ", ");
        kw_json_write_number(text, values[i]);
    }
    g_string_append_c(text, ']');
}
