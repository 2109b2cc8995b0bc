#include "core/formats/kw/umesh.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/spline/unstructured.h"
#include "core/umesh/build.h"

// The numbers of a face before its links: its patch, its lowest corner, and the links of each side.
enum {
    FACE_HEAD = 7
};

// -1 for a number that is no index.
static int index_of(double value) {
    return value >= 0 && value < G_MAXINT / 8 && value == floor(value) ? (int)value : -1;
}

typedef bool RowReader(KwUMesh *mesh, const double *row, int count, GError **error);

static bool refuse_row(GError **error) {
    return kw_fail(error, KW_ERROR_INVALID, "it has the wrong numbers");
}

static bool read_vertex(KwUMesh *mesh, const double *row, int count, GError **error) {
    if (count != 3 || index_of(row[0]) < 0)
        return refuse_row(error);
    g_array_append_vals(mesh->vertices,
                        &(KwUVertex){index_of(row[0]), row[1] != 0, .freed = row[2] != 0}, 1);
    return true;
}

static bool read_edge(KwUMesh *mesh, const double *row, int count, GError **error) {
    if (count != 5)
        return refuse_row(error);
    kw_umesh_add_edge(mesh, (int[]){index_of(row[0]), index_of(row[1])},
                      (KwUEdge){row[2], index_of(row[3]), row[4] != 0, false});
    return true;
}

static bool read_face(KwUMesh *mesh, const double *row, int count, GError **error) {
    g_autofree int *numbers = g_new0(int, count + FACE_HEAD);
    for (int i = 0; i < count; i++)
        numbers[i] = index_of(row[i]);
    const int *sides = numbers + FACE_HEAD - 4;
    if (count <= FACE_HEAD || sides[0] + sides[1] + sides[2] + sides[3] != count - FACE_HEAD)
        return refuse_row(error);
    return kw_umesh_add_face(mesh, numbers + FACE_HEAD, sides,
                             (KwUFace){.patch = numbers[0], .box.from = {row[1], row[2]}}, error);
}

static bool read_stencil(KwUMesh *mesh, const double *row, int count, GError **error) {
    GArray *stencil = g_array_new(false, false, sizeof(KwTerm));
    g_ptr_array_add(mesh->stencils, stencil);
    for (int i = 0; i < count; i += 2) {
        if (i + 1 == count || index_of(row[i]) < 0 || row[i] >= mesh->vertices->len)
            return refuse_row(error);
        g_array_append_vals(stencil, &(KwTerm){index_of(row[i]), row[i + 1]}, 1);
        mesh->cage_count = MAX(mesh->cage_count, index_of(row[i]) + 1);
    }
    return true;
}

static bool read_rows(const json_t *entry, const char *key, RowReader *read, KwUMesh *mesh,
                      GError **error) {
    json_t *list = NULL;
    if (!kw_json_member(entry, key, JSON_ARRAY, true, &list, error))
        return false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        int count = 0;
        g_autofree double *row = kw_json_numbers(json_array_get(list, i), _("it"), &count, error);
        if (!row || !read(mesh, row, count, error)) {
            g_prefix_error(error, _("entry %zu of “%s”: "), i, key);
            return false;
        }
    }
    return true;
}

static KwUMesh *read_mesh(const json_t *entry, const KwUMesh *atlas, GError **error) {
    g_autoptr(KwUMesh) mesh = kw_umesh_new(atlas);
    if (!read_rows(entry, "vertices", read_vertex, mesh, error) ||
        !read_rows(entry, "edges", read_edge, mesh, error) ||
        !read_rows(entry, "faces", read_face, mesh, error) || !kw_umesh_finish(mesh, error))
        return NULL;
    if (!json_object_get(entry, "cage"))
        return g_steal_pointer(&mesh);
    mesh->stencils = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    if (!read_rows(entry, "cage", read_stencil, mesh, error))
        return NULL;
    if (mesh->stencils->len != mesh->vertices->len)
        return kw_fail_null(error, KW_ERROR_INVALID, "“cage” must have an entry for each vertex");
    return g_steal_pointer(&mesh);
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

// Empties `row`.
static void write_row(GString *text, GArray *row) {
    g_string_append(text, text->str[text->len - 1] == '[' ? "" : ", ");
    kw_json_write_numbers(text, (const double *)row->data, (int)row->len);
    g_array_set_size(row, 0);
}

static void write_face(GString *text, const KwUMesh *mesh, const KwUFace *face, GArray *row) {
    g_array_append_vals(row, (double[FACE_HEAD]){face->patch, face->box.from[0], face->box.from[1]},
                        FACE_HEAD);
    for (int l = face->link; l >= 0; l = kw_ulink_after(mesh, l)) {
        g_array_index(row, double, FACE_HEAD - 4 + kw_ulink(mesh, l)->heading)++;
        g_array_append_vals(row, &(double){l}, 1);
    }
    write_row(text, row);
}

// Its members, after the opening brace.
static void write_mesh(GString *text, int indent, const KwUMesh *mesh) {
    g_autoptr(GArray) row = g_array_new(false, false, sizeof(double));
    begin_rows(text, indent, "vertices");
    for (int v = 0; v < (int)mesh->vertices->len; v++) {
        const KwUVertex *own = kw_uvertex(mesh, v);
        write_row(text, g_array_append_vals(row, (double[]){own->link, own->sharp, own->freed}, 3));
    }
    begin_rows(g_string_append_c(text, ']'), indent, "edges");
    for (int l = 0; l < (int)mesh->links->len; l += 2) {
        const KwUEdge *edge = kw_uedge_of(mesh, l);
        const double numbers[] = {kw_ulink(mesh, l)->vertex, kw_ulink(mesh, l + 1)->vertex,
                                  edge->length, edge->multiplicity, edge->soft};
        write_row(text, g_array_append_vals(row, numbers, G_N_ELEMENTS(numbers)));
    }
    begin_rows(g_string_append_c(text, ']'), indent, "faces");
    for (int f = 0; f < (int)mesh->faces->len; f++)
        write_face(text, mesh, kw_uface(mesh, f), row);
    if (mesh->stencils)
        begin_rows(g_string_append_c(text, ']'), indent, "cage");
    for (guint v = 0; mesh->stencils && v < mesh->stencils->len; v++) {
        const GArray *stencil = mesh->stencils->pdata[v];
        for (const KwTerm *term = (const KwTerm *)stencil->data;
             term < (const KwTerm *)stencil->data + stencil->len; term++)
            g_array_append_vals(row, (double[]){term->index, term->weight}, 2);
        write_row(text, row);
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
