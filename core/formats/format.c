#include "core/formats/format.h"

#include "core/base/language.h"

// A file can give cause for another warning with every object.
enum {
    MOST_WARNINGS = 100
};

void kw_warn(GPtrArray *warnings, const char *format, ...) {
    if (!warnings || warnings->len > MOST_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *warning = g_strdup_vprintf(_(format), arguments);
    va_end(arguments);
    if (g_ptr_array_find_with_equal_func(warnings, warning, g_str_equal, NULL))
        return;
    g_ptr_array_add(warnings, warnings->len < MOST_WARNINGS
                                  ? g_steal_pointer(&warning)
                                  : g_strdup(_("Further warnings are left out.")));
}
