#include "core/formats/text/scanner.h"

#include "core/base/digits.h"
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"

#include <math.h>
#include <string.h>

// In bytes; enough for any double written out in full.
enum {
    LONGEST_WORD = 400
};

KwScanner kw_scanner_of(const char *text) {
    return (KwScanner){text, text + strlen(text), 1, N_("file"), false};
}

// Any kind of space, and the byte-order mark that joining files leaves behind.
static bool is_space(const char *at) {
    if ((guchar)*at < 0x80)
        return g_ascii_isspace(*at);
    const gunichar character = g_utf8_get_char(at);
    return g_unichar_isspace(character) || character == 0xFEFF;
}

bool kw_scanner_at_end(KwScanner *scanner) {
    for (; scanner->next < scanner->end && is_space(scanner->next);
         scanner->next = g_utf8_next_char(scanner->next))
        scanner->line += *scanner->next == '\n';
    return scanner->next >= scanner->end;
}

bool kw_scanner_line(KwScanner *scanner, KwScanner *line) {
    if (scanner->next >= scanner->end)
        return false;
    const char *end = memchr(scanner->next, '\n', scanner->end - scanner->next);
    *line =
        (KwScanner){scanner->next, end ? end : scanner->end, scanner->line++, N_("line"), false};
    scanner->next = end ? end + 1 : scanner->end;
    return true;
}

char *kw_scanner_word(KwScanner *scanner) {
    kw_scanner_at_end(scanner);
    const char *start = scanner->next;
    while (scanner->next < scanner->end && !is_space(scanner->next))
        scanner->next = g_utf8_next_char(scanner->next);
    return g_strndup(start, scanner->next - start);
}

char *kw_scanner_rest(KwScanner *scanner) {
    kw_scanner_at_end(scanner);
    char *rest = g_strndup(scanner->next, scanner->end - scanner->next);
    scanner->next = scanner->end;
    return g_strchomp(rest);
}

bool kw_scanner_real(KwScanner *scanner, const char *what, double *value, GError **error) {
    const int last_line = scanner->line;
    if (kw_scanner_at_end(scanner))
        return kw_fail(error, KW_ERROR_SYNTAX, "line %d: expected %s, but the %s ends", last_line,
                       _(what), _(scanner->whole));

    const char *start = scanner->next;
    const char *end = kw_digits_read(start, value);
    if (end && (end == scanner->end || (end < scanner->end && is_space(end)))) {
        scanner->next = end;
        return true;
    }
    // Other spellings, such as "+1." and "1D0", and faults.
    while (scanner->next < scanner->end && !is_space(scanner->next) &&
           scanner->next - start < LONGEST_WORD)
        scanner->next = g_utf8_next_char(scanner->next);
    const size_t length = scanner->next - start;
    char word[LONGEST_WORD + 8];
    memcpy(word, start, length);
    word[length] = '\0';
    if (length < LONGEST_WORD &&
        (scanner->fractions ? kw_number_parse : kw_number_parse_decimal)(word, value))
        return true;

    g_autofree char *shown = g_utf8_substring(word, 0, MIN(g_utf8_strlen(word, -1), 40));
    return kw_fail(error, KW_ERROR_SYNTAX,
                   "line %d: expected %s, but “%s” is not a finite number%s", scanner->line,
                   _(what), shown,
                   strchr(word, ',') ? _(" (use decimal points, and spaces between numbers)") : "");
}

bool kw_scanner_integer(KwScanner *scanner, const char *what, int *value, GError **error) {
    double real = 0;
    if (!kw_scanner_real(scanner, what, &real, error))
        return false;
    if (real != floor(real) || real < 0 || real > KW_MAX_POINTS)
        return kw_fail(error, KW_ERROR_SYNTAX,
                       "line %d: expected %s, but %s is not a whole number from 0 to %d",
                       scanner->line, _(what), kw_number(real).text, KW_MAX_POINTS);
    *value = (int)real;
    return true;
}

bool kw_scanner_fill(KwScanner *scanner, const char *what, double *values, gint64 count,
                     GError **error) {
    for (gint64 i = 0; i < count; i++)
        if (!kw_scanner_real(scanner, what, &values[i], error))
            return false;
    return true;
}

double *kw_scanner_list(KwScanner *scanner, const char *what, int *count, GError **error) {
    g_autoptr(GArray) values = g_array_new(true, false, sizeof(double));
    for (double value = 0; !kw_scanner_at_end(scanner); g_array_append_val(values, value))
        if (!kw_scanner_real(scanner, what, &value, error))
            return NULL;
    *count = (int)values->len;
    return (double *)g_array_free(g_steal_pointer(&values), false);
}

double *kw_scanner_reals(KwScanner *scanner, const char *what, gint64 count, GError **error) {
    if (2 * count - 1 > scanner->end - scanner->next)
        return kw_fail_null(
            error, KW_ERROR_SYNTAX,
            "line %d: expected %s and %lld numbers in all, but the %s ends too soon", scanner->line,
            _(what), (long long)count, _(scanner->whole));
    g_autofree double *values = g_new(double, count + 1);
    return kw_scanner_fill(scanner, what, values, count, error) ? g_steal_pointer(&values) : NULL;
}

char *kw_without_comments(const char *text) {
    char *bare = g_strdup(text);
    for (char *mark = strchr(bare, '#'); mark; mark = strchr(mark, '#'))
        memset(mark, ' ', strcspn(mark, "\n"));
    return bare;
}
