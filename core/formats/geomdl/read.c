#include "core/formats/geomdl/geomdl.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/raw-spline.h"
#include "core/formats/skipped.h"
#include "core/formats/text/json.h"
#include "core/region/trim-combine.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <math.h>

static bool read_direction(const json_t *entry, KwRawSpline *raw, int d, GError **error) {
    const char *suffix = kw_geomdl_suffix(raw->directions, d);
    g_autofree char *degree_key = g_strconcat("degree", suffix, NULL);
    g_autofree char *knots_key = g_strconcat("knotvector", suffix, NULL);
    g_autofree char *size_key = g_strconcat("size", suffix, NULL);
    json_t *degree = NULL;
    json_t *knots = NULL;
    json_t *size = NULL;
    if (!kw_json_member(entry, degree_key, JSON_REAL, true, &degree, error) ||
        !kw_json_member(entry, knots_key, JSON_ARRAY, true, &knots, error) ||
        !kw_json_member(entry, size_key, JSON_REAL, false, &size, error))
        return false;
    const double p = json_number_value(degree);
    if (p != floor(p) || p < 1 || p > KW_MAX_DEGREE)
        return kw_fail(error, KW_ERROR_INVALID, "“%s” must be a whole number from 1 to %d",
                       degree_key, KW_MAX_DEGREE);
    raw->degree[d] = (int)p;
    raw->knots[d] = kw_json_numbers(knots, knots_key, &raw->length[d], error);
    return raw->knots[d] &&
           (!size || json_number_value(size) == raw->length[d] - p - 1 ||
            kw_fail(error, KW_ERROR_INVALID, "“%s” does not fit degree %d and %d knots", size_key,
                    raw->degree[d], raw->length[d]));
}

// Some programs nest the points and the weights in rows.
static json_t *flattened(json_t *list) {
    if (!json_is_array(json_array_get(json_array_get(list, 0), 0)))
        return json_incref(list);
    json_t *flat = json_array();
    for (size_t i = 0; i < json_array_size(list); i++)
        json_array_extend(flat, json_array_get(list, i));
    return flat;
}

static bool read_net(const json_t *entry, KwRawSpline *raw, GError **error) {
    json_t *net = NULL;
    json_t *points = NULL;
    json_t *weights = NULL;
    if (!kw_json_member(entry, "control_points", JSON_OBJECT, true, &net, error) ||
        !kw_json_member(net, "points", JSON_ARRAY, true, &points, error) ||
        !kw_json_member(net, "weights", JSON_ARRAY, false, &weights, error))
        return false;
    g_autoptr(json_t) flat_points = flattened(points);
    raw->points = kw_json_rows(flat_points, _("point"), &raw->count, &raw->dimension, error);
    if (!raw->points || json_array_size(weights) == 0)
        return raw->points != NULL;
    int count = 0;
    int width = 0;
    raw->weights = kw_json_rows(weights, "", &count, &width, NULL);
    count *= width;
    if (!raw->weights)
        raw->weights = kw_json_numbers(weights, "“weights”", &count, error);
    return raw->weights &&
           (count == raw->count ||
            kw_fail(error, KW_ERROR_INVALID, "there are %d weights for %d control points", count,
                    raw->count));
}

static KwSpline *read_spline(const json_t *entry, int directions, GError **error) {
    g_auto(KwRawSpline) raw = {.directions = directions};
    for (int d = 0; d < directions; d++)
        if (!read_direction(entry, &raw, d, error))
            return NULL;
    g_autoptr(KwSpline) given =
        read_net(entry, &raw, error) ? kw_raw_spline_finish(&raw, error) : NULL;
    if (!given)
        return NULL;
    g_autofree int *places = g_new(int, raw.count);
    for (int i = 0; i < raw.count; i++)
        places[i] = kw_geomdl_place(given->space->size, i);
    return kw_spline_gather(given, given->space, places);
}

static KwSpline *read_polyline(const json_t *list, GError **error) {
    int count = 0;
    int dimension = 0;
    g_autofree double *points = kw_json_rows(list, _("point"), &count, &dimension, error);
    return points ? kw_curve_of_lines(points, dimension, count, error) : NULL;
}

