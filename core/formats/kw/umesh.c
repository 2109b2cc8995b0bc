#include "core/formats/kw/umesh.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/spline/unstructured.h"
#include "core/umesh/build.h"

// -1 for a number that is no index.
static int index_of(double value) {
    return value >= 0 && value < G_MAXINT / 8 && value == floor(value) ? (int)value : -1;
}

typedef struct {
    KwUMesh *mesh;
    int *links; // of all faces
    int count, used;
} Reader;

typedef bool RowReader(Reader *reader, const double *row, GError **error);

static bool refuse_row(GError **error) {
    return kw_fail(error, KW_ERROR_INVALID, "it has a number that is out of range");
}

static bool read_vertex(Reader *reader, const double *row, GError **error) {
    g_array_append_vals(reader->mesh->vertices,
                        &(KwUVertex){index_of(row[0]), row[1] != 0, .freed = row[2] != 0}, 1);
    return index_of(row[0]) >= 0 || refuse_row(error);
}

static bool read_edge(Reader *reader, const double *row, GError **error G_GNUC_UNUSED) {
    kw_umesh_add_edge(reader->mesh, (int[]){index_of(row[0]), index_of(row[1])},
                      (KwUEdge){row[2], index_of(row[3]), row[4] != 0, false});
    return true;
}

static bool read_face(Reader *reader, const double *row, GError **error) {
    const int *links = reader->links + reader->used;
    int sides[4];
    for (int k = 0; k < 4; k++) {
        sides[k] = index_of(row[3 + k]);
        if (sides[k] < 0 || sides[k] > reader->count - reader->used)
            return refuse_row(error);
        reader->used += sides[k];
    }
    return kw_umesh_add_face(reader->mesh, links, sides,
                             (KwUFace){.patch = index_of(row[0]), .box.from = {row[1], row[2]}},
                             error);
}

static bool read_term(Reader *reader, const double *row, GError **error) {
    KwUMesh *mesh = reader->mesh;
    if (MIN(index_of(row[0]), index_of(row[1])) < 0 || MAX(row[0], row[1]) >= mesh->vertices->len)
        return refuse_row(error);
    g_array_append_vals(mesh->stencils->pdata[index_of(row[0])],
                        &(KwTerm){index_of(row[1]), row[2]}, 1);
    mesh->cage_count = MAX(mesh->cage_count, index_of(row[1]) + 1);
    return true;
}

static bool read_rows(const json_t *entry, const char *key, int width, RowReader *read,
                      Reader *reader, GError **error) {
    json_t *list = NULL;
    if (!kw_json_member(entry, key, JSON_ARRAY, true, &list, error))
        return false;
    int count = 0;
    int given = 0;
    g_autofree double *rows = kw_json_rows(list, _("row"), &count, &given, error);
    bool done = rows && (given == width ||
                         kw_fail(error, KW_ERROR_INVALID, "each row must have %d numbers", width));
    for (size_t i = 0; done && i < (size_t)count; i++)
        if (!(done = read(reader, rows + i * width, error)))
            g_prefix_error(error, _("row %zu: "), i);
    if (!done)
        g_prefix_error(error, _("in “%s”: "), key);
    return done;
}

static KwUMesh *read_mesh(const json_t *entry, const KwUMesh *atlas, GError **error) {
    g_autoptr(KwUMesh) mesh = kw_umesh_new(atlas);
    Reader reader = {.mesh = mesh};
    g_autofree double *numbers =
        kw_json_numbers(json_object_get(entry, "links"), "“links”", &reader.count, error);
    g_autofree int *links = reader.links = g_new0(int, reader.count + 1);
    for (int i = 0; numbers && i < reader.count; i++)
        links[i] = index_of(numbers[i]);
    if (!numbers || !read_rows(entry, "vertices", 3, read_vertex, &reader, error) ||
        !read_rows(entry, "edges", 5, read_edge, &reader, error) ||
        !read_rows(entry, "faces", 7, read_face, &reader, error) || !kw_umesh_finish(mesh, error))
        return NULL;
    if (!json_object_get(entry, "cage"))
        return g_steal_pointer(&mesh);
    kw_umesh_begin_cage(mesh);
    return read_rows(entry, "cage", 3, read_term, &reader, error) ? g_steal_pointer(&mesh) : NULL;
}

