#include "core/edit/simplify/seams.h"
#include "core/formats/kw/kw.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/edit/steps/text.h"
#include "core/formats/kw/bodies.h"
#include "core/formats/kw/space.h"
#include "core/formats/kw/spline.h"
#include "core/formats/raw-spline.h"
#include "core/spline/spline-private.h"

static const char *const FILE_KEYS[] = {"format", "version", "units", "objects", "instances",
                                        "unread", "bodies",  "edges", NULL};
static const char *const OBJECT_KEYS[] = {
    "name",    "kind",   "degrees", "knots",  "periodic", "lines", "anchors", "elements", "points",
    "weights", "fields", "hidden",  "method", "boundary", "edit",  "trims",   "instance", "member",
    "layer",   "colour", "form",    "joins",  "groups",   "slits", "mesh",    "picks",    NULL};

static void warn_of_unknown_keys(const json_t *object, const char *const *known,
                                 GPtrArray *warnings) {
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach((json_t *)object, key, value) {
        if (!g_strv_contains(known, key))
            kw_warn(warnings, "The unknown key “%s” was not read.", key);
    }
}

static bool read_options(const json_t *entry, KwProjectOptions *options, GError **error) {
    json_t *method = NULL;
    json_t *boundary = NULL;
    return kw_json_member(entry, "method", JSON_STRING, false, &method, error) &&
           kw_json_member(entry, "boundary", JSON_STRING, false, &boundary, error) &&
           (!method || kw_method_parse(json_string_value(method), &options->method, error)) &&
           (!boundary || kw_boundary_parse(json_string_value(boundary), &options->boundary, error));
}

// What a first step “simplify” has found. Where the file has only its space, it is the result or
// else the projection.
static bool read_simplified(const json_t *edit, KwObject *object, GError **error) {
    json_t *entry = NULL;
    if (!kw_json_member(edit, "simplified", JSON_OBJECT, true, &entry, error))
        return false;
    g_autoptr(KwSpace) space = kw_native_read_space(entry, error);
    if (!space || !kw_space_check_knots(space, error))
        return false;
    if (json_object_get(entry, "form")) {
        object->simplified = kw_native_read_spline(entry, error);
        return object->simplified &&
               kw_bodies_read_form(entry, object->simplified, &object->recognised, error) &&
               ((kw_object_is_recognised(object) && kw_object_metric(object) == KW_METRIC_SHAPE &&
                 space->directions == object->original->space->directions) ||
                kw_fail(error, KW_ERROR_INVALID,
                        "simplifying cannot have given “simplified” its “form”"));
    }
    if (!kw_space_check_domain(object->original->space, space, error))
        return false;
    if (json_object_get(entry, "points"))
        object->simplified = kw_native_read_spline(entry, error);
    else if (kw_space_equal(space, object->result->space))
        object->simplified = kw_spline_ref(object->result);
    else
        object->simplified =
            kw_simplify_project(object->original, space, object->options, NULL, NULL, error);
    return object->simplified != NULL;
}

static bool read_steps(const json_t *edit, const json_t *list, KwObject *object,
                       GCancellable *cancellable, GError **error) {
    g_autofree const char **texts = g_new0(const char *, json_array_size(list) + 1);
    for (size_t i = 0; i < json_array_size(list); i++) {
        texts[i] = json_string_value(json_array_get(list, i));
        if (!texts[i])
            return kw_fail(error, KW_ERROR_SYNTAX, "step %zu must be a string", i);
    }
    if (!texts[0])
        return kw_fail(error, KW_ERROR_SYNTAX, "“steps” is empty");
    if (!kw_steps_parse(texts, (KwTextOrigin){KW_TEXT_STORED, NULL}, &object->steps, error) ||
        (kw_steps_goal(object->steps) && !read_simplified(edit, object, error)))
        return false;
    g_autoptr(KwSpace) space = kw_object_space_after(object, object->steps, cancellable, error);
    const KwSpline *home = kw_object_is_recognised(object) ? object->simplified : object->original;
    return space && kw_space_check_domain(home->space, object->result->space, error);
}

// The result stays as it was saved, whatever this release would make of the steps.
static bool read_edit(const json_t *edit, KwObject *object, GCancellable *cancellable,
                      GError **error) {
    json_t *source = NULL;
    json_t *steps = NULL;
    json_t *used = NULL;
    json_t *reweighted = NULL;
    if (!kw_json_member(edit, "original", JSON_OBJECT, true, &source, error) ||
        !kw_json_member(edit, "steps", JSON_ARRAY, true, &steps, error) ||
        !kw_json_member(edit, "used", JSON_STRING, false, &used, error) ||
        !kw_json_member(edit, "reweighted", JSON_TRUE, false, &reweighted, error) ||
        (used && !kw_method_parse(json_string_value(used), &object->report.method, error)))
        return false;
    KwSpline *original = kw_native_read_spline(source, error);
    if (!original)
        return false;
    kw_spline_unref(object->original);
    object->original = original;
    object->report.nested = false;
    object->report.reweighted = json_is_true(reweighted);
    object->measured = false;
    return read_steps(edit, steps, object, cancellable, error);
}

static bool read_loop(const json_t *list, GPtrArray *curves, GError **error) {
    if (json_array_size(list) == 0)
        return kw_fail(error, KW_ERROR_SYNTAX, "it must be a list of one or more curves");
    for (size_t i = 0; i < json_array_size(list); i++) {
        KwSpline *curve = kw_native_read_spline(json_array_get(list, i), error);
        if (!curve)
            return false;
        g_ptr_array_add(curves, curve);
        if (kw_space_directions(curve->space) != 1 || curve->dimension != 2)
            return kw_fail(error, KW_ERROR_INVALID, "entry %zu is no curve with 2 coordinates", i);
    }
    return true;
}

