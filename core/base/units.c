#include "core/base/units.h"

#include <math.h>

// Files round their conversion factors; relative.
static const double SAME_SIZE = 1e-6;

static const struct {
    KwUnit unit;
    const char *spellings;
} UNITS[] = {
    {{"mm", 1, "MM", 4}, "millimet(er|re)s?"}, {{"cm", 10, "CM", 5}, "centimet(er|re)s?"},
    {{"m", 1e3, "M", 6}, "met(er|re)s?"},      {{"km", 1e6, "KM", 7}, "kilomet(er|re)s?"},
    {{"µm", 1e-3, "UM", 13}, "um|microns?"},   {{"in", 25.4, "INCH", 1}, "inch(es)?"},
    {{"ft", 304.8, "FT", 2}, "foot|feet"},     {{"mi", 1609344, "MI", 3}, "miles?"},
    {{"mil", 0.0254, "MIL", 9}, "mils|thou"},  {{"µin", 2.54e-5, "UIN", 8}, "uin"},
};

const KwUnit *kw_unit_named(const char *name) {
    for (size_t i = 0; name && i < G_N_ELEMENTS(UNITS); i++) {
        g_autofree char *pattern =
            g_strdup_printf("^(%s|%s)$", UNITS[i].unit.name, UNITS[i].spellings);
        if (g_regex_match_simple(pattern, name, G_REGEX_CASELESS, 0))
            return &UNITS[i].unit;
    }
    return NULL;
}

const KwUnit *kw_unit_of_size(double millimetres) {
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++)
        if (fabs(millimetres / UNITS[i].unit.millimetres - 1) < SAME_SIZE)
            return &UNITS[i].unit;
    return NULL;
}

const KwUnit *kw_unit_of_dxf(int code) {
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++)
        if (UNITS[i].unit.dxf == code)
            return &UNITS[i].unit;
    return NULL;
}