KwSpace *kw_native_read_umesh(const json_t *object, GError **error) {
    json_t *own = NULL;
    json_t *base = NULL;
    json_t *smooth = NULL;
    if (!kw_json_member(object, "mesh", JSON_OBJECT, true, &own, error) ||
        !kw_json_member(own, "atlas", JSON_OBJECT, false, &base, error) ||
        !kw_json_member(own, "smooth", JSON_TRUE, false, &smooth, error))
        return NULL;
    g_autoptr(KwUMesh) atlas = base ? read_mesh(base, NULL, error) : NULL;
    g_autoptr(KwUMesh) mesh = base && !atlas ? NULL : read_mesh(own, atlas, error);
    if (!mesh) {
        g_prefix_error(error, _("in “mesh”: "));
        return NULL;
    }
    mesh->smooth = json_is_true(smooth);
    return kw_space_new_unstructured(mesh, error);
}

static void begin_rows(GString *text, int indent, const char *key) {
    g_string_append_printf(text, "%s\n%*s\"%s\": [", text->str[text->len - 1] == '{' ? "" : ",",
                           indent, "", key);
}

static void write_row(GString *text, const double *row, int count) {
    g_string_append(text, text->str[text->len - 1] == '[' ? "" : ", ");
    kw_json_write_numbers(text, row, count);
}

static void write_faces(GString *text, int indent, const KwUMesh *mesh) {
    g_autoptr(GString) links = g_string_new(NULL);
    begin_rows(text, indent, "faces");
    for (int f = 0; f < (int)mesh->faces->len; f++) {
        const KwUFace *face = kw_uface(mesh, f);
        double row[7] = {face->patch, face->box.from[0], face->box.from[1]};
        for (int l = face->link; l >= 0; l = kw_ulink_after(mesh, l)) {
            row[3 + kw_ulink(mesh, l)->heading]++;
            g_string_append_printf(links, links->len ? ", %d" : "%d", l);
        }
        write_row(text, row, G_N_ELEMENTS(row));
    }
    begin_rows(g_string_append_c(text, ']'), indent, "links");
    g_string_append(text, links->str);
}

// Its members, after the opening brace.
static void write_mesh(GString *text, int indent, const KwUMesh *mesh) {
    begin_rows(text, indent, "vertices");
    for (int v = 0; v < (int)mesh->vertices->len; v++) {
        const KwUVertex *own = kw_uvertex(mesh, v);
        write_row(text, (double[]){own->link, own->sharp, own->freed}, 3);
    }
    begin_rows(g_string_append_c(text, ']'), indent, "edges");
    for (int l = 0; l < (int)mesh->links->len; l += 2) {
        const KwUEdge *edge = kw_uedge_of(mesh, l);
        const double row[] = {kw_ulink(mesh, l)->vertex, kw_ulink(mesh, l + 1)->vertex,
                              edge->length, edge->multiplicity, edge->soft};
        write_row(text, row, G_N_ELEMENTS(row));
    }
    write_faces(g_string_append_c(text, ']'), indent, mesh);
    if (mesh->stencils)
        begin_rows(g_string_append_c(text, ']'), indent, "cage");
    for (guint v = 0; mesh->stencils && v < mesh->stencils->len; v++) {
        const GArray *stencil = mesh->stencils->pdata[v];
        for (const KwTerm *term = (const KwTerm *)stencil->data;
             term < (const KwTerm *)stencil->data + stencil->len; term++)
            write_row(text, (double[]){v, term->index, term->weight}, 3);
    }
    g_string_append_c(text, ']');
}

void kw_native_write_umesh(GString *text, int indent, const KwSpace *space) {
    const KwUMesh *mesh = kw_space_ubasis(space)->mesh;
    g_string_append_printf(text, ",\n%*s\"mesh\": {\"smooth\": %s", indent, "",
                           mesh->smooth ? "true" : "false");
    write_mesh(text, indent + 1, mesh);
    if (mesh->atlas) {
        g_string_append_printf(text, ",\n%*s\"atlas\": {", indent + 1, "");
        write_mesh(text, indent + 2, mesh->atlas);
        g_string_append_c(text, '}');
    }
    g_string_append_c(text, '}');
}