// "freeform" is geomdl's; "line", and a curve's keys under "data", come from exporters for it.
static KwSpline *read_trim_curve(const json_t *entry, GError **error) {
    const json_t *inner = json_object_get(entry, "data");
    const json_t *keys = json_is_object(inner) ? inner : entry;
    if (json_object_get(keys, "control_points"))
        return read_spline(keys, 1, error);
    if (json_object_get(keys, "points"))
        return read_polyline(json_object_get(keys, "points"), error);
    const char *type = json_string_value(json_object_get(entry, "type"));
    g_autoptr(json_t) ends =
        json_pack("[OO]", json_object_get(keys, "start_point"), json_object_get(keys, "end_point"));
    if (ends && g_strcmp0(type, "line") == 0)
        return read_polyline(ends, error);
    return kw_fail_null(error, KW_ERROR_UNSUPPORTED, "a curve of type “%s” is not read",
                        type ? type : "");
}

// A list of curves, a container of them, or one curve.
static bool read_loop(const json_t *entry, GPtrArray *curves, GError **error) {
    const json_t *list = json_is_array(entry) ? entry : json_object_get(entry, "data");
    if (!json_is_array(list)) {
        KwSpline *curve = read_trim_curve(entry, error);
        if (curve)
            g_ptr_array_add(curves, curve);
        return curve != NULL;
    }
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read_loop(json_array_get(list, i), curves, error))
            return false;
    return true;
}

// geomdl cuts away what a loop encloses unless it is "reversed", which was once called "sense".
static bool keeps_inside(const json_t *loop) {
    const json_t *flag = json_object_get(loop, "reversed");
    if (!flag)
        flag = json_object_get(loop, "sense");
    return json_is_true(flag) || json_number_value(flag) != 0;
}

// geomdl keeps what any reversed loop encloses, or all if there is none, less every hole. Bare
// lists of curves come from other programs, and nest as our own loops do.
static GPtrArray *read_trims(const json_t *entry, const KwSpline *surface, GError **error) {
    const json_t *trims = json_object_get(entry, "trims");
    if (!trims)
        trims = json_object_get(json_object_get(entry, "control_points"), "trims");
    const json_t *list = json_is_array(trims) ? trims : json_object_get(trims, "data");
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    bool bare = false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        bare |= json_is_array(json_array_get(list, i));
        if (!read_loop(json_array_get(list, i), kw_loop_list_add(loops), error)) {
            g_prefix_error(error, _("trim %zu: "), i);
            return NULL;
        }
    }
    if (bare || loops->len == 0)
        return g_steal_pointer(&loops);

    g_autoptr(GArray) borders = kw_border_list_new();
    bool outlined = false;
    for (guint i = 0; i < loops->len; i++) {
        const GPtrArray *curves = loops->pdata[i];
        const bool outline = keeps_inside(json_array_get(list, i));
        outlined |= outline && curves->len > 0;
        kw_border_list_add(borders, curves, !outline, 0);
    }
    KwUv low;
    KwUv high;
    kw_surface_domain(surface, &low, &high);
    if (!outlined)
        kw_border_list_add_box(borders, low, high, 0);
    return kw_borders_combine(borders, low, high, error);
}

static bool read_object(const json_t *entry, int directions, KwModel *model, GError **error) {
    g_autoptr(KwSpline) spline = read_spline(entry, directions, error);
    g_autoptr(GPtrArray) loops =
        spline && directions == 2 ? read_trims(entry, spline, error) : NULL;
    if (!spline || (directions == 2 && !loops))
        return false;
    kw_model_add_read(model, json_string_value(json_object_get(entry, "name")), spline, loops);
    return true;
}

KwModel *kw_geomdl_read(const char *text, const KwIo *io, GError **error) {
    g_autoptr(json_t) root = kw_json_parse(text, error);
    json_t *shape = NULL;
    json_t *type = NULL;
    if (!root || !kw_json_member(root, "shape", JSON_OBJECT, true, &shape, error) ||
        !kw_json_member(shape, "type", JSON_STRING, true, &type, error))
        return NULL;
    int directions = KW_MAX_DIRECTIONS;
    while (directions > 0 && !g_str_equal(json_string_value(type), kw_directions_noun(directions)))
        directions--;
    if (directions == 0)
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED,
                            "the type “%s” is not “curve”, “surface” or “volume”",
                            json_string_value(type));

    json_t *data = json_object_get(shape, "data");
    g_autoptr(json_t) list = json_is_object(data) ? json_pack("[O]", data) : json_incref(data);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    for (size_t i = 0; i < json_array_size(list); i++) {
        GError *fault = NULL;
        if (!read_object(json_array_get(list, i), directions, model, &fault)) {
            g_prefix_error(&fault, _("object %d: "), (int)i);
            kw_skipped_add_fault(skipped, &fault);
        }
    }
    return kw_skipped_report(skipped, model, io->warnings, error);
}
