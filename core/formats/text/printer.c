#include "core/formats/text/printer.h"

#include "core/base/digits.h"

void kw_print_number(GString *text, double value, char after) {
    kw_digits_append(text, value);
    g_string_append_c(text, after);
}

void kw_print_line(GString *text, const double *values, int count) {
    for (int i = 0; i < count; i++)
        kw_print_number(text, values[i], i + 1 < count ? ' ' : '\n');
}

void kw_print_rows(GString *text, const double *values, int count, int width) {
    for (int i = 0; i < count; i++)
        kw_print_line(text, values + (size_t)i * width, width);
}

void kw_print_knots(GString *text, const KwKnots *knots) {
    int length = 0;
    const double *values = kw_knots_values(knots, &length);
    kw_print_line(text, values, length);
}

char *kw_name_on_one_line(const char *name) {
    char *line = g_utf8_make_valid(name, -1);
    for (char *c = line; *c; c++)
        if (g_ascii_iscntrl(*c))
            *c = ' ';
    return line;
}
