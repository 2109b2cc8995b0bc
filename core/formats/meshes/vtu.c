// Writing VTK's unstructured grid: all objects as one piece, which is all that some readers take,
// with the error and the fields at the points.
#include "core/base/vector.h"
#include "core/formats/meshes/writing.h"
#include "core/formats/text/printer.h"
#include "core/formats/text/xml.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

typedef struct {
    GString *text;
    const KwModel *model;
    GArray *meshes; // a KwMesh for each object
    int digits;
} Grid;

static const char ERROR_NAME[] = "error";
static const char END_ARRAY[] = "</DataArray>\n";

static void begin_array(GString *text, const char *type, const char *name, int width) {
    g_autofree char *escaped = kw_xml_escape(name);
    g_string_append_printf(
        text, "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"ascii\">\n",
        type, escaped, width);
}

static const KwMesh *mesh_at(const Grid *grid, guint index) {
    return &g_array_index(grid->meshes, KwMesh, index);
}

// `field->width` numbers for each vertex of the mesh. The caller frees them.
typedef double *Sampler(const KwMesh *mesh, const KwObject *object, const KwField *field);

static void write_array(const Grid *grid, const char *name, Sampler *sample, const KwField *field) {
    begin_array(grid->text, "Float64", name, field->width);
    for (guint k = 0; k < grid->meshes->len; k++) {
        const KwMesh *mesh = mesh_at(grid, k);
        g_autofree double *values = sample(mesh, kw_model_object(grid->model, (int)k), field);
        for (size_t i = 0; i < (size_t)mesh->count; i++)
            kw_mesh_print(grid->text, values + i * field->width, field->width, grid->digits);
    }
    g_string_append(grid->text, END_ARRAY);
}

static double *sample_points(const KwMesh *mesh, const KwObject *object,
                             const KwField *field G_GNUC_UNUSED) {
    return kw_mesh_sample(mesh, object->result);
}

