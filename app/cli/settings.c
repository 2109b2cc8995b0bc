#include "app/cli/settings.h"

#include "core/base/fail.h"
#include "core/base/number.h"

#include <string.h>

static const struct {
    const char *name, *value, *help, *expected;
} SETTINGS[KW_SETTINGS] = {
    {"tolerance", "T", "The largest error, as a length", "a positive number"},
    {"distance", "D", "How far to move along the normals; negative for against them", "a number"},
    {"thickness", "T", "Of the shell", "a positive number"},
    {"side", "SIDE", "Where the thickness lies: both (the default), front or back",
     "both, front or back"},
    {"mesh-tolerance", "T", "How far the facets of a mesh file may lie from the shape",
     "a positive number"},
    {"gap", "G", "How far an edge may lie from its faces; a quarter of the tolerance by default",
     "a positive number"},
    {"angle", "DEGREES", "By how much a smooth join may open; 1 by default", "a positive number"},
    {"metric", "METRIC", "The distance at equal parameters (the default), or between the shapes",
     "parameter or shape"},
    {"corners", "KIND", "Of the offset of an outline: round (the default) or mitre",
     "round or mitre"},
    {"degree", "P", "Of the fitted curve; 3 by default", "a whole number from 1 to 40"},
    {"name", "NAME", "Of the field", "a name in UTF-8"},
    {"function", "EXPR", "A formula in x, y, z, u, v and w; commas make a vector", "a formula"},
    {"averaging", "WEIGHTS", "Of a field's elements: parametric (the default), physical or equal",
     "parametric, physical or equal"},
};

void kw_settings_offer(GOptionContext *context, char *texts[KW_SETTINGS]) {
    GOptionEntry entries[KW_SETTINGS + 1] = {G_OPTION_ENTRY_NULL};
    for (int i = 0; i < KW_SETTINGS; i++)
        entries[i] = (GOptionEntry){SETTINGS[i].name,      0,         0,
                                    G_OPTION_ARG_FILENAME, &texts[i], SETTINGS[i].help,
                                    SETTINGS[i].value};
    g_option_context_add_main_entries(context, entries, NULL);
}

// `names` are those of an enumeration, in its order, and end in NULL.
static bool read_choice(const char *text, const char *const *names, unsigned *value) {
    for (unsigned i = 0; names[i]; i++)
        if (g_str_equal(text, names[i])) {
            *value = i;
            return true;
        }
    return false;
}

static bool read_length(const char *text, KwCliLength *length, GError **error) {
    return kw_length_read(text, &length->typed, &length->unit, error);
}

static bool read_size(const char *text, KwCliLength *length, GError **error) {
    return read_length(text, length, error) && length->typed > 0;
}

static bool read_angle(const char *text, KwOptions *options) {
    double degrees = 0;
    if (!kw_number_parse(text, &degrees) || degrees <= 0)
        return false;
    kw_options_set_angle(options, degrees);
    return true;
}

// `error` is set where there is more to say than what is expected.
static bool read_value(KwSetting setting, const char *text, KwRequest *request, GError **error) {
    gint64 degree = 0;
    unsigned choice = 0;
    bool known = false;
    switch (setting) {
    case KW_TOLERANCE:
        return read_size(text, &request->tolerance, error);
    case KW_DISTANCE:
        return read_length(text, &request->distance, error);
    case KW_THICKNESS:
        return read_size(text, &request->thickness, error);
    case KW_SIDE:
        known = read_choice(text, (const char *[]){"both", "front", "back", NULL}, &choice);
        kw_options_set_side(request->options, choice);
        return known;
    case KW_MESH_TOLERANCE:
        return read_size(text, &request->mesh_tolerance, error);
    case KW_GAP:
        return read_size(text, &request->gap, error);
    case KW_ANGLE:
        return read_angle(text, request->options);
    case KW_METRIC:
        known = read_choice(text, (const char *[]){"parameter", "shape", NULL}, &choice);
        request->metric = choice;
        kw_options_set_metric(request->options, choice);
        return known;
    case KW_CORNERS:
        known = read_choice(text, (const char *[]){"round", "mitre", NULL}, &choice);
        kw_options_set_corners(request->options, choice);
        return known;
    case KW_DEGREE:
        g_ascii_string_to_signed(text, 10, 1, KW_MAX_DEGREE, &degree, NULL);
        kw_options_set_degree(request->options, (int)degree);
        return degree > 0;
    case KW_NAME:
        request->name = text;
        return *text && g_utf8_validate(text, -1, NULL);
    case KW_FUNCTION:
        request->function = text;
        return true;
    default:
        known =
            read_choice(text, (const char *[]){"parametric", "physical", "equal", NULL}, &choice);
        kw_options_set_averaging(request->options, choice);
        return known;
    }
}

bool kw_settings_read(const char *command, const char *usage, char *const texts[KW_SETTINGS],
                      KwRequest *request, GError **error) {
    for (int i = 0; i < KW_SETTINGS; i++) {
        g_autofree char *option = g_strconcat("--", SETTINGS[i].name, NULL);
        const char *named = strstr(usage, option);
        if (texts[i] && i == KW_MESH_TOLERANCE && !(kw_request_traits(request) & KW_TRAIT_MESH))
            return kw_fail(error, KW_ERROR_SYNTAX,
                           "%s is for writing a mesh: .stl, .mesh.obj or .vtu", option);
        if (texts[i] && i != KW_MESH_TOLERANCE && !named)
            return kw_fail(error, KW_ERROR_SYNTAX, "%s takes no %s", command, option);
        g_autoptr(GError) cause = NULL;
        if (texts[i] ? !read_value(i, texts[i], request, &cause) : named && named[-1] != '[')
            return kw_fail(error, KW_ERROR_SYNTAX, "%s needs %s with %s%s%s", command, option,
                           SETTINGS[i].expected, cause ? ": " : "", cause ? cause->message : "");
    }
    return true;
}
