#include "core/base/fail.h"
#include "core/base/language.h"

G_DEFINE_QUARK(knotwork_error, kw_error)

void kw_error_set(GError **error, int code, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(KW_ERROR, code, _(format), arguments));
    va_end(arguments);
}