static bool read_trims(const json_t *entry, KwObject *object, GPtrArray *loops, GError **error) {
    json_t *list = NULL;
    if (!kw_json_member(entry, "trims", JSON_ARRAY, false, &list, error))
        return false;
    if (json_array_size(list) > 0 && kw_space_directions(object->result->space) != 2)
        return kw_fail(error, KW_ERROR_INVALID, "only a surface can have “trims”");
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (!read_loop(json_array_get(list, i), kw_loop_list_add(loops), error)) {
            g_prefix_error(error, _("trim loop %zu: "), i);
            return false;
        }
    }
    object->trims = kw_trims_new(loops);
    return true;
}

// The object has been read with the trims and joins of its result, and `edit` has the others.
static bool read_recognised(const json_t *edit, const KwBodiesReader *bodies, KwObject *object,
                            GError **error) {
    const json_t *entry = json_object_get(edit, "original");
    object->recognised_trims = g_steal_pointer(&object->trims);
    g_autoptr(KwJoins) own = g_steal_pointer(&object->joins);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    if (!read_trims(entry, object, loops, error) ||
        !kw_bodies_read_joins(bodies, entry, loops, object, error))
        return false;
    bool same = own && object->joins && own->body == object->joins->body &&
                own->uses->len == object->joins->uses->len;
    for (guint k = 0; same && k < own->uses->len; k++) {
        const KwEdge *a = kw_joins_use(own, k)->edge;
        const KwEdge *b = kw_joins_use(object->joins, k)->edge;
        same = a && b ? a->id == b->id : a == b;
    }
    g_clear_pointer(&object->lightened, kw_joins_unref);
    object->lightened = g_steal_pointer(&own);
    object->form = (KwForm){0};
    return same || kw_fail(error, KW_ERROR_INVALID,
                           "the result and the original must have “joins” with the same edges");
}

static KwObject *read_object(const json_t *entry, int index, const KwBodiesReader *bodies,
                             const KwIo *io, GError **error) {
    if (!json_is_object(entry))
        return kw_fail_null(error, KW_ERROR_SYNTAX, "it must be a JSON object");
    json_t *name = NULL;
    json_t *hidden = NULL;
    json_t *edit = NULL;
    if (!kw_json_member(entry, "name", JSON_STRING, false, &name, error) ||
        !kw_json_member(entry, "hidden", JSON_TRUE, false, &hidden, error) ||
        !kw_json_member(entry, "edit", JSON_OBJECT, false, &edit, error))
        return NULL;
    g_autoptr(KwSpline) spline = kw_native_read_spline(entry, error);
    if (!spline)
        return NULL;
    warn_of_unknown_keys(entry, OBJECT_KEYS, io->warnings);

    g_autofree char *fallback = kw_default_name(spline, index);
    g_autoptr(KwObject) object = kw_object_new(name ? json_string_value(name) : fallback, spline);
    object->hidden = json_is_true(hidden);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    if (!read_options(entry, &object->options, error) || !read_trims(entry, object, loops, error))
        return NULL;
    if (edit && !read_edit(edit, object, io->cancellable, error)) {
        g_prefix_error(error, _("in “edit”: "));
        return NULL;
    }
    return kw_bodies_read_object(bodies, entry, loops, object, error) &&
                   (!kw_object_is_recognised(object) ||
                    read_recognised(edit, bodies, object, error))
               ? kw_object_around_trims(object)
               : NULL;
}

static bool check_format(const json_t *root, GError **error) {
    if (g_strcmp0(json_string_value(json_object_get(root, "format")), "knotwork") != 0)
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "this JSON is no Knotwork file: its “format” is not “knotwork”");
    json_t *version = NULL;
    if (!kw_json_member(root, "version", JSON_REAL, true, &version, error))
        return false;
    const double number = json_number_value(version);
    if (number != KW_FILE_VERSION)
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       number > KW_FILE_VERSION
                           ? N_("the file has version %s, from a newer Knotwork; this one reads up "
                                "to version %d")
                           : N_("the file has version %s, but the first is version %d"),
                       kw_number(number).text, KW_FILE_VERSION);
    return true;
}

KwModel *kw_native_read(const char *text, const KwIo *io, GError **error) {
    g_autoptr(json_t) root = kw_json_parse(text, error);
    json_t *units = NULL;
    json_t *entries = NULL;
    if (!root || !check_format(root, error) ||
        !kw_json_member(root, "units", JSON_STRING, false, &units, error) ||
        !kw_json_member(root, "objects", JSON_ARRAY, true, &entries, error))
        return NULL;
    warn_of_unknown_keys(root, FILE_KEYS, io->warnings);
    g_autoptr(KwBodiesReader) bodies = kw_bodies_reader_new(root, error);
    if (!bodies)
        return NULL;

    g_autoptr(KwModel) model = kw_model_new(json_string_value(units));
    for (int i = 0; i < (int)json_array_size(entries); i++) {
        if (g_cancellable_set_error_if_cancelled(io->cancellable, error))
            return NULL;
        const json_t *entry = json_array_get(entries, i);
        g_autoptr(KwObject) object = read_object(entry, i, bodies, io, error);
        if (!object) {
            const char *name = json_string_value(json_object_get(entry, "name"));
            g_prefix_error(error, _("object %d%s%s%s: "), i, name ? " (" : "", name ? name : "",
                           name ? ")" : "");
            return NULL;
        }
        kw_model_put(model, object);
    }
    return g_steal_pointer(&model);
}
