// Writing Wavefront OBJ as triangles and lines.
#include "core/base/language.h"
#include "core/formats/meshes/writing.h"
#include "core/formats/text/printer.h"

// Returns the number of vertices.
static int write_object(GString *text, const KwObject *object, KwMeshLayout *layout, gint64 first,
                        int digits, GCancellable *cancellable) {
    g_auto(KwMesh) mesh = kw_mesh_on(layout, cancellable);
    g_autofree double *points = kw_mesh_sample(&mesh, object->result);
    g_autofree char *name = kw_name_on_one_line(object->name);
    g_string_append_printf(text, "o %s\n", g_strdelimit(name, "\\", '/'));
    for (int i = 0; i < mesh.count; i++) {
        g_string_append(text, "v ");
        kw_mesh_print(text, points + 3 * (size_t)i, 3, digits);
    }
    for (guint i = 0; i < mesh.cells->len; i += mesh.corners) {
        g_string_append(text, mesh.corners == 2 ? "l " : "f ");
        for (int k = 0; k < mesh.corners; k++)
            kw_print_number(text, (double)(first + g_array_index(mesh.cells, guint32, i + k)),
                            k + 1 < mesh.corners ? ' ' : '\n');
    }
    return mesh.count;
}

static bool write_mesh(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    g_autoptr(GArray) plan =
        kw_model_mesh_plan(model, (KwMeshOptions){.kind = KW_MESH_SKIN}, io, error);
    if (!plan)
        return false;
    const int digits = kw_mesh_digits(plan);
    gint64 first = 1;
    for (int i = 0; i < kw_model_count(model); i++) {
        if (g_cancellable_set_error_if_cancelled(io->cancellable, error))
            return false;
        first += write_object(text, kw_model_object(model, i), kw_mesh_plan_layout(plan, i), first,
                              digits, io->cancellable);
    }
    kw_mesh_warn(model, plan, 0, io);
    return true;
}

const KwFormat KW_FORMAT_OBJ_MESH = {
    .name = N_("OBJ mesh"),
    .extension = "mesh.obj",
    .mesh = true,
    .holds = KW_HOLDS_ANY_KIND | KW_HOLDS_NAMES | KW_HOLDS_TRIMS | KW_HOLDS_ISLANDS |
             KW_HOLDS_PERIODS | KW_HOLDS_ANY_SPACE,
    .write = write_mesh,
};
