// Reading them.
#include "core/formats/kw/bodies.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/kw/spline.h"
#include "core/spline/spline-private.h"

#include <math.h>

struct KwBodiesReader {
    KwAssembly *assembly;
    GPtrArray *bodies, *edges;
    int edge_count;
    guint ids; // the first of those for its edges, and after them for its vertices
};

static bool check_whole(double value, const char *key, int least, int most, GError **error) {
    return (value >= least && value <= most && value == floor(value)) ||
           kw_fail(error, KW_ERROR_INVALID, "“%s” must be a whole number from %d to %d", key, least,
                   most);
}

// The readers of members leave the value alone where there is none.
static bool read_whole(const json_t *object, const char *key, int least, int most, int *value,
                       GError **error) {
    json_t *member = NULL;
    if (!kw_json_member(object, key, JSON_REAL, false, &member, error) ||
        !check_whole(member ? json_number_value(member) : *value, key, least, most, error))
        return false;
    *value = member ? (int)json_number_value(member) : *value;
    return true;
}

static bool read_length(const json_t *object, const char *key, double *value, GError **error) {
    json_t *member = NULL;
    if (!kw_json_member(object, key, JSON_REAL, false, &member, error))
        return false;
    *value = json_number_value(member);
    return *value >= 0 || kw_fail(error, KW_ERROR_INVALID, "“%s” cannot be negative", key);
}

static bool read_truth(const json_t *object, const char *key, bool *value, GError **error) {
    json_t *member = NULL;
    const bool read = kw_json_member(object, key, JSON_TRUE, false, &member, error);
    *value = json_is_true(member);
    return read;
}

// The text is the JSON's.
static bool read_text(const json_t *object, const char *key, char **value, GError **error) {
    json_t *member = NULL;
    const bool read = kw_json_member(object, key, JSON_STRING, false, &member, error);
    *value = (char *)json_string_value(member);
    return read;
}

// From `least` to `most` of them. A list that is absent has none.
static bool read_numbers(const json_t *object, const char *key, int least, int most, double *values,
                         GError **error) {
    json_t *list = NULL;
    if (!kw_json_member(object, key, JSON_ARRAY, false, &list, error))
        return false;
    int count = 0;
    g_autofree double *found = list ? kw_json_numbers(list, key, &count, NULL) : NULL;
    bool sound = (found || !list) && count >= least && count <= most;
    for (int i = 0; sound && found && i < count; i++)
        sound = fabs(values[i] = found[i]) <= KW_LARGEST_COORDINATE;
    return sound || kw_fail(error, KW_ERROR_SYNTAX, "“%s” must be a list of %d numbers", key, most);
}

static bool read_colour(const json_t *object, KwRgba *colour, GError **error) {
    double values[4] = {0};
    if (!json_object_get(object, "colour"))
        return true;
    if (!read_numbers(object, "colour", 3, 4, values, error))
        return false;
    for (int i = 0; i < 4; i++)
        values[i] = CLAMP(values[i], 0, 1);
    *colour = (KwRgba){true, {values[0], values[1], values[2]}, values[3]};
    return true;
}

bool kw_bodies_read_form(const json_t *object, const KwSpline *spline, KwForm *form,
                         GError **error) {
    json_t *entry = NULL;
    if (!kw_json_member(object, "form", JSON_OBJECT, false, &entry, error))
        return false;
    if (!entry)
        return true;
    const char *kind = json_string_value(json_object_get(entry, "kind"));
    KwForm read = {0};
    while (read.kind < KW_FORMS && g_strcmp0(kind, kw_form_name(read.kind)) != 0)
        read.kind++;
    if (read.kind == KW_FORMS)
        return kw_fail(error, KW_ERROR_UNSUPPORTED, "its “form” is of no known kind");
    const int sizes = kw_form_size_count(read.kind);
    if (!read_numbers(entry, "origin", 3, 3, read.origin, error) ||
        !read_numbers(entry, "axis", 3, 3, read.axis, error) ||
        !read_numbers(entry, "x", 3, 3, read.x, error) ||
        !read_numbers(entry, "sizes", sizes, sizes, read.sizes, error) ||
        !read_truth(entry, "opposed", &read.opposed, error))
        return false;
    *form = kw_form_holds(&read, spline) ? read : (KwForm){0};
    return true;
}

