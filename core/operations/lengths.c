#include "core/operations/lengths.h"

#include "core/base/length.h"

bool kw_length_read(const char *text, double *value, const char **unit, GError **error) {
    g_return_val_if_fail(text && value && unit, false);
    KwLength length;
    if (!kw_length_parse(text, &length, error))
        return false;
    *value = length.value;
    *unit = length.unit ? length.unit->name : NULL;
    return true;
}

bool kw_length_convert(double value, const char *unit, const char *units, double *converted,
                       GError **error) {
    const KwLength length = {value, kw_unit_named(unit)};
    g_return_val_if_fail((!unit || length.unit) && converted, false);
    return kw_length_in(length, units, converted, error);
}

double kw_unit_millimetres(const char *unit) {
    const KwUnit *known = kw_unit_named(unit);
    return known ? known->millimetres : 0;
}
