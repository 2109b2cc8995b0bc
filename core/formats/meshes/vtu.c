// Writing VTK's unstructured grid: all objects as one piece, which is all that some readers take,
// with the error and the fields at the points.
#include "core/base/vector.h"
#include "core/formats/meshes/writing.h"
#include "core/formats/text/printer.h"
#include "core/formats/text/xml.h"
#include "core/measure/locator.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

typedef struct {
    GString *text;
    const KwModel *model;
    const KwWelded *welded;
    int digits;
    GArray *numbers; // the guint32 point of each corner of each cell
    guint32 points;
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
    return &kw_welded_sheet(grid->welded, index)->mesh;
}

// `field->width` numbers for each vertex of the mesh. The caller frees them.
typedef double *Sampler(const KwMesh *mesh, const KwObject *object, const KwField *field);

// For all vertices of a sheet. Without a sampler they are its points.
static double *values_of(const Grid *grid, guint index, Sampler *sample, const KwField *field) {
    const KwMeshSheet *sheet = kw_welded_sheet(grid->welded, index);
    if (!sample)
        return g_memdup2(sheet->points->data, sheet->points->len * sizeof(double));
    const size_t width = field->width;
    double *values = sample(&sheet->mesh, kw_model_object(grid->model, (int)index), field);
    values = g_renew(double, values, (sheet->ids->len + 1) * width);
    if (sheet->mesh.count == 0)
        memset(values, 0, width * sizeof *values);
    for (size_t i = 0; i < sheet->blends->len * width; i++) {
        const KwMeshBlend *blend = &g_array_index(sheet->blends, KwMeshBlend, i / width);
        const double from = values[blend->from * width + i % width];
        values[sheet->mesh.count * width + i] =
            from + blend->share * (values[blend->to * width + i % width] - from);
    }
    return values;
}

// A point that objects share has the largest of their errors.
static void write_array(const Grid *grid, const char *name, Sampler *sample, const KwField *field) {
    const size_t width = field->width;
    g_autofree double *all = g_new0(double, grid->points *width + 1);
    g_autofree bool *known = g_new0(bool, grid->points + 1);
    const guint32 *point = (gconstpointer)grid->numbers->data;
    for (guint k = 0; k < grid->welded->sheets->len; k++) {
        const GArray *cells = mesh_at(grid, k)->cells;
        g_autofree double *values = values_of(grid, k, sample, field);
        for (guint i = 0; i < cells->len; i++, point++) {
            const double *own = values + g_array_index(cells, guint32, i) * width;
            if (!known[*point] || *own > all[*point * width])
                memcpy(all + *point * width, own, width * sizeof *all);
            known[*point] = true;
        }
    }
    begin_array(grid->text, "Float64", name, field->width);
    for (size_t i = 0; i < grid->points; i++)
        kw_mesh_print(grid->text, all + i * width, field->width, grid->digits);
    g_string_append(grid->text, END_ARRAY);
}

static double *sample_error(const KwMesh *mesh, const KwObject *object,
                            const KwField *field G_GNUC_UNUSED) {
    const bool shape =
        kw_object_metric(object) == KW_METRIC_SHAPE && object->result->space->directions < 3;
    g_autoptr(KwLocator) locator =
        shape ? kw_locator_new((KwShape){object->original, object->trims}) : NULL;
    g_autofree double *before = shape ? NULL : kw_mesh_sample(mesh, object->original);
    g_autofree double *after = kw_mesh_sample(mesh, object->result);
    double *distances = g_new0(double, mesh->count + 1);
    for (size_t i = 0; i < (size_t)mesh->count; i++)
        distances[i] = shape ? kw_locator_foot(locator, after + 3 * i, NULL).distance
                             : kw_distance(before + 3 * i, after + 3 * i);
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
    for (guint k = 0; k < grid->welded->sheets->len; k++) {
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
    for (guint k = 0, at = 0; k < grid->welded->sheets->len; k++) {
        const KwMesh *mesh = mesh_at(grid, k);
        for (guint i = 0; i < mesh->cells->len; i++)
            kw_print_number(grid->text, g_array_index(grid->numbers, guint32, at++),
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

static void number_points(Grid *grid) {
    bool apart = false; // fields may jump at a join
    for (int i = 0; i < kw_model_count(grid->model); i++)
        apart |= kw_spline_field_count(kw_model_object(grid->model, i)->result) > 0;
    g_autofree guint32 *shared = g_new0(guint32, (size_t)grid->welded->ids + 1);
    for (guint k = 0; k < grid->welded->sheets->len; k++) {
        const KwMeshSheet *sheet = kw_welded_sheet(grid->welded, k);
        g_autofree guint32 *own = g_new0(guint32, sheet->ids->len + 1);
        for (guint i = 0; i < sheet->mesh.cells->len; i++) {
            const guint32 vertex = g_array_index(sheet->mesh.cells, guint32, i);
            guint32 *count = apart ? &own[vertex] : &shared[kw_sheet_id(sheet, vertex)];
            *count = *count ? *count : ++grid->points;
            g_array_append_vals(grid->numbers, &(guint32){*count - 1}, 1);
        }
    }
}

static void write_grid(const Grid *grid) {
    guint cells = 0;
    for (guint k = 0; k < grid->welded->sheets->len; k++)
        cells += cell_count(mesh_at(grid, k));
    g_string_append_printf(grid->text,
                           "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" "
                           "version=\"0.1\" byte_order=\"LittleEndian\">\n<UnstructuredGrid>\n"
                           "<Piece NumberOfPoints=\"%u\" NumberOfCells=\"%u\">\n<Points>\n",
                           grid->points, cells);
    write_array(grid, "points", NULL, &(KwField){.width = 3});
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
    g_auto(KwModelMesh) mesh = {0};
    if (!kw_model_mesh(&mesh, measured, (KwMeshOptions){.kind = KW_MESH_SOLID}, io, error))
        return false;
    g_autoptr(GArray) numbers = g_array_new(false, false, sizeof(guint32));
    Grid grid = {text, mesh.model, &mesh.welded, kw_mesh_digits(mesh.plan), numbers, 0};
    number_points(&grid);
    write_grid(&grid);
    kw_mesh_warn(mesh.model, mesh.plan, 0, io);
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