static bool read_instance(KwBodiesReader *reader, const json_t *entry, GError **error) {
    const int index = kw_assembly_count(reader->assembly);
    KwInstance instance = {.parent = -1, .part = index, .placement = KW_IN_PLACE};
    const int numbers = json_object_get(entry, "placement") ? 12 : 0;
    if (!read_whole(entry, "parent", -1, index - 1, &instance.parent, error) ||
        !read_whole(entry, "part", 0, index, &instance.part, error) ||
        !read_text(entry, "name", &instance.name, error) ||
        !read_text(entry, "part_name", &instance.part_name, error) ||
        !read_truth(entry, "empty", &instance.empty, error) ||
        !read_numbers(entry, "placement", numbers, 12, (double *)&instance.placement, error))
        return false;
    if (instance.part < index)
        instance.part = kw_assembly_at(reader->assembly, instance.part)->part;
    kw_assembly_add(reader->assembly, instance);
    return kw_placement_is_similar(&kw_assembly_at(reader->assembly, index)->world) ||
           kw_fail(error, KW_ERROR_INVALID,
                   "a “placement” may turn, mirror, scale and shift, but not distort");
}

static bool read_body(KwBodiesReader *reader, const json_t *entry, GError **error) {
    char *name = NULL;
    if (!read_text(entry, "name", &name, error))
        return false;
    KwBody *body = kw_body_new(name);
    g_ptr_array_add(reader->bodies, body);
    return read_truth(entry, "solid", &body->solid, error) &&
           read_colour(entry, &body->colour, error) &&
           read_length(entry, "sewn", &body->sewn, error);
}

static bool read_curve(const json_t *entry, KwEdge *edge, GError **error) {
    edge->curve = kw_native_read_spline(entry, error);
    if (edge->curve && edge->curve->space->directions != 1)
        return kw_fail(error, KW_ERROR_INVALID, "it is no curve");
    return edge->curve && read_numbers(entry, "ends", 6, 6, (double *)edge->ends, error) &&
           read_length(entry, "gap", &edge->gap, error) &&
           kw_bodies_read_form(entry, edge->curve, &edge->form, error);
}

static bool read_edge(KwBodiesReader *reader, const json_t *entry, GError **error) {
    const int index = (int)reader->edges->len;
    int first = index;
    double vertices[2] = {0};
    if (!read_whole(entry, "version_of", 0, index, &first, error) ||
        !read_numbers(entry, "vertices", 2, 2, vertices, error) ||
        !check_whole(vertices[0], "vertices", 0, 2 * reader->edge_count - 1, error) ||
        !check_whole(vertices[1], "vertices", 0, 2 * reader->edge_count - 1, error))
        return false;
    KwEdge *edge = kw_edge_new((KwEdge){.id = reader->ids + index});
    g_ptr_array_add(reader->edges, edge);
    const KwEdge *same = reader->edges->pdata[first];
    edge->id = same->id;
    for (int side = 0; side < 2; side++)
        edge->vertices[side] = first < index
                                   ? same->vertices[side]
                                   : reader->ids + reader->edge_count + (guint)vertices[side];
    return !json_object_get(entry, "kind") || read_curve(entry, edge, error);
}

static bool read_list(KwBodiesReader *reader, const json_t *root, const char *key,
                      bool (*read)(KwBodiesReader *, const json_t *, GError **), GError **error) {
    json_t *list = NULL;
    if (!kw_json_member(root, key, JSON_ARRAY, false, &list, error))
        return false;
    for (int i = 0; i < kw_json_length(list); i++) {
        const json_t *entry = json_array_get(list, i);
        if (json_is_object(entry) ? !read(reader, entry, error)
                                  : !kw_fail(error, KW_ERROR_SYNTAX, "it must be a JSON object")) {
            g_prefix_error(error, _("entry %d of “%s”: "), i, key);
            return false;
        }
    }
    return true;
}

