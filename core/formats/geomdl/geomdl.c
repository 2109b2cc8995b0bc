// Writing geomdl's JSON.
#include "core/formats/geomdl/geomdl.h"

#include "core/base/fail.h"
#include "core/formats/text/json.h"
#include "core/spline/spline-private.h"

// Values are written as (value - from) / length.
typedef struct {
    double from, length;
} Scale;

static const Scale UNSCALED[KW_MAX_DIRECTIONS] = {{0, 1}, {0, 1}, {0, 1}};

static bool recognises(const char *text) {
    return *text == '{' && strstr(text, "\"shape\"") &&
           g_regex_match_simple("\"shape\"\\s*:\\s*\\{", text, G_REGEX_RAW, 0) &&
           !(strstr(text, "\"knotwork\"") &&
             g_regex_match_simple("\"format\"\\s*:\\s*\"knotwork\"", text, G_REGEX_RAW, 0));
}

static void write_direction(GString *text, const KwSpace *space, int d, Scale scale) {
    const char *suffix = kw_geomdl_suffix(space->directions, d);
    int length = 0;
    const double *knots = kw_knots_values(space->knots[d], &length);
    g_autofree double *scaled = g_new(double, length);
    for (int i = 0; i < length; i++)
        scaled[i] = (knots[i] - scale.from) / scale.length;
    g_string_append_printf(text, ",\n  \"degree%s\": %d, ", suffix, space->knots[d]->degree);
    if (space->directions > 1)
        g_string_append_printf(text, "\"size%s\": %d, ", suffix, space->size[d]);
    g_string_append_printf(text, "\"knotvector%s\": ", suffix);
    kw_json_write_numbers(text, scaled, length);
}

// geomdl needs two coordinates for a curve or a surface, and three for a volume.
static void write_spline(GString *text, const KwSpline *spline, const Scale *knots,
                         const Scale *coordinates) {
    const KwSpace *space = spline->space;
    const int count = kw_spline_point_count(spline);
    const int dimension = MAX(spline->dimension, MAX(space->directions, 2));
    g_string_append_printf(text, "{\"type\": \"spline\", \"rational\": %s, \"dimension\": %d",
                           spline->weights ? "true" : "false", dimension);
    for (int d = 0; d < space->directions; d++)
        write_direction(text, space, d, knots[d]);

    const int exchanged[] = {space->size[1], space->size[0], space->size[2]};
    g_autofree double *weights = g_new(double, count);
    g_string_append(text, ",\n  \"control_points\": {\"points\": [");
    for (int i = 0; i < count; i++) {
        double point[3];
        weights[i] = kw_spline_point(spline, kw_geomdl_place(exchanged, i), point);
        for (int c = 0; c < 3; c++)
            point[c] = (point[c] - coordinates[c].from) / coordinates[c].length;
        g_string_append(text, i ? ",\n   " : "\n   ");
        kw_json_write_numbers(text, point, dimension);
    }
    g_string_append_c(text, ']');
    if (spline->weights) {
        g_string_append(text, ",\n  \"weights\": ");
        kw_json_write_numbers(text, weights, count);
    }
    g_string_append_c(text, '}');
}

static void write_trims(GString *text, const KwTrims *trims, const Scale *scales) {
    g_string_append_printf(text, ",\n  \"trims\": {\"count\": %d, \"data\": [", trims->count);
    for (int i = 0; i < trims->count; i++) {
        const KwLoop *loop = &trims->loops[i];
        g_string_append_printf(
            text, "%s\n  {\"type\": \"container\", \"reversed\": %d, \"count\": %u, \"data\": [",
            i ? "," : "", !loop->hole, loop->curves->len);
        for (guint k = 0; k < loop->curves->len; k++) {
            g_string_append(text, k ? ",\n  " : "\n  ");
            write_spline(text, loop->curves->pdata[k], UNSCALED, scales);
            g_string_append_printf(text, ", \"reversed\": %d}", !loop->hole);
        }
        g_string_append(text, "]}");
    }
    g_string_append(text, "]}");
}

// geomdl scales knots to [0, 1] as it reads, but not trims, so those have to be scaled beforehand.
static void write_object(GString *text, const KwObject *object, GPtrArray *warnings) {
    Scale scales[KW_MAX_DIRECTIONS];
    memcpy(scales, UNSCALED, sizeof scales);
    for (int d = 0; kw_object_trims(object) && d < 2; d++) {
        int length = 0;
        const double *knots = kw_knots_values(kw_space_knots(object->result->space, d), &length);
        scales[d] = (Scale){knots[0], knots[length - 1] - knots[0]};
        if (scales[d].from != 0 || scales[d].length != 1)
            kw_warn(
                warnings,
                "The knots of trimmed surfaces were scaled to run from 0 to 1, as geomdl needs.");
    }
    write_spline(text, object->result, scales, UNSCALED);
    if (kw_object_trims(object))
        write_trims(text, kw_object_trims(object), scales);
    g_string_append(text, ",\n  \"name\": ");
    kw_json_write_string(text, object->name);
    g_string_append_c(text, '}');
}

static bool write_geomdl(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    for (int i = 0; i < kw_model_count(model); i++)
        if (kw_trims_have_region_in_hole(kw_object_trims(kw_model_object(model, i))))
            return kw_fail(error, KW_ERROR_REFUSED,
                           "object %d (%s) has separate regions, one inside a hole, which geomdl "
                           "would cut away",
                           i, kw_model_name(model, i));
    g_string_append_printf(
        text, "{\"shape\": {\"type\": \"%s\", \"count\": %d, \"data\": [",
        kw_directions_noun(kw_space_directions(kw_model_spline(model, 0)->space)),
        kw_model_count(model));
    for (int i = 0; i < kw_model_count(model); i++) {
        g_string_append(text, i ? ",\n " : "\n ");
        write_object(text, kw_model_object(model, i), io->warnings);
    }
    g_string_append(text, "]}}\n");
    return true;
}

const KwFormat KW_FORMAT_GEOMDL = {
    .name = "geomdl JSON",
    .extension = "json",
    .holds = (KW_HOLDS_ANY_KIND & ~KW_HOLDS_MIXTURES) | KW_HOLDS_NAMES | KW_HOLDS_TRIMS |
             KW_HOLDS_ISLANDS,
    .recognises = recognises,
    .read = kw_geomdl_read,
    .write = write_geomdl,
};
