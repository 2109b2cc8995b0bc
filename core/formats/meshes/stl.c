// Writing binary STL.
#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/formats/format.h"
#include "core/formats/meshes/mesh-cracks.h"
#include "core/formats/meshes/mesh-stitch.h"
#include "core/formats/meshes/mesh.h"
#include "core/spline/spline-private.h"

#include <float.h>
#include <math.h>

enum {
    TITLE_BYTES = 80,
    TRIANGLE_BYTES = 50
};

// Readers join triangles whose vertices are equal to the bit, and near zero a float would keep the
// rounding errors that tell them apart. So coordinates are multiples of 2^-GRID_BITS of the
// largest.
static const int GRID_BITS = 34;

// Of the size of an object: well above the sag of its edges, also where a budget limited them.
static const double WIDEST_CRACK = 2e-3;

static double grid_of(const KwModel *model) {
    double largest = FLT_MIN;
    for (int i = 0; i < kw_model_count(model); i++)
        largest = fmax(largest, kw_spline_magnitude(kw_model_spline(model, i)));
    return ldexp(1, ilogb(largest) - GRID_BITS);
}

static void append_float(GString *bytes, double value) {
    const float narrow = (float)value;
    guint32 bits = 0;
    memcpy(&bits, &narrow, sizeof bits);
    bits = GUINT32_TO_LE(bits);
    g_string_append_len(bytes, (const char *)&bits, sizeof bits);
}

// One without area, as at a pole, is left out.
static void write_triangle(GString *bytes, const double *points, const guint32 *corners) {
    double sides[2][3];
    for (int i = 0; i < 6; i++)
        sides[i / 3][i % 3] =
            points[3 * (size_t)corners[1 + i / 3] + i % 3] - points[3 * (size_t)corners[0] + i % 3];
    double normal[3];
    kw_cross(sides[0], sides[1], normal);
    if (!kw_normalise(normal))
        return;
    for (int c = 0; c < 3; c++)
        append_float(bytes, normal[c]);
    for (int i = 0; i < 9; i++)
        append_float(bytes, points[3 * (size_t)corners[i / 3] + i % 3]);
    g_string_append_len(bytes, "\0", 2);
}

static bool write_object(GString *bytes, const KwObject *object, const KwMeshLattice *lattice,
                         double grid, GError **error) {
    g_auto(KwMesh) mesh = kw_mesh_on(object, lattice, KW_MESH_SKIN);
    g_autofree double *points = kw_mesh_sample(&mesh, object->result);
    for (size_t i = 0; i < 3 * (size_t)mesh.count; i++) {
        if (fabs(points[i]) > FLT_MAX)
            return kw_fail(error, KW_ERROR_REFUSED, "%s is too large for the numbers of STL",
                           object->name);
        points[i] = (float)(round(points[i] / grid) * grid + 0.0); // adding 0 turns -0 into 0
    }
    if (object->result->space->extracted)
        kw_mesh_close_cracks(&mesh, points, WIDEST_CRACK * kw_spline_size(object->result));
    for (guint i = 0; i < mesh.cells->len; i += 3)
        write_triangle(bytes, points, &g_array_index(mesh.cells, guint32, i));
    return true;
}

static bool write_stl(const KwModel *model, GString *bytes, const KwIo *io, GError **error) {
    guint32 count = 0;
    g_string_append_printf(bytes, "%-*s", (int)(TITLE_BYTES + sizeof count), "Written by Knotwork");
    g_autoptr(GArray) lattices = kw_mesh_stitch(model, io->cancellable);
    const double grid = grid_of(model);
    for (int i = 0; i < kw_model_count(model); i++)
        if (g_cancellable_set_error_if_cancelled(io->cancellable, error) ||
            !write_object(bytes, kw_model_object(model, i),
                          &g_array_index(lattices, KwMeshLattice, i), grid, error))
            return false;
    count = GUINT32_TO_LE((guint32)((bytes->len - TITLE_BYTES) / TRIANGLE_BYTES));
    memcpy(bytes->str + TITLE_BYTES, &count, sizeof count);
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
