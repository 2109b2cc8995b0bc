// Writing Wavefront OBJ as triangles and lines.
#include "core/base/language.h"
#include "core/formats/meshes/writing.h"
#include "core/formats/text/printer.h"

typedef struct {
    GString *text;
    int digits;
    guint32 *numbers; // for each id, from 1; 0 until it is written
    guint32 count;
} Writer;

// A vertex that objects share is written with the first.
static void write_object(Writer *writer, const char *given_name, const KwMeshSheet *sheet) {
    GString *text = writer->text;
    const guint32 *corners = (gconstpointer)sheet->mesh.cells->data;
    const guint each = sheet->mesh.corners;
    g_autofree char *name = kw_name_on_one_line(given_name);
    g_string_append_printf(text, "o %s\n", g_strdelimit(name, "\\", '/'));
    for (guint i = 0; i < sheet->mesh.cells->len; i++) {
        guint32 *number = &writer->numbers[kw_sheet_id(sheet, corners[i])];
        if (*number > 0)
            continue;
        *number = ++writer->count;
        g_string_append(text, "v ");
        kw_mesh_print(text, kw_sheet_point(sheet, corners[i]), 3, writer->digits);
    }
    for (guint i = 0; i < sheet->mesh.cells->len; i += each) {
        g_string_append(text, each == 2 ? "l " : "f ");
        for (guint k = 0; k < each; k++)
            kw_print_number(text, writer->numbers[kw_sheet_id(sheet, corners[i + k])],
                            k + 1 < each ? ' ' : '\n');
    }
}

static bool write_mesh(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    g_auto(KwModelMesh) mesh = {0};
    if (!kw_model_mesh(&mesh, model, (KwMeshOptions){.kind = KW_MESH_SKIN}, io, error))
        return false;
    g_autofree guint32 *numbers = g_new0(guint32, (size_t)mesh.welded.ids + 1);
    Writer writer = {text, kw_mesh_digits(mesh.plan), numbers, 0};
    for (int i = 0; i < kw_model_count(model); i++) {
        if (g_cancellable_set_error_if_cancelled(io->cancellable, error))
            return false;
        write_object(&writer, kw_model_name(model, i), kw_welded_sheet(&mesh.welded, i));
    }
    kw_mesh_warn(mesh.model, mesh.plan, 0, io);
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
