// Writing them.
#include "core/formats/kw/bodies.h"

#include "core/document/bodies.h"
#include "core/document/instances.h"
#include "core/formats/kw/spline.h"

// A sewn body whose gaps are below this part of its tolerance is found again by sewing.
static const double FOUND_AGAIN = 0.005;

// Things in the order in which they are first met.
typedef struct {
    GPtrArray *list;
    GHashTable *numbers; // plus 1
} Numbering;

struct KwBodiesWriter {
    const KwModel *model;
    KwAssembly *assembly;
    int *instances; // for each object
    Numbering bodies, edges, vertices;
    GHashTable *first_versions; // from the id of an edge to its first number plus 1
};

static Numbering numbering_new(void) {
    return (Numbering){g_ptr_array_new(), g_hash_table_new(NULL, NULL)};
}

static int number_of(const Numbering *numbering, gconstpointer key) {
    return GPOINTER_TO_INT(g_hash_table_lookup(numbering->numbers, key)) - 1;
}

static void number(const Numbering *numbering, gconstpointer key) {
    if (number_of(numbering, key) >= 0)
        return;
    g_ptr_array_add(numbering->list, (gpointer)key);
    g_hash_table_insert(numbering->numbers, (gpointer)key, GUINT_TO_POINTER(numbering->list->len));
}

static void number_edges(const KwBodiesWriter *writer, const KwJoins *joins) {
    for (guint k = 0; joins && k < joins->uses->len; k++) {
        const KwEdge *edge = kw_joins_use(joins, k)->edge;
        if (!edge)
            continue;
        number(&writer->edges, edge);
        for (int side = 0; side < 2; side++)
            number(&writer->vertices, GUINT_TO_POINTER(edge->vertices[side]));
        if (!g_hash_table_contains(writer->first_versions, GUINT_TO_POINTER(edge->id)))
            g_hash_table_insert(writer->first_versions, GUINT_TO_POINTER(edge->id),
                                GINT_TO_POINTER(number_of(&writer->edges, edge) + 1));
    }
}

static void number_bodies(const KwBodiesWriter *writer) {
    const KwModel *model = writer->model;
    g_autofree KwMember *members = kw_model_members(model);
    for (int i = 0; i < kw_model_count(model); i++)
        members[i].result = members[i].original;
    g_autoptr(GPtrArray) breps = kw_breps_new(members, kw_model_count(model));
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        bool recognised = false;
        for (int i = 0; i < brep->member_count; i++)
            recognised |= brep->members[i].original_joins != NULL;
        if (brep->body->sewn == 0 || recognised ||
            kw_brep_measure(brep, NULL).gap > FOUND_AGAIN * brep->body->sewn)
            number(&writer->bodies, brep->body);
    }
}

static bool has_joins(const KwBodiesWriter *writer, const KwObject *object) {
    return object->joins && number_of(&writer->bodies, object->joins->body) >= 0;
}

KwBodiesWriter *kw_bodies_writer_new(const KwModel *model) {
    KwBodiesWriter *writer = g_new(KwBodiesWriter, 1);
    *writer = (KwBodiesWriter){.model = model,
                               .bodies = numbering_new(),
                               .edges = numbering_new(),
                               .vertices = numbering_new(),
                               .first_versions = g_hash_table_new(NULL, NULL)};
    writer->assembly = kw_model_assembly(model, &writer->instances);
    number_bodies(writer);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (has_joins(writer, object)) {
            number_edges(writer, object->joins);
            number_edges(writer, object->lightened);
        }
    }
    return writer;
}

void kw_bodies_writer_free(KwBodiesWriter *writer) {
    const Numbering *all[] = {&writer->bodies, &writer->edges, &writer->vertices};
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++) {
        g_ptr_array_unref(all[i]->list);
        g_hash_table_unref(all[i]->numbers);
    }
    g_hash_table_unref(writer->first_versions);
    kw_assembly_unref(writer->assembly);
    g_free(writer->instances);
    g_free(writer);
}

static void write_numbers(GString *text, const char *key, const double *values, int count) {
    g_string_append_printf(text, ", \"%s\": ", key);
    kw_json_write_numbers(text, values, count);
}

static void write_name(GString *text, const char *key, const char *name) {
    if (!name)
        return;
    g_string_append_printf(text, ", \"%s\": ", key);
    kw_json_write_string(text, name);
}

