#include "render/scene/shell.h"

#include "core/edit/offset/thicken.h"
#include "render/scene/tessellate.h"

// A face with trims shows only its skins, since walls and mitres take the whole body to work out.
static void add_skins(KwShell *shell, const KwTrims *trims, double front, int budget,
                      GError **error) {
    for (int back = 0; back < 2 && !*error; back++) {
        g_autoptr(KwSpline) skin =
            kw_offset_at(shell->offset, front - back * shell->thickness, error);
        if (skin)
            g_ptr_array_add(shell->shapes, kw_drawable_new(skin, trims, NULL, budget / 2));
    }
}

static void add_shapes(KwShell *shell, const KwObject *object, int budget, GError **error) {
    const KwShellSide side = shell->side;
    const double front = kw_shell_front(side) * shell->thickness;
    const KwTrims *trims = kw_object_trims(object);
    g_autoptr(GArray) parts =
        trims ? NULL : kw_shell_new(shell->offset, shell->thickness, side, error);
    for (guint i = 0; parts && i < parts->len; i++)
        g_ptr_array_add(shell->shapes,
                        kw_drawable_new(g_array_index(parts, KwShellPart, i).spline, NULL, NULL,
                                        budget / MIN((int)parts->len, 3)));
    if (trims)
        add_skins(shell, trims, front, budget, error);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_null_terminated(1, g_free, true);
    kw_offset_warn(shell->offset, front - shell->thickness, front, warnings);
    shell->warning =
        !*error && warnings->len > 0 ? g_strjoinv(" ", (char **)warnings->pdata) : NULL;
}

KwShell *kw_shell_shapes_new(const KwObject *object, double thickness, KwShellSide side,
                             const char *units, const KwShell *earlier, int budget,
                             GCancellable *cancellable) {
    KwShell *shell = g_atomic_rc_box_new0(KwShell);
    shell->thickness = thickness;
    shell->side = side;
    shell->shapes = g_ptr_array_new_with_free_func((GDestroyNotify)kw_drawable_unref);
    g_autoptr(GError) error = NULL;
    if (earlier && earlier->offset) {
        shell->owner = kw_shell_ref(earlier->owner ? earlier->owner : earlier);
        shell->offset = earlier->offset;
    } else {
        shell->offset =
            kw_offset_new(object->result, &(KwOffsetOptions){.units = units}, cancellable, &error);
    }
    if (shell->offset)
        add_shapes(shell, object, budget, &error);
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
