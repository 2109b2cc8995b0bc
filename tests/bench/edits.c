// Times one local edit as the editor makes it: the step with its repair, the projection, the error
// and the new display meshes.
#include "core/base/memory.h"
#include "core/document/bodies.h"
#include "core/document/change.h"
#include "render/scene/changes.h"
#include "tests/bench/timing.h"
#include "tests/support/support.h"
#include "tests/umesh/cages.h"

#include <locale.h>

typedef struct {
    const KwScene *scene;
    const char *step;
} Edit;

static gpointer change(gconstpointer data) {
    const Edit *edit = data;
    g_autoptr(GArray) ids = kw_ids_of(edit->scene->items[0].object->id);
    g_autoptr(GError) error = NULL;
    KwModel *model = try_typed(edit->scene->model, ids, edit->step, &error);
    g_assert_no_error(error);
    return model;
}

static gpointer change_and_show(gconstpointer data) {
    const Edit *edit = data;
    g_autoptr(KwModel) model = change(edit);
    KwScene *scene = kw_scene_new(model, edit->scene, NULL);
    kw_scene_find_changes(scene, edit->scene);
    return scene;
}

// `accepted` makes the original, and `earlier` is a step in its history. Either may be NULL.
static void time_edit(const char *name, const char *accepted, const char *earlier,
                      const char *step) {
    g_print("%-9s %-17s %-36s", name, earlier ? earlier : "", step);
    static const int SPANS[] = {100, 320};
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwSpline) tensor = g_str_equal(name, "stars")
                                         ? cage_of(SHAPE_PRISM, 5, i ? 58 : 18, true, NULL)
                                         : smooth_shape(2, SPANS[i], g_str_equal(name, "NURBS"));
        g_autoptr(KwSpline) original =
            accepted ? stepped(tensor, accepted, KW_METHOD_AUTO) : kw_spline_ref(tensor);
        g_autoptr(KwModel) loose = kw_model_new(NULL);
        kw_model_add(loose, name, original);
        g_autoptr(KwModel) model = kw_model_sewn(loose); // as on opening
        g_autoptr(KwScene) first = kw_scene_new(model, NULL, NULL);
        g_autoptr(KwScene) second = earlier ? change_and_show(&(Edit){first, earlier}) : NULL;
        const Edit edit = {second ? second : first, step};
        g_print(" %8.1f %8.1f", 1e3 * least_seconds(change, &edit, (GDestroyNotify)kw_model_unref),
                1e3 * least_seconds(change_and_show, &edit, (GDestroyNotify)kw_scene_unref));
    }
    g_print("\n");
}

// An argument picks one case, from 0.
int main(int argc, char **argv) {
    static const char *const MESH = "subdivide all in 0.2 to 0.3 by 0.2 to 0.3";
    static const char *const CASES[][4] = {
        {"tensor", NULL, NULL, "insert u 0.501"},
        {"tensor", NULL, NULL, "remove u 0.5"},
        {"tensor", NULL, NULL, "move u 0.5 0.501"},
        {"tensor", NULL, "merge all", "insert u 0.501"},
        {"NURBS", NULL, NULL, "remove u 0.5"},
        {"tensor", NULL, NULL, "insert u 0.501 from 0.5 to 0.55"},
        {"T-spline", MESH, NULL, "insert u 0.501 from 0.5 to 0.55"},
        {"T-spline", MESH, NULL, "remove u 0.5 from 0.5 to 0.6"},
        {"T-spline", MESH, NULL, "move u 0.5 0.501 from 0.5 to 0.6"},
        {"T-spline", MESH, "remove v 0.7", "remove u 0.5 from 0.5 to 0.6"},
        {"T-spline", MESH, "merge all", "insert u 0.501 from 0.5 to 0.55"},
        {"stars", NULL, NULL, "insert u 0.5 from 0 to 1 on 100"},
        {"stars", NULL, NULL, "remove u 0 from -2 to 3 on 100"},
        {"stars", NULL, "merge all", "insert u 0.5 from 0 to 1 on 100"},
    };
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    kw_keep_freed_memory();
    g_print("%-64s %17s %17s\n%-9s %-17s %-36s %8s %8s %8s %8s\n", "ms", "10,000 points",
            "100,000 points", "spline", "after", "step", "edit", "shown", "edit", "shown");
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        if (argc == 1 || g_ascii_strtoull(argv[1], NULL, 10) == i)
            time_edit(CASES[i][0], CASES[i][1], CASES[i][2], CASES[i][3]);
    return 0;
}