static void write_colour(GString *text, const KwRgba *colour) {
    const double values[] = {colour->rgb[0], colour->rgb[1], colour->rgb[2], colour->transparency};
    if (colour->given)
        write_numbers(text, "colour", values, colour->transparency > 0 ? 4 : 3);
}

void kw_bodies_write_form(GString *text, int indent, const KwForm *form) {
    if (form->kind == KW_FORM_SPLINE)
        return;
    kw_native_write_key(text, indent, "form");
    g_string_append_printf(text, "{\"kind\": \"%s\"", kw_form_name(form->kind));
    write_numbers(text, "origin", form->origin, 3);
    write_numbers(text, "axis", form->axis, 3);
    write_numbers(text, "x", form->x, 3);
    if (kw_form_size_count(form->kind) > 0)
        write_numbers(text, "sizes", form->sizes, kw_form_size_count(form->kind));
    g_string_append(text, form->opposed ? ", \"opposed\": true}" : "}");
}

// From each curve of the trims to its loop and its place in that.
static GHashTable *places_in(const KwTrims *trims) {
    GHashTable *places = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    for (int i = 0; trims && i < trims->count; i++)
        for (int k = 0; k < (int)trims->loops[i].curves->len; k++)
            g_hash_table_insert(places, trims->loops[i].curves->pdata[k],
                                g_memdup2((int[]){i, k}, 2 * sizeof(int)));
    return places;
}

static void write_uses(const KwBodiesWriter *writer, GString *text, int indent,
                       const KwJoins *joins, const KwTrims *trims) {
    g_autoptr(GHashTable) places = places_in(trims);
    g_autoptr(GString) curves = g_string_new(NULL);
    int own = 0;
    g_string_append(text, ", \"uses\": [");
    for (guint k = 0; k < joins->uses->len; k++) {
        const KwUse *use = kw_joins_use(joins, k);
        const int *place = g_hash_table_lookup(places, use->trim);
        g_string_append_printf(text, "%s[%d, %d, %d, %d, %d]", k ? ", " : "", use->loop,
                               number_of(&writer->edges, use->edge), use->reversed,
                               place ? place[0] : -1, place ? place[1] : own);
        if (place)
            continue;
        g_string_append_printf(curves, "%s\n%*s{", own++ ? "," : "", indent, "");
        kw_native_write_spline(curves, indent + 1, use->trim);
        g_string_append_c(curves, '}');
    }
    g_string_append_c(text, ']');
    if (own > 0)
        g_string_append_printf(text, ", \"curves\": [%s]", curves->str);
}

static void write_joins(const KwBodiesWriter *writer, GString *text, int indent,
                        const KwJoins *joins, const KwTrims *trims, const KwJoins *lightened) {
    kw_native_write_key(text, indent, "joins");
    g_string_append_printf(text, "{\"body\": %d", number_of(&writer->bodies, joins->body));
    if (joins->shell > 0)
        g_string_append_printf(text, ", \"shell\": %d", joins->shell);
    g_string_append(text, joins->reversed ? ", \"reversed\": true" : "");
    write_uses(writer, text, indent + 1, joins, trims);
    for (guint k = 0; lightened && k < joins->uses->len; k++)
        g_string_append_printf(text, "%s%d%s", k ? ", " : ", \"lightened\": [",
                               number_of(&writer->edges, kw_joins_use(lightened, k)->edge),
                               k + 1 < joins->uses->len ? "" : "]");
    g_string_append_c(text, '}');
}

static void write_groups(GString *text, int indent, const KwAttributes *own) {
    for (guint i = 0; own->groups && i < own->groups->len; i++) {
        const KwGrouping *grouping = &g_array_index(own->groups, KwGrouping, i);
        if (i == 0)
            kw_native_write_key(text, indent, "groups");
        g_string_append_printf(text, "%s{\"number\": %d", i ? ", " : "[", grouping->number);
        if (grouping->side >= 0)
            g_string_append_printf(text, ", \"side\": %d", grouping->side + 1);
        write_name(text, "name", grouping->name);
        g_string_append(text, i + 1 < own->groups->len ? "}" : "}]");
    }
    double sides[2 * KW_MAX_DIRECTIONS];
    int count = 0;
    for (int side = 0; side < 2 * KW_MAX_DIRECTIONS; side++)
        if (own->slits >> side & 1)
            sides[count++] = side + 1;
    if (count > 0)
        write_numbers(text, "slits", sides, count);
}

