#include "app/cli/print.h"

#include "core/base/fail.h"

#include <errno.h>
#include <stdio.h>

bool kw_print_text(const char *text, GError **error) {
    return (fputs(text, stdout) != EOF && fflush(stdout) != EOF) ||
           kw_fail(error, KW_ERROR_REFUSED, "the report cannot be printed: %s", g_strerror(errno));
}

void kw_print_message(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "knotwork-cli: %s\n", message);
}

void kw_print_table(GString *text, const GPtrArray *rows) {
    enum {
        MAX_COLUMNS = 16
    };
    glong widths[MAX_COLUMNS] = {0};
    for (guint i = 0; i < rows->len; i++) {
        char **cells = g_ptr_array_index(rows, i);
        for (int c = 0; cells[c]; c++)
            widths[c] = MAX(widths[c], g_utf8_strlen(cells[c], -1));
    }
    for (guint i = 0; i < rows->len; i++) {
        char **cells = g_ptr_array_index(rows, i);
        for (int c = 0; cells[c]; c++) {
            const int padding = (int)(widths[c] - g_utf8_strlen(cells[c], -1)) + 2;
            g_string_append_printf(text, "%s%*s", cells[c], cells[c + 1] ? padding : 0, "");
        }
        g_string_append_c(text, '\n');
    }
}