static double *sample_error(const KwMesh *mesh, const KwObject *object,
                            const KwField *field G_GNUC_UNUSED) {
    g_autofree double *before = kw_mesh_sample(mesh, object->original);
    g_autofree double *after = kw_mesh_sample(mesh, object->result);
    double *distances = g_new0(double, mesh->count + 1);
    for (size_t i = 0; i < (size_t)mesh->count; i++)
        distances[i] = kw_distance(before + 3 * i, after + 3 * i);
    return distances;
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

static double *sample_field(const KwMesh *mesh, const KwObject *object, const KwField *array) {
    const KwSpline *spline = object->result;
    double *values = g_new0(double, (size_t)mesh->count * array->width + 1);
    for (int k = 0; k < kw_spline_field_count(spline); k++) {
        const KwField *field = kw_spline_field(spline, k);
        for (int c = 0; c < field->width && g_str_equal(field->name, array->name); c++) {
            g_autofree double *samples = sample_component(mesh, spline, field, c);
            for (size_t i = 0; i < (size_t)mesh->count; i++)
                values[i * array->width + c] = samples[3 * i];
        }
    }
    return values;
}

static guint cell_count(const KwMesh *mesh) {
    return mesh->cells->len / mesh->corners;
}

typedef enum {
    CELL_OBJECT,
    CELL_END,
    CELL_TYPE,
} CellNumber;

static void write_cell_array(const Grid *grid, const char *type, const char *name,
                             CellNumber what) {
    static const guint TYPES[] = {[2] = 3, [3] = 5, [8] = 12}; // by the number of corners
    begin_array(grid->text, type, name, 1);
    guint end = 0;
    for (guint k = 0; k < grid->meshes->len; k++) {
        const KwMesh *mesh = mesh_at(grid, k);
        for (guint i = 0; i < cell_count(mesh); i++) {
            end += mesh->corners;
            const guint numbers[] = {
                [CELL_OBJECT] = k, [CELL_END] = end, [CELL_TYPE] = TYPES[mesh->corners]};
            kw_print_number(grid->text, numbers[what], '\n');
        }
    }
    g_string_append(grid->text, END_ARRAY);
}

static void write_cells(const Grid *grid) {
    g_string_append(grid->text, "<CellData>\n");
    write_cell_array(grid, "Int32", "object", CELL_OBJECT);
    g_string_append(grid->text, "</CellData>\n<Cells>\n");
    begin_array(grid->text, "Int32", "connectivity", 1);
    for (guint k = 0, first = 0; k < grid->meshes->len; first += mesh_at(grid, k++)->count) {
        const KwMesh *mesh = mesh_at(grid, k);
        for (guint i = 0; i < mesh->cells->len; i++)
            kw_print_number(grid->text, first + g_array_index(mesh->cells, guint32, i),
                            (i + 1) % mesh->corners ? ' ' : '\n');
    }
    g_string_append(grid->text, END_ARRAY);
    write_cell_array(grid, "Int32", "offsets", CELL_END);
    write_cell_array(grid, "UInt8", "types", CELL_TYPE);
    g_string_append(grid->text, "</Cells>\n");
}

// A name is listed once, as wide as its widest field.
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

static void write_point_data(const Grid *grid) {
    g_autoptr(GArray) fields = g_array_new(false, false, sizeof(KwField));
    bool edited = false;
    for (int i = 0; i < kw_model_count(grid->model); i++) {
        const KwObject *object = kw_model_object(grid->model, i);
        edited |= kw_object_is_edited(object);
        for (int k = 0; k < kw_spline_field_count(object->result); k++)
            add_field(fields, kw_spline_field(object->result, k));
    }
    g_string_append_printf(grid->text, "<PointData%s>\n", edited ? " Scalars=\"error\"" : "");
    if (edited)
        write_array(grid, ERROR_NAME, sample_error, &(KwField){.width = 1});
    for (guint i = 0; i < fields->len; i++) {
        const KwField *field = &g_array_index(fields, KwField, i);
        const bool taken = edited && g_str_equal(field->name, ERROR_NAME);
        write_array(grid, taken ? "error (field)" : field->name, sample_field, field);
    }
    g_string_append(grid->text, "</PointData>\n");
}

static void write_grid(const Grid *grid) {
    guint points = 0;
    guint cells = 0;
    for (guint k = 0; k < grid->meshes->len; k++) {
        points += mesh_at(grid, k)->count;
        cells += cell_count(mesh_at(grid, k));
    }
    g_string_append_printf(grid->text,
                           "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" "
                           "version=\"0.1\" byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n"
                           "<Piece NumberOfPoints=\"%u\" NumberOfCells=\"%u\">\n<Points>\n",
                           points, cells);
    write_array(grid, "points", sample_points, &(KwField){.width = 3});
    g_string_append(grid->text, "</Points>\n");
    write_point_data(grid);
    write_cells(grid);
    g_string_append(grid->text, "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

static bool write_vtu(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    g_autoptr(KwModel) measured = kw_model_copy(model);
    for (int i = 0; i < kw_model_count(model); i++) {
        g_autoptr(KwObject) object =
            kw_object_measured(kw_model_object(model, i), io->cancellable, error);
        if (!object)
            return false;
        kw_model_put(measured, object);
    }
    g_autoptr(GArray) plan =
        kw_model_mesh_plan(measured, (KwMeshOptions){.kind = KW_MESH_SOLID}, io, error);
    if (!plan)
        return false;
    g_autoptr(GArray) meshes = g_array_new(false, false, sizeof(KwMesh));
    g_array_set_clear_func(meshes, (GDestroyNotify)kw_mesh_clear);
    for (guint i = 0; i < plan->len; i++) {
        g_array_append_vals(
            meshes, (KwMesh[]){kw_mesh_on(kw_mesh_plan_layout(plan, i), io->cancellable)}, 1);
        if (g_cancellable_set_error_if_cancelled(io->cancellable, error))
            return false;
    }
    write_grid(&(Grid){text, measured, meshes, kw_mesh_digits(plan)});
    kw_mesh_warn(model, plan, 0, io);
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
