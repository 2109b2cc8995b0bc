#include "core/base/length.h"

#include "core/base/fail.h"

#include <float.h>
#include <math.h>
#include <string.h>

// A unit may begin with a letter that exponents use, as "dm" does.
static size_t number_length(const char *text) {
    size_t length = strspn(text, "0123456789+-./eEdD");
    while (length > 0 && g_ascii_isalpha(text[length - 1]))
        length--;
    return length;
}

bool kw_length_parse(const char *text, KwLength *length, GError **error) {
    g_autofree char *whole = g_strstrip(g_utf8_make_valid(text, -1));
    g_autofree char *number = g_strndup(whole, number_length(whole));
    const char *unit = whole + strlen(number);
    while (g_unichar_isspace(g_utf8_get_char(unit)))
        unit = g_utf8_next_char(unit);

    if (*unit == ',')
        return kw_fail(error, KW_ERROR_SYNTAX, "write “%s” with a decimal point", whole);
    if (!kw_number_parse(number, &length->value) || g_ascii_isdigit(*unit))
        return kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a length such as 0.5, 0.02mm or 1/64in",
                       whole);
    length->unit = kw_unit_named(g_str_equal(unit, "\"") ? "in" : unit);
    return !*unit || length->unit ||
           kw_fail(error, KW_ERROR_SYNTAX, "“%s” is not a unit such as µm, mm, cm, m, in or ft",
                   unit);
}

bool kw_length_in(KwLength length, const char *units, double *value, GError **error) {
    const KwUnit *own = kw_unit_named(units);
    const KwNumberText number = kw_number(length.value);
    if (length.unit && !units)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "the file states no unit, so %s %s cannot be converted; give a bare number",
                       number.text, length.unit->name);
    if (length.unit && !own)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "%s %s cannot be converted to the file's unit, “%s”; give a bare number",
                       number.text, length.unit->name, units);

    *value = length.value;
    if (length.unit && length.unit != own) {
        *value *= length.unit->millimetres / own->millimetres;
        // So that 0.0254 mm is 0.001 in, to the bit.
        *value = kw_number_simplest(*value, 4 * DBL_EPSILON * fabs(*value));
    }
    return (isfinite(*value) && (*value == 0) == (length.value == 0)) ||
           kw_fail(error, KW_ERROR_REFUSED, "the length %s is out of range", number.text);
}

bool kw_length_parse_in(const char *text, const char *units, double *value, GError **error) {
    KwLength length;
    return kw_length_parse(text, &length, error) && kw_length_in(length, units, value, error);
}

KwLengthText kw_length_text(KwNumberText number, const char *units) {
    KwLengthText length;
    g_autofree char *whole = g_strjoin(" ", number.text, units && *units ? units : NULL, NULL);
    g_strlcpy(length.text, whole, sizeof length.text);
    const char *end = NULL;
    g_utf8_validate(length.text, -1, &end);
    length.text[end - length.text] = '\0';
    return length;
}

KwLengthText kw_length_given(double value, const char *units) {
    return kw_length_text(kw_number_rounded(value, 6), units);
}
