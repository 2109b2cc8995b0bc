// Writing STL: binary, or as text where 32-bit numbers would spoil the mesh.
#include "core/base/fail.h"
#include "core/base/number.h"
#include "core/base/vector.h"
#include "core/formats/meshes/writing.h"
#include "core/formats/text/printer.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/cracks.h"

#include <float.h>
#include <math.h>

enum {
    TITLE_BYTES = 80,
    MOST_TEXT_TRIANGLES = 2000000, // which take 600 MB
};

// Readers join triangles whose vertices are equal to the bit, and near zero a float would keep the
// rounding errors that tell them apart. So coordinates are multiples of 2^-GRID_BITS of the
// largest.
static const int GRID_BITS = 34;

// Of the size of an object: well above the sag of its edges at the default tolerance.
static const double WIDEST_CRACK = 2e-3;

// Without a tolerance, rounding may move points by this much of the size of the largest object.
// That is passed about a hundred sizes from the origin.
static const double HARMLESS_ROUNDING = 1e-5;

typedef struct {
    GString *out;
    bool text;
    double grid;
    GHashTable *known; // for text: the Coordinate that stands for each step of the grid
    double rounding;   // the farthest that a point has moved
    guint32 triangles;
} Writer;

typedef struct {
    gint64 step;
    double value;
} Coordinate;

// Text keeps the digits that rounding to a grid would leave to chance. So a coordinate gives way to
// an earlier one that is within a step of it.
static double welded(const Writer *writer, double value) {
    const gint64 step = (gint64)floor(value / writer->grid);
    const Coordinate *known = g_hash_table_lookup(writer->known, &step);
    if (known)
        return known->value;
    Coordinate own = {step, value + 0.0};
    for (int side = -1; side <= 1; side += 2) {
        const Coordinate *near = g_hash_table_lookup(writer->known, &(gint64){step + side});
        if (near && fabs(near->value - value) <= writer->grid)
            own.value = near->value;
    }
    g_hash_table_add(writer->known, g_memdup2(&own, sizeof own));
    return own.value;
}

static void round_point(Writer *writer, double *point) {
    const double exact[] = {point[0], point[1], point[2]};
    for (int c = 0; c < 3; c++) // adding 0 turns -0 into 0
        point[c] = writer->text ? welded(writer, point[c])
                                : (float)(round(point[c] / writer->grid) * writer->grid + 0.0);
    writer->rounding = fmax(writer->rounding, kw_distance(exact, point));
}

static void append_float(GString *bytes, double value) {
    const float narrow = (float)value;
    guint32 bits = 0;
    memcpy(&bits, &narrow, sizeof bits);
    bits = GUINT32_TO_LE(bits);
    g_string_append_len(bytes, (const char *)&bits, sizeof bits);
}

static void print_facet(GString *text, const double *normal, const double *points,
                        const guint32 *corners) {
    g_string_append(text, "facet normal ");
    kw_mesh_print(text, normal, 3, FLT_DECIMAL_DIG);
    g_string_append(text, "outer loop\n");
    for (int k = 0; k < 3; k++) {
        g_string_append(text, "vertex ");
        kw_print_line(text, points + 3 * (size_t)corners[k], 3);
    }
    g_string_append(text, "endloop\nendfacet\n");
}

// One whose corners have met, as at a pole, is left out. Three in a line still close the mesh.
static void write_triangle(Writer *writer, const double *points, const guint32 *corners) {
    GString *bytes = writer->out;
    double sides[2][3];
    for (int i = 0; i < 6; i++)
        sides[i / 3][i % 3] =
            points[3 * (size_t)corners[1 + i / 3] + i % 3] - points[3 * (size_t)corners[0] + i % 3];
    double normal[3];
    kw_cross(sides[0], sides[1], normal);
    if (kw_length(sides[0]) == 0 || kw_length(sides[1]) == 0 ||
        kw_distance(sides[0], sides[1]) == 0)
        return;
    if (!kw_normalise(normal))
        normal[0] = normal[1] = normal[2] = 0;
    writer->triangles++;
    if (writer->text) {
        print_facet(bytes, normal, points, corners);
        return;
    }
    for (int c = 0; c < 3; c++)
        append_float(bytes, normal[c]);
    for (int i = 0; i < 9; i++)
        append_float(bytes, points[3 * (size_t)corners[i / 3] + i % 3]);
    g_string_append_len(bytes, "\0", 2);
}