void kw_bodies_write_object(const KwBodiesWriter *writer, GString *text, int indent,
                            const KwObject *object) {
    const int instance = writer->instances[kw_model_index(writer->model, object->id)];
    if (instance >= 0) {
        kw_native_write_key(text, indent, "instance");
        g_string_append_printf(text, "%d, \"member\": %d", instance, object->attributes.member);
    }
    write_name(text, "layer", object->attributes.layer);
    write_colour(text, &object->attributes.colour);
    write_groups(text, indent, &object->attributes);
    const bool recognised = kw_object_is_recognised(object);
    const KwForm form = recognised ? kw_object_form(object) : object->form;
    kw_bodies_write_form(text, indent, &form);
    if (has_joins(writer, object))
        write_joins(writer, text, indent, recognised ? object->lightened : object->joins,
                    kw_object_trims(object), recognised ? NULL : object->lightened);
}

void kw_bodies_write_original(const KwBodiesWriter *writer, GString *text, int indent,
                              const KwObject *object) {
    if (has_joins(writer, object))
        write_joins(writer, text, indent, object->joins, object->trims, NULL);
}

static void write_instance(const KwBodiesWriter *writer, GString *text, int index) {
    const KwInstance *instance = kw_assembly_at(writer->assembly, index);
    g_string_append_printf(text, "\"parent\": %d, \"part\": %d", instance->parent, instance->part);
    write_name(text, "name", instance->name);
    write_name(text, "part_name", instance->part_name);
    g_string_append(text, instance->empty ? ", \"empty\": true" : "");
    if (!kw_placement_is_identity(&instance->placement))
        write_numbers(text, "placement", (const double *)&instance->placement, 12);
}

static void write_body(const KwBodiesWriter *writer, GString *text, int index) {
    const KwBody *body = writer->bodies.list->pdata[index];
    g_string_append_printf(text, "\"solid\": %s", body->solid ? "true" : "false");
    write_name(text, "name", body->name);
    write_colour(text, &body->colour);
    if (body->sewn > 0) {
        g_string_append(text, ", \"sewn\": ");
        kw_json_write_number(text, body->sewn);
    }
}

static void write_edge(const KwBodiesWriter *writer, GString *text, int index) {
    const KwEdge *edge = writer->edges.list->pdata[index];
    const int first =
        GPOINTER_TO_INT(g_hash_table_lookup(writer->first_versions, GUINT_TO_POINTER(edge->id))) -
        1;
    g_string_append_printf(text, "\"vertices\": [%d, %d]",
                           number_of(&writer->vertices, GUINT_TO_POINTER(edge->vertices[0])),
                           number_of(&writer->vertices, GUINT_TO_POINTER(edge->vertices[1])));
    if (first != index)
        g_string_append_printf(text, ", \"version_of\": %d", first);
    if (!edge->curve)
        return;
    write_numbers(text, "ends", (const double *)edge->ends, 6);
    g_string_append(text, ", \"gap\": ");
    kw_json_write_number(text, edge->gap);
    kw_bodies_write_form(text, 2, &edge->form);
    g_string_append(text, ",\n  ");
    kw_native_write_spline(text, 2, edge->curve);
}

static void write_list(const KwBodiesWriter *writer, GString *text, const char *key, int count,
                       void (*write)(const KwBodiesWriter *, GString *, int)) {
    if (count > 0)
        kw_native_write_key(text, 1, key);
    for (int i = 0; i < count; i++) {
        g_string_append(text, i ? ",\n {" : "[\n {");
        write(writer, text, i);
        g_string_append(text, i + 1 < count ? "}" : "}]");
    }
}

void kw_bodies_write_lists(const KwBodiesWriter *writer, GString *text) {
    write_list(writer, text, "instances", kw_assembly_count(writer->assembly), write_instance);
    write_name(text, "unread", writer->assembly->unread);
    write_list(writer, text, "bodies", (int)writer->bodies.list->len, write_body);
    write_list(writer, text, "edges", (int)writer->edges.list->len, write_edge);
}
