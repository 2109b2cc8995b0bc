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