static bool write_object(Writer *writer, const KwModelMesh *mesh, int index, const KwIo *io,
                         GError **error) {
    const KwMeshLayout *layout = kw_mesh_plan_layout(mesh->plan, index);
    const KwMeshSheet *sheet = kw_welded_sheet(&mesh->welded, index);
    const KwSpline *spline = layout->subject.spline;
    const size_t count = sheet->ids->len;
    g_autoptr(GArray) cells = g_array_copy(sheet->mesh.cells);
    g_autofree double *points = g_memdup2(sheet->points->data, 3 * count * sizeof *points);
    for (size_t i = 0; i < 3 * count; i++)
        if (fabs(points[i]) > FLT_MAX)
            return kw_fail(error, KW_ERROR_REFUSED, "%s is too large for the numbers of STL",
                           kw_model_name(mesh->model, index));
    for (size_t i = 0; i < count; i++)
        round_point(writer, points + 3 * i);
    if (kw_space_is_extracted(spline->space))
        kw_mesh_close_cracks(cells, points, (int)count,
                             fmax(WIDEST_CRACK * kw_spline_size(spline), 2 * layout->tolerance));
    for (guint i = 0; i < cells->len; i += 3)
        write_triangle(writer, points, &g_array_index(cells, guint32, i));
    return !g_cancellable_set_error_if_cancelled(io->cancellable, error);
}

static bool write_file(Writer *writer, const KwModelMesh *mesh, const KwIo *io, GError **error) {
    if (writer->text)
        g_string_assign(writer->out, "solid Knotwork\n");
    else
        g_string_printf(writer->out, "%-*s", (int)(TITLE_BYTES + sizeof writer->triangles),
                        "Written by Knotwork");
    for (int i = 0; i < kw_model_count(mesh->model); i++)
        if (!write_object(writer, mesh, i, io, error))
            return false;
    if (writer->text)
        g_string_append(writer->out, "endsolid Knotwork\n");
    else
        memcpy(writer->out->str + TITLE_BYTES, &(guint32){GUINT32_TO_LE(writer->triangles)},
               sizeof(guint32));
    return true;
}

static bool write_stl(const KwModel *model, GString *bytes, const KwIo *io, GError **error) {
    double magnitude = FLT_MIN;
    double size = 0;
    for (int i = 0; i < kw_model_count(model); i++) {
        magnitude = fmax(magnitude, kw_spline_magnitude(kw_model_spline(model, i)));
        size = fmax(size, kw_spline_size(kw_model_spline(model, i)));
    }
    Writer binary = {.out = bytes, .grid = ldexp(1, ilogb(magnitude) - GRID_BITS)};
    const double worst_rounding =
        sqrt(3) * (ldexp(FLT_EPSILON / 2, ilogb(magnitude)) + binary.grid);
    const KwMeshOptions options = {.kind = KW_MESH_SKIN, .rounding = worst_rounding};
    g_auto(KwModelMesh) mesh = {0};
    if (!kw_model_mesh(&mesh, model, options, io, error) || !write_file(&binary, &mesh, io, error))
        return false;

    const char *units = kw_model_units(model);
    // A wall can be much thinner than a coarse tolerance.
    const double harmless = fmin(io->mesh_tolerance > 0 ? io->mesh_tolerance / 2 : INFINITY,
                                 size > 0 ? HARMLESS_ROUNDING * size : INFINITY);
    if (binary.rounding <= harmless) {
        kw_mesh_warn(mesh.model, mesh.plan, binary.rounding, io);
        return true;
    }
    const KwLengthText moved = kw_length_text(kw_number_rounded_up(binary.rounding, 2), units);
    if (binary.triangles > MOST_TEXT_TRIANGLES) {
        kw_mesh_warn(mesh.model, mesh.plan, binary.rounding, io);
        kw_warn(io->warnings,
                "The 32-bit numbers of STL round points by up to %s at this distance from the "
                "origin, and the mesh is too large for a text STL. A .mesh.obj or .vtu file keeps "
                "all digits.",
                moved.text);
        return true;
    }
    g_autoptr(GHashTable) known = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    Writer text = {.out = bytes,
                   .text = true,
                   .grid = fmax(fmin(binary.grid, harmless / 100), 16 * DBL_EPSILON * magnitude),
                   .known = known};
    if (!write_file(&text, &mesh, io, error))
        return false;
    kw_mesh_warn(mesh.model, mesh.plan, text.rounding, io);
    kw_warn(io->warnings,
            "The 32-bit numbers of a binary STL would round points by up to %s at this distance "
            "from the origin, so the file is a text STL with all digits. Most programs round it "
            "likewise as they read it; for them, move the model nearer to the origin.",
            moved.text);
    return true;
}

const KwFormat KW_FORMAT_STL = {
    .name = "STL",
    .extension = "stl",
    .mesh = true,
    .holds = (KW_HOLDS_ANY_KIND & ~KW_HOLDS_CURVES) | KW_HOLDS_TRIMS | KW_HOLDS_ISLANDS |
             KW_HOLDS_PERIODS | KW_HOLDS_ANY_SPACE,
    .write = write_stl,
};