KwBodiesReader *kw_bodies_reader_new(const json_t *root, GError **error) {
    const int edges = (int)json_array_size(json_object_get(root, "edges"));
    g_autoptr(KwBodiesReader) reader = g_new(KwBodiesReader, 1);
    *reader = (KwBodiesReader){kw_assembly_new(),
                               g_ptr_array_new_with_free_func((GDestroyNotify)kw_body_unref),
                               g_ptr_array_new_with_free_func((GDestroyNotify)kw_edge_unref), edges,
                               kw_reserve_ids(3 * edges)};
    char *unread = NULL;
    if (!read_list(reader, root, "instances", read_instance, error) ||
        !read_list(reader, root, "bodies", read_body, error) ||
        !read_list(reader, root, "edges", read_edge, error) ||
        !read_text(root, "unread", &unread, error))
        return NULL;
    reader->assembly->unread = g_strdup(unread);
    return g_steal_pointer(&reader);
}

void kw_bodies_reader_free(KwBodiesReader *reader) {
    kw_assembly_unref(reader->assembly);
    g_ptr_array_unref(reader->bodies);
    g_ptr_array_unref(reader->edges);
    g_free(reader);
}

static bool find_edge(const KwBodiesReader *reader, double number, KwEdge **edge, GError **error) {
    if (!check_whole(number, "edge", -1, (int)reader->edges->len - 1, error))
        return false;
    *edge = number < 0 ? NULL : reader->edges->pdata[(int)number];
    return true;
}

static KwSpline *find_trim(const double *row, const GPtrArray *loops, const json_t *curves,
                           GError **error) {
    if (!check_whole(row[KW_USE_TRIM_LOOP], "trim loop", -1, (int)loops->len - 1, error))
        return NULL;
    const GPtrArray *loop =
        row[KW_USE_TRIM_LOOP] < 0 ? NULL : loops->pdata[(int)row[KW_USE_TRIM_LOOP]];
    const int count = loop ? (int)loop->len : (int)json_array_size(curves);
    if (!check_whole(row[KW_USE_TRIM_CURVE], "trim curve", 0, count - 1, error))
        return NULL;
    const int index = (int)row[KW_USE_TRIM_CURVE];
    return loop ? kw_spline_ref(loop->pdata[index])
                : kw_native_read_spline(json_array_get(curves, index), error);
}

static bool read_uses(const KwBodiesReader *reader, const json_t *entry, const GPtrArray *loops,
                      const KwObject *object, GError **error) {
    json_t *list = NULL;
    int count = 0;
    int width = 0;
    if (!kw_json_member(entry, "uses", JSON_ARRAY, true, &list, error))
        return false;
    g_autofree double *rows = kw_json_rows(list, _("use"), &count, &width, error);
    if (rows && count > 0 && width != KW_USE_NUMBERS)
        return kw_fail(error, KW_ERROR_SYNTAX, "a use has %d numbers, not %d", KW_USE_NUMBERS,
                       width);
    for (int i = 0, loop = 0; rows && i < count; i++) {
        const double *row = rows + (size_t)i * KW_USE_NUMBERS;
        KwEdge *edge = NULL;
        g_autoptr(KwSpline) trim = find_trim(row, loops, json_object_get(entry, "curves"), error);
        if (!trim || !check_whole(row[KW_USE_LOOP], "loop", loop, count, error) ||
            !find_edge(reader, row[KW_USE_EDGE], &edge, error))
            return false;
        if (trim->space->directions != 1 || trim->dimension != object->original->space->directions)
            return kw_fail(error, KW_ERROR_INVALID, "use %d is no curve in its parameters", i);
        loop = (int)row[KW_USE_LOOP];
        kw_joins_add(object->joins, (KwUse){edge, row[KW_USE_REVERSED] != 0, loop, trim});
    }
    return rows != NULL;
}

