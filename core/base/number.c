#include "core/base/number.h"

#include <math.h>
#include <string.h>

KwNumberText kw_number_printed(double value, int digits) {
    KwNumberText number;
    char format[8];
    g_snprintf(format, sizeof format, "%%.%dg", digits);
    g_ascii_formatd(number.text, sizeof number.text, format, value);
    return number;
}

KwNumberText kw_number(double value) {
    for (int digits = 15; digits < 17; digits++) {
        KwNumberText number = kw_number_printed(value, digits);
        if (g_ascii_strtod(number.text, NULL) == value)
            return number;
    }
    return kw_number_printed(value, 17);
}

KwNumberText kw_number_rounded(double value, int digits) {
    KwNumberText number = kw_number_printed(value, digits);
    if (fabs(value) >= 1 && fabs(value) < 1e6)
        return kw_number_printed(g_ascii_strtod(number.text, NULL), MAX(digits, 7));

    char *exponent = strchr(number.text, 'e');
    if (exponent) {
        int power = (int)g_ascii_strtoll(exponent + 1, NULL, 10);
        g_snprintf(exponent, sizeof number.text - (exponent - number.text), "e%d", power);
    }
    return number;
}

KwNumberText kw_number_rounded_up(double value, int digits) {
    const KwNumberText nearest = kw_number_rounded(value, digits);
    const double shown = g_ascii_strtod(nearest.text, NULL);
    if (shown >= value)
        return nearest;
    return kw_number_rounded(shown + pow(10, floor(log10(value)) + 1 - digits), digits);
}

bool kw_number_parse_decimal(const char *text, double *value) {
    if (*text == '\0' || text[strspn(text, "0123456789+-.eEdD")] != '\0')
        return false;

    g_autofree char *respelled = NULL;
    if (strpbrk(text, "dD"))
        text = respelled = g_strdelimit(g_strdup(text), "dD", 'e');
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return *end == '\0' && isfinite(*value);
}

bool kw_number_parse(const char *text, double *value) {
    const char *slash = strchr(text, '/');
    if (!slash)
        return kw_number_parse_decimal(text, value);

    g_autofree char *numerator = g_strndup(text, slash - text);
    double denominator = 0;
    if (!kw_number_parse_decimal(numerator, value) ||
        !kw_number_parse_decimal(slash + 1, &denominator) || denominator == 0)
        return false;
    *value /= denominator;
    return isfinite(*value);
}

double kw_number_simplest(double value, double slack) {
    if (fabs(value) <= slack)
        return 0;
    for (int digits = 1; digits < 17; digits++) {
        double rounded = g_ascii_strtod(kw_number_printed(value, digits).text, NULL);
        if (fabs(rounded - value) <= slack)
            return rounded;
    }
    return value;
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
