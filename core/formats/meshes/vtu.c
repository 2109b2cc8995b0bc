// Writing VTK's unstructured grid: a piece per object, with its error and fields at the points.
#include "core/base/vector.h"
#include "core/formats/format.h"
#include "core/formats/meshes/mesh.h"
#include "core/formats/printer.h"
#include "core/formats/xml.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

// All pieces must have the same arrays, so these are gathered from all objects.
typedef struct {
    bool error;
    GArray *fields; // of KwField without values, as wide as the widest of that name
} Arrays;

static const char ERROR_NAME[] = "error";
static const char END_ARRAY[] = "</DataArray>\n";

static void begin_array(GString *text, const char *type, const char *name, int width) {
    g_autofree char *escaped = kw_xml_escape(name);
    g_string_append_printf(
        text, "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n",
        type, escaped, width);
}

static void write_array(GString *text, const char *name, const double *values, int count,
                        int width) {
    begin_array(text, "Float64", name, width);
    for (int i = 0; i < count; i++)
        kw_mesh_print(text, values + (size_t)i * width, width);
    g_string_append(text, END_ARRAY);
}

static void write_error(GString *text, const KwMesh *mesh, const KwObject *object,
                        const double *points) {
    g_autofree double *before = kw_mesh_sample(mesh, object->original);
    g_autofree double *distances = g_new(double, mesh->count + 1);
    for (int i = 0; i < mesh->count; i++)
        distances[i] = kw_distance(before + 3 * (size_t)i, points + 3 * (size_t)i);
    write_array(text, ERROR_NAME, distances, mesh->count, 1);
}

// A field may be wider than the three coordinates of a sample.
static double *sample_component(const KwMesh *mesh, const KwSpline *spline, const KwField *field,
                                int c) {
    const int count = kw_spline_point_count(spline);
    double *values = g_new(double, count);
    for (int i = 0; i < count; i++)
        values[i] = field->values[(size_t)i * field->width + c];
    g_autoptr(KwSpline) component = kw_spline_take(
        spline->space, 1, values, g_memdup2(spline->weights, count * sizeof *values));
    return kw_mesh_sample(mesh, component);
}

static void write_field(GString *text, const KwMesh *mesh, const KwSpline *spline,
                        const KwField *array, bool with_error) {
    g_autofree double *values = g_new0(double, (size_t)mesh->count * array->width + 1);
    for (int k = 0; k < kw_spline_field_count(spline); k++) {
        const KwField *field = kw_spline_field(spline, k);
        for (int c = 0; c < field->width && g_str_equal(field->name, array->name); c++) {
            g_autofree double *samples = sample_component(mesh, spline, field, c);
            for (size_t i = 0; i < (size_t)mesh->count; i++)
                values[i * array->width + c] = samples[3 * i];
        }
    }
    const bool taken = with_error && g_str_equal(array->name, ERROR_NAME);
    write_array(text, taken ? "error (field)" : array->name, values, mesh->count, array->width);
}

// `count` numbers from `first` on.
static void write_sequence(GString *text, const char *type, const char *name, guint count,
                           guint first, guint step) {
    begin_array(text, type, name, 1);
    for (guint i = 0; i < count; i++)
        kw_print_number(text, first + i * step, '\n');
    g_string_append(text, END_ARRAY);
}

static void write_cells(GString *text, const KwMesh *mesh, int index) {
    static const guint TYPES[] = {[2] = 3, [3] = 5, [8] = 12}; // by the number of corners
    const guint count = mesh->cells->len / mesh->corners;
    g_string_append(text, "<CellData>\n");
    write_sequence(text, "Int32", "object", count, index, 0);
    g_string_append(text, "</CellData>\n<Cells>\n");
    begin_array(text, "Int32", "connectivity", 1);
    for (guint i = 0; i < mesh->cells->len; i++)
        kw_print_number(text, g_array_index(mesh->cells, guint32, i),
                        (i + 1) % mesh->corners ? ' ' : '\n');
    g_string_append(text, END_ARRAY);
    write_sequence(text, "Int32", "offsets", count, mesh->corners, mesh->corners);
    write_sequence(text, "UInt8", "types", count, TYPES[mesh->corners], 0);
    g_string_append(text, "</Cells>\n");
}

static void write_piece(GString *text, const KwObject *object, int index, const Arrays *arrays) {
    g_auto(KwMesh) mesh = kw_mesh_of(object, KW_MESH_SOLID);
    g_autofree double *points = kw_mesh_sample(&mesh, object->result);
    g_string_append_printf(text, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%u\">\n<Points>\n",
                           mesh.count, mesh.cells->len / mesh.corners);
    write_array(text, "points", points, mesh.count, 3);
    g_string_append_printf(text, "</Points>\n<PointData%s>\n",
                           arrays->error ? " Scalars=\"error\"" : "");
    if (arrays->error)
        write_error(text, &mesh, object, points);
    for (guint i = 0; i < arrays->fields->len; i++)
        write_field(text, &mesh, object->result, &g_array_index(arrays->fields, KwField, i),
                    arrays->error);
    g_string_append(text, "</PointData>\n");
    write_cells(text, &mesh, index);
    g_string_append(text, "</Piece>\n");
}

static void add_field(GArray *fields, const KwField *field) {
    for (guint i = 0; i < fields->len; i++) {
        KwField *known = &g_array_index(fields, KwField, i);
        if (g_str_equal(known->name, field->name)) {
            known->width = MAX(known->width, field->width);
            return;
        }
    }
    g_array_append_vals(fields, (&(KwField){field->name, field->width, NULL}), 1);
}

static bool write_vtu(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    g_autoptr(GArray) fields = g_array_new(false, false, sizeof(KwField));
    Arrays arrays = {.fields = fields};
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        arrays.error |= kw_object_is_edited(object);
        for (int k = 0; k < kw_spline_field_count(object->result); k++)
            add_field(fields, kw_spline_field(object->result, k));
    }
    g_string_append(text, "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" "
                          "version=\"0.1\" byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n");
    for (int i = 0; i < kw_model_count(model); i++) {
        g_autoptr(KwObject) object =
            kw_object_measured(kw_model_object(model, i), io->cancellable, error);
        if (!object || g_cancellable_set_error_if_cancelled(io->cancellable, error))
            return false;
        write_piece(text, object, i, &arrays);
    }
    g_string_append(text, "</UnstructuredGrid>\n</VTKFile>\n");
    return true;
}

const KwFormat KW_FORMAT_VTU = {
    .name = "VTK",
    .extension = "vtu",
    .mesh = true,
    .holds = KW_HOLDS_ANY_KIND | KW_HOLDS_FIELDS | KW_HOLDS_ERRORS | KW_HOLDS_TRIMS |
             KW_HOLDS_ISLANDS | KW_HOLDS_PERIODS | KW_HOLDS_ANY_SPACE,
    .write = write_vtu,
};
