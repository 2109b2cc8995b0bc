#include "core/formats/points/cell.h"

#include "core/base/digits.h"
#include "core/base/number.h"

#include <math.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

const char *kw_cell_unit(const char *cell) {
    // The suffixes of SolidWorks' curve files. kw_unit_named() is too slow to ask of every cell.
    static const char *const UNITS[] = {"mm", "cm", "m", "in", "ft", "um",
                                        "µm", "\"", "″", "”",  NULL};
    const char *end = cell + strlen(cell);
    while (end > cell && !g_ascii_isdigit(end[-1]))
        end--;
    const char *unit = end + strspn(end, ". ");
    return end > cell && *unit && g_strv_contains(UNITS, unit) ? unit : NULL;
}

const KwUnit *kw_cell_unit_named(const char *suffix) {
    return kw_unit_named(g_unichar_isalpha(g_utf8_get_char(suffix)) ? suffix : "in");
}

// The length of the number at `text`, which has two or more decimals, or 0. Where its digits run
// on into the next number, it has as many `decimals` as the last of the word.
static size_t field_length(const char *text, size_t decimals) {
    const char *point = text + (*text == '-' || *text == '+');
    point += strspn(point, DIGITS);
    const size_t digits = *point == '.' ? strspn(point + 1, DIGITS) : 0;
    const char *end = point + 1 + digits;
    if (digits < 2)
        return 0;
    if (*end == '.')
        return decimals >= 2 && digits > decimals ? point + 1 + decimals - text : 0;
    if (*end && strchr("eEdD", *end) && (end[1] == '-' || end[1] == '+') &&
        strspn(end + 2, DIGITS) >= 2)
        end += 4;
    return end - text;
}

size_t kw_cell_touching(const char *text) {
    // No record of fixed columns has a longer word, and the time stays linear.
    enum {
        LONGEST = 256
    };
    size_t length = 0, points = 0, decimals = 0;
    for (; length < LONGEST && text[length] && !g_ascii_isspace(text[length]); length++)
        if (text[length] == '.' && points++ > 0)
            decimals = strspn(text + length + 1, DIGITS);
    if (points < 2 || length == LONGEST)
        return 0;
    for (size_t at = 0, field = 0; at < length; at += field) {
        field = field_length(text + at, decimals);
        if (field == 0)
            return 0;
    }
    return field_length(text, decimals);
}

bool kw_cell_number(const char *cell, double *value) {
    const char *end = kw_digits_read(cell, value);
    if (end && *end == '\0')
        return true;
    // A comma at either end separates.
    if (!(g_ascii_isdigit(*cell) || *cell == '.' || *cell == '-' || *cell == '+') ||
        g_str_has_suffix(cell, ","))
        return false;
    const char *unit = kw_cell_unit(cell);
    g_autofree char *plain = unit ? g_strndup(cell, unit - cell) : g_strdup(cell);
    return kw_number_parse_decimal(g_strdelimit(g_strchomp(plain), ",", '.'), value);
}

bool kw_cell_is_number(const char *cell) {
    double value = 0;
    return kw_cell_number(cell, &value);
}

int kw_cell_count(const char *cell) {
    double value = 0;
    return g_ascii_isdigit(*cell) && kw_cell_number(cell, &value) && value == floor(value) &&
                   value < G_MAXINT / 2
               ? (int)value
               : -1;
}

bool kw_cell_is_grouped(const char *cell) {
    cell += strspn(cell, "+-");
    const size_t first = strspn(cell, DIGITS);
    const char *next = cell + first, mark = *next;
    if (first < 1 || first > 3 || *cell == '0' || !mark || !strchr(".,' ", mark))
        return false;
    while (*next == mark && strspn(next + 1, DIGITS) == 3)
        next += 4;
    if (next == cell + first)
        return false;
    if (*next != mark && (*next == '.' || *next == ','))
        next += 1 + strspn(next + 1, DIGITS);
    return *next == '\0' && !kw_cell_is_number(cell);
}

bool kw_cell_is_failed(const char *cell) {
    static const char *const WORDS[] = {"#n/a", "#nv",  "n/a", "na",       "nan",
                                        "null", "none", "inf", "infinity", "?"};
    const char *word = cell + (*cell == '-' || *cell == '+');
    for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++)
        if (g_ascii_strcasecmp(word, WORDS[i]) == 0)
            return true;
    return cell[0] == '#' && g_ascii_isupper(cell[1]) && !strchr(cell, ' ') &&
           (g_str_has_suffix(cell, "!") || g_str_has_suffix(cell, "?"));
}

bool kw_cell_is_placeholder(const char *cell) {
    for (const char *c = cell; *c; c = g_utf8_next_char(c))
        if (!g_utf8_strchr(".-…–—", -1, g_utf8_get_char(c)))
            return false;
    return *cell != '\0';
}

bool kw_cell_resembles_number(const char *cell) {
    if (kw_cell_is_number(cell) || kw_cell_is_failed(cell) || kw_cell_is_grouped(cell))
        return true;
    // "E205" is a name, and "O.5" is not.
    if (!strpbrk(cell, DIGITS) || (g_ascii_isalpha(*cell) && cell[1] != '.' && cell[1] != ','))
        return false;
    int strange = 0;
    for (const char *c = cell; *c; c = g_utf8_next_char(c)) {
        const bool sign = strchr("+-", *c) && (c == cell || strchr("(eEdD", c[-1]));
        const bool exponent = strchr("eEdD", *c) && (c[1] == '-' || c[1] == '+');
        strange += !sign && !exponent && !g_ascii_isdigit(*c) && !strchr(".,()", *c);
    }
    return strange <= 1;
}
