#include "core/base/units.h"

#include <math.h>

// Files round their conversion factors; relative. A survey foot is 2e-6 longer than a foot.
static const double SAME_SIZE = 1e-6;

#define METRE "met(er|re)s?"
#define MICRO "(u|µ|μ|micro-?)" // the micro sign, and the Greek letter
#define US_SURVEY "(us[ _-]?|(us[ _-]?)?survey[ _-]?)"
#define US_SURVEY_INCH (1e5 / 3937)

// Case is ignored, so the large prefixes of STEP are spelled out: "Mm" is a millimetre.
static const struct {
    KwUnit unit;
    const char *spellings;
} UNITS[] = {
    {{"mm", 1, "MM", 4, NULL}, "milli" METRE},
    {{"cm", 10, "CM", 5, NULL}, "centi" METRE},
    {{"m", 1e3, "M", 6, NULL}, METRE},
    {{"in", 25.4, "INCH", 1, "INCH"}, "inch(es)?"},
    {{"ft", 304.8, "FT", 2, "FOOT"}, "foot|feet"},
    {{"µm", 1e-3, "UM", 13, NULL}, MICRO "(m|" METRE ")|microns?"},
    {{"km", 1e6, "KM", 7, NULL}, "kilo" METRE},
    {{"mi", 1609344, "MI", 3, "MILE"}, "miles?"},
    {{"mil", 0.0254, "MIL", 9, "MIL"}, "mils|thou|milli-?inch(es)?"},
    {{"µin", 2.54e-5, "UIN", 8, "MICROINCH"}, MICRO "in(ch|ches)?"},
    {{"yd", 914.4, NULL, 10, "YARD"}, "yards?"},
    {{"dm", 100, NULL, 14, NULL}, "deci" METRE},
    {{"dam", 1e4, NULL, 15, NULL}, "de[ck]a" METRE},
    {{"hm", 1e5, NULL, 16, NULL}, "hecto" METRE},
    {{"nm", 1e-6, NULL, 12, NULL}, "nano" METRE},
    {{"Å", 1e-7, NULL, 11, "ANGSTROM"}, "[aå]ngstr[oö]ms?"},
    {{"pm", 1e-9, NULL, 0, NULL}, "pico" METRE},
    {{"fm", 1e-12, NULL, 0, NULL}, "femto" METRE},
    {{"am", 1e-15, NULL, 0, NULL}, "atto" METRE},
    {{"megametre", 1e9, NULL, 0, NULL}, "mega" METRE},
    {{"Gm", 1e12, NULL, 17, NULL}, "giga" METRE},
    {{"terametre", 1e15, NULL, 0, NULL}, "tera" METRE},
    {{"petametre", 1e18, NULL, 0, NULL}, "peta" METRE},
    {{"exametre", 1e21, NULL, 0, NULL}, "exa" METRE},
    {{"nmi", 1852e3, NULL, 0, "NAUTICAL MILE"}, "nautical[ _-]?miles?"},
    {{"au", 1.495978707e14, NULL, 18, "ASTRONOMICAL UNIT"}, "astronomical[ _-]?units?"},
    {{"ly", 9.4607304725808e18, NULL, 19, "LIGHT YEAR"}, "light[ _-]?years?"},
    {{"pc", 3.0856775814913673e19, NULL, 20, "PARSEC"}, "parsecs?"},
    {{"ftUS", 12 * US_SURVEY_INCH, NULL, 21, "US SURVEY FOOT"}, US_SURVEY "(ft|foot|feet)"},
    {{"inUS", US_SURVEY_INCH, NULL, 22, "US SURVEY INCH"}, US_SURVEY "in(ch|ches)?"},
    {{"ydUS", 36 * US_SURVEY_INCH, NULL, 23, "US SURVEY YARD"}, US_SURVEY "(yd|yards?)"},
    {{"miUS", 63360 * US_SURVEY_INCH, NULL, 24, "US SURVEY MILE"}, US_SURVEY "(mi|miles?)"},
};

const KwUnit *kw_unit_named(const char *name) {
    if (!name || !g_utf8_validate(name, -1, NULL))
        return NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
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
    for (size_t i = 0; code != 0 && i < G_N_ELEMENTS(UNITS); i++)
        if (UNITS[i].unit.dxf == code)
            return &UNITS[i].unit;
    return NULL;
}