static bool read_lightened(const KwBodiesReader *reader, const json_t *entry, KwObject *object,
                           GError **error) {
    const int count = (int)object->joins->uses->len;
    g_autofree double *numbers = g_new0(double, count + 1);
    if (!json_object_get(entry, "lightened") || !kw_object_is_edited(object))
        return true;
    if (!read_numbers(entry, "lightened", count, count, numbers, error))
        return false;
    g_autoptr(GHashTable) versions = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < count; i++) {
        KwEdge *edge = NULL;
        if (!find_edge(reader, numbers[i], &edge, error))
            return false;
        if (edge)
            g_hash_table_insert(versions, GUINT_TO_POINTER(edge->id), edge);
    }
    object->lightened = kw_joins_with_edges(object->joins, versions);
    return true;
}

static bool read_joins(const KwBodiesReader *reader, const json_t *entry, const GPtrArray *loops,
                       KwObject *object, GError **error) {
    int body = -1;
    int shell = 0;
    bool reversed = false;
    if ((kw_space_is_extracted(object->original->space) &&
         !kw_fail(error, KW_ERROR_INVALID, "a surface of separate elements can have no “joins”")) ||
        !read_whole(entry, "body", 0, (int)reader->bodies->len - 1, &body, error) ||
        !read_whole(entry, "shell", 0, G_MAXINT, &shell, error) ||
        !read_truth(entry, "reversed", &reversed, error))
        return false;
    object->joins = kw_joins_new(reader->bodies->pdata[body], shell, reversed);
    return read_uses(reader, entry, loops, object, error) &&
           read_lightened(reader, entry, object, error);
}

static bool read_groups(const json_t *entry, KwObject *object, GError **error) {
    const int sides = 2 * object->original->space->directions;
    double slits[2 * KW_MAX_DIRECTIONS] = {0};
    json_t *list = NULL;
    if (!kw_json_member(entry, "groups", JSON_ARRAY, false, &list, error) ||
        !read_numbers(entry, "slits", 0, sides, slits, error))
        return false;
    for (int i = 0; i < kw_json_length(json_object_get(entry, "slits")); i++) {
        if (!check_whole(slits[i], "slits", 1, sides, error))
            return false;
        object->attributes.slits |= 1 << ((int)slits[i] - 1);
    }
    for (int i = 0; i < kw_json_length(list); i++) {
        const json_t *group = json_array_get(list, i);
        int number = 0;
        int side = 0;
        char *name = NULL;
        if (!read_whole(group, "number", 1, KW_MOST_GROUPS, &number, error) ||
            !read_whole(group, "side", 0, sides, &side, error) ||
            !read_text(group, "name", &name, error)) {
            g_prefix_error(error, _("entry %d of “%s”: "), i, "groups");
            return false;
        }
        kw_attributes_add_group(
            &object->attributes,
            (KwGrouping){side - 1, number, name && *name ? g_intern_string(name) : NULL});
    }
    return true;
}

bool kw_bodies_read_joins(const KwBodiesReader *reader, const json_t *entry, const GPtrArray *loops,
                          KwObject *object, GError **error) {
    json_t *joins = NULL;
    if (!kw_json_member(entry, "joins", JSON_OBJECT, false, &joins, error))
        return false;
    if (joins && !read_joins(reader, joins, loops, object, error)) {
        g_prefix_error(error, _("in “joins”: "));
        return false;
    }
    return true;
}

bool kw_bodies_read_object(const KwBodiesReader *reader, const json_t *entry,
                           const GPtrArray *loops, KwObject *object, GError **error) {
    KwAttributes *own = &object->attributes;
    char *layer = NULL;
    own->instance = -1;
    if (kw_assembly_count(reader->assembly) > 0 || reader->assembly->unread)
        own->assembly = kw_assembly_ref(reader->assembly);
    if (!read_whole(entry, "instance", -1, kw_assembly_count(reader->assembly) - 1, &own->instance,
                    error) ||
        !read_whole(entry, "member", 0, G_MAXINT, &own->member, error) ||
        !read_text(entry, "layer", &layer, error) || !read_colour(entry, &own->colour, error) ||
        !read_groups(entry, object, error) ||
        !kw_bodies_read_form(entry, object->original, &object->form, error))
        return false;
    own->layer = g_intern_string(layer);
    return kw_bodies_read_joins(reader, entry, loops, object, error);
}
