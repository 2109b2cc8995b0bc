#include "render/scene/shell.h"

#include "core/edit/offset/thicken.h"
#include "render/scene/tessellate.h"

// A face with trims shows only its skins, since walls and mitres take the whole body to work out.
static void add_skins(KwShell *shell, const KwTrims *trims, int budget, GError **error) {
    for (int side = -1; side <= 1 && !*error; side += 2) {
        g_autoptr(KwSpline) skin = kw_offset_at(shell->offset, side * shell->thickness / 2, error);
        if (skin)
            g_ptr_array_add(shell->shapes, kw_drawable_new(skin, trims, NULL, budget / 2));
    }
}

static bool add_shapes(KwShell *shell, int budget, GError **error) {
    g_autoptr(GArray) parts = kw_shell_new(shell->offset, shell->thickness, KW_SHELL_BOTH, error);
    for (guint i = 0; parts && i < parts->len; i++)
        g_ptr_array_add(shell->shapes,
                        kw_drawable_new(g_array_index(parts, KwShellPart, i).spline, NULL, NULL,
                                        budget / MIN((int)parts->len, 3)));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_null_terminated(1, g_free, true);
    kw_offset_warn(shell->offset, -shell->thickness / 2, shell->thickness / 2, warnings);
    shell->warning = parts && warnings->len > 0 ? g_strjoinv(" ", (char **)warnings->pdata) : NULL;
    return parts != NULL;
}

KwShell *kw_shell_shapes_new(const KwObject *object, double thickness, const char *units,
                             const KwShell *earlier, int budget, GCancellable *cancellable) {
    KwShell *shell = g_atomic_rc_box_new0(KwShell);
    shell->thickness = thickness;
    shell->shapes = g_ptr_array_new_with_free_func((GDestroyNotify)kw_drawable_unref);
    g_autoptr(GError) error = NULL;
    if (earlier && earlier->offset) {
        shell->owner = kw_shell_ref(earlier->owner ? earlier->owner : earlier);
        shell->offset = earlier->offset;
    } else {
        shell->offset =
            kw_offset_new(object->result, &(KwOffsetOptions){.units = units}, cancellable, &error);
    }
    if (shell->offset && kw_object_trims(object))
        add_skins(shell, kw_object_trims(object), budget, &error);
    else if (shell->offset)
        add_shapes(shell, budget, &error);
    if (error)
        shell->warning = g_strdup(error->message);
    return shell;
}

KwShell *kw_shell_ref(const KwShell *shell) {
    return g_atomic_rc_box_acquire((KwShell *)shell);
}

static void finalize(gpointer data) {
    KwShell *shell = data;
    g_ptr_array_unref(shell->shapes);
    g_free(shell->warning);
    if (shell->owner)
        kw_shell_unref(shell->owner);
    else if (shell->offset)
        kw_offset_free(shell->offset);
}

void kw_shell_unref(KwShell *shell) {
    g_atomic_rc_box_release_full(shell, finalize);
}
