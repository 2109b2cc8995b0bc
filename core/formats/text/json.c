#include "core/formats/text/json.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/text/json-packed.h"
#include "core/formats/text/text.h"

#include <string.h>

enum {
    UNIT_LENGTH = 6 // of \uXXXX
};

// What \uXXXX at `text` stands for, or -1.
static int code_unit(const char *text) {
    return text[0] == '\\' && text[1] == 'u' ? kw_text_escaped_code(text + 2) : -1;
}

// Gives the length of the escape at `text`.
static int repair_escape(char *text) {
    if (text[1] && strchr("\"\\/bfnrt", text[1]))
        return 2;
    const int unit = code_unit(text);
    if (unit < 0) {
        *text = '/';
        return 1;
    }
    if ((unit & ~0x3FF) == 0xD800 && (code_unit(text + UNIT_LENGTH) & ~0x3FF) == 0xDC00)
        return 2 * UNIT_LENGTH;
    for (int i = 2; i < UNIT_LENGTH && (unit == 0 || !g_unichar_validate(unit)); i++)
        text[i] = "\\ufffd"[i];
    return UNIT_LENGTH;
}

// In Shift-JIS, Big5 and GBK the second byte of a letter may be that of a backslash. Before a quote
// it is one only if the string can end there.
static bool is_second_byte(const char *backslash) {
    return (guchar)backslash[-1] > G_MAXINT8 &&
           (backslash[1] != '"' || strchr(",:]}", backslash[2 + strspn(backslash + 2, " \t\n")]));
}

// `text` with a stand-in of the same length for whatever Jansson refuses inside strings.
static char *repair_strings(const char *text, bool two_bytes) {
    char *repaired = g_strdup(text);
    for (char *at = strchr(repaired, '"'); at; at = *at ? strchr(at + 1, '"') : NULL) {
        for (at++; *at && *at != '"' && *at != '\n'; at += *at == '\\' ? repair_escape(at) : 1) {
            if ((guchar)*at < ' ')
                *at = ' ';
            else if (two_bytes && *at == '\\' && is_second_byte(at))
                *at = '/';
        }
    }
    return repaired;
}

json_t *kw_json_parse(const char *text, GError **error) {
    const size_t flags = JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES;
    json_t *root = kw_json_load_packed(text, flags);
    // Packing loses the place of a fault. It is that of the reading which gets further.
    json_error_t cause = {.position = -1};
    for (int two_bytes = 0; !root && two_bytes <= !g_str_is_ascii(text); two_bytes++) {
        g_autofree char *repaired = repair_strings(text, two_bytes);
        json_error_t fault;
        root = json_loads(repaired, flags, &fault);
        if (!root && (!two_bytes || fault.position > cause.position))
            cause = fault;
    }
    if (root)
        return root;

    g_autofree char *message = g_utf8_make_valid(cause.text, -1);
    const bool infinite =
        json_error_code(&cause) == json_error_numeric_overflow ||
        g_regex_match_simple("near '(nan|inf|infinity|-)'", message, G_REGEX_CASELESS, 0);
    return kw_fail_null(error, KW_ERROR_SYNTAX, "line %d, column %d: %s%s", cause.line,
                        cause.column, message,
                        infinite ? _(" (numbers must be finite: no NaN or infinity)") : "");
}

bool kw_json_member(const json_t *object, const char *key, json_type type, bool required,
                    json_t **member, GError **error) {
    static const char *const names[] = {[JSON_OBJECT] = N_("an object"),
                                        [JSON_ARRAY] = N_("a list"),
                                        [JSON_STRING] = N_("a string"),
                                        [JSON_REAL] = N_("a number"),
                                        [JSON_TRUE] = N_("true or false")};
    *member = json_object_get(object, key);
    if (!*member || json_is_null(*member)) {
        *member = NULL;
        return !required || kw_fail(error, KW_ERROR_SYNTAX, "“%s” is missing", key);
    }
    if ((json_is_false(*member) ? JSON_TRUE : json_typeof(*member)) != type)
        return kw_fail(error, KW_ERROR_SYNTAX, "“%s” must be %s", key, _(names[type]));
    return true;
}

int kw_json_length(const json_t *list) {
    const KwJsonPacked packed = kw_json_packed(list);
    return packed.values ? packed.count : (int)json_array_size(list);
}

static bool copy_numbers(const json_t *list, double *values) {
    const KwJsonPacked packed = kw_json_packed(list);
    if (packed.values) {
        memcpy(values, packed.values, packed.count * sizeof *values);
        return packed.width == 0;
    }
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!json_is_number(json_array_get(list, i)))
            return false;
        values[i] = json_number_value(json_array_get(list, i));
    }
    return true;
}

double *kw_json_numbers(const json_t *list, const char *what, int *count, GError **error) {
    *count = kw_json_length(list);
    g_autofree double *values = g_new(double, *count + 1);
    if (!json_is_array(list) || !copy_numbers(list, values))
        return kw_fail_null(error, KW_ERROR_SYNTAX, "%s must be a list of finite numbers", what);
    return g_steal_pointer(&values);
}

static int row_width(const json_t *row) {
    return json_is_number(row) ? 1 : kw_json_length(row);
}

double *kw_json_rows(const json_t *list, const char *what, int *count, int *width, GError **error) {
    const KwJsonPacked packed = kw_json_packed(list);
    *count = kw_json_length(list);
    if (packed.values) {
        *width = MAX(packed.width, 1);
        return g_memdup2(packed.values, sizeof(double) * *count * *width);
    }
    *width = *count > 0 ? row_width(json_array_get(list, 0)) : 1;
    for (int i = 0; i < *count; i++) {
        const int found = row_width(json_array_get(list, i));
        if (found == 0)
            return kw_fail_null(error, KW_ERROR_SYNTAX, "%s %d must be a list of numbers", what, i);
        if (found != *width)
            return kw_fail_null(error, KW_ERROR_SYNTAX, "%s %d has %d coordinates, but %s 0 has %d",
                                what, i, found, what, *width);
    }

    g_autofree double *values = g_new(double, (size_t)*count **width + 1);
    for (int i = 0; i < *count; i++) {
        const json_t *row = json_array_get(list, i);
        if (json_is_number(row))
            values[i] = json_number_value(row);
        else if (!copy_numbers(row, values + (size_t)i * *width))
            return kw_fail_null(error, KW_ERROR_SYNTAX,
                                "%s %d has a coordinate that is not a finite number", what, i);
    }
    return g_steal_pointer(&values);
}
