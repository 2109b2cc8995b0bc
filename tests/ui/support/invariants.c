#include "tests/ui/support/invariants.h"

#include "tests/ui/support/harness.h"

// Places on each object at which its error is looked at.
enum {
    PROBES = 8
};

// Relative to the size of an object.
static const double ROUNDING = 1e-9;

static void place_at_random(const KwSpace *space, GRand *random, double *at) {
    for (int d = 0; d < space->directions; d++)
        at[d] = g_rand_double_range(random, kw_knots_start(space->knots[d]),
                                    kw_knots_end(space->knots[d]));
}

// A point of the result, and its closest of the original.
static void assert_within_shape(const KwObject *object, double limit, GRand *random) {
    g_autoptr(KwLocator) locator = kw_locator_new((KwShape){object->original, object->trims});
    const KwSpace *space = object->result->space;
    for (int i = 0; i < PROBES; i++) {
        double at[KW_MAX_DIRECTIONS] = {0};
        double point[3] = {0};
        place_at_random(space, random, at);
        kw_spline_evaluate(object->result, at, point);
        if (kw_trims_contain(kw_object_trims(object), (KwUv){at[0], at[1]}))
            g_assert_cmpfloat(kw_locator_foot(locator, point, NULL).distance, <=, limit);
    }
}

static void assert_within_bound(const KwObject *object, GRand *random) {
    g_assert_true(object->measured);
    const double limit = object->deviation.bound + ROUNDING * kw_spline_size(object->original);
    g_assert_cmpfloat(object->deviation.max, <=, limit);
    if (kw_own_metric(object) == KW_METRIC_SHAPE) {
        assert_within_shape(object, limit, random);
        return;
    }
    for (int i = 0; i < PROBES; i++) {
        double at[KW_MAX_DIRECTIONS] = {0};
        place_at_random(object->original->space, random, at);
        double points[2][3] = {{0}};
        double place[KW_MAX_DIRECTIONS];
        kw_spline_evaluate(object->original, at, points[0]);
        const int patch = kw_place_of_parameters(object->original->space, at, place);
        kw_place_parameters(object->result->space, patch, place, at);
        kw_spline_evaluate(object->result, at, points[1]);
        g_assert_cmpfloat(kw_vec_length(kw_vec_sub(kw_vec_of(points[0]), kw_vec_of(points[1]))), <=,
                          limit);
    }
}

static void assert_object(const KwObject *object, const KwObject *opened, GRand *random) {
    assert_within_bound(object, random);
    const KwItem *item = kw_scene_find(kw_editor_scene(editor), object->id);
    g_assert_true(object->hidden ? !item : item && item->object == object);
    g_assert_true(kw_object_is_edited(object) || object->result == object->original);
    g_assert_true(!opened || !opened->trims == !object->trims);
}

static void assert_selection(const KwModel *model) {
    g_autoptr(GList) ids = g_hash_table_get_keys(kw_editor_selection(editor));
    for (const GList *link = ids; link; link = link->next)
        g_assert_nonnull(kw_model_find(model, GPOINTER_TO_UINT(link->data)));
    if (kw_editor_point(editor) >= 0)
        g_assert_cmpint(kw_editor_point(editor), <,
                        kw_spline_point_count(kw_editor_active(editor)->result));
}

static void assert_widgets(void) {
    const KwObject *active = kw_editor_active(editor);
    int rows = 0;
    while (gtk_list_box_get_row_at_index(widget("steps"), rows))
        rows++;
    g_assert_cmpint(rows, ==, active ? active->steps.count : 0);
    g_assert_cmpint(g_str_has_suffix(gtk_window_get_title(GTK_WINDOW(window)), "•"), ==,
                    is_modified());
    g_assert_true(gtk_widget_get_sensitive(widget("undo_button")) ||
                  !kw_document_undo_label(kw_editor_document(editor)));
}

void assert_consistent(const KwModel *first, GRand *random) {
    const KwModel *model = kw_editor_model(editor);
    g_assert_true(model == kw_document_model(kw_editor_document(editor)));
    g_assert_cmpstr(kw_model_units(model), ==, kw_model_units(first));
    for (int i = 0; i < object_count(); i++)
        assert_object(object_at(i), kw_model_find(first, object_at(i)->id), random);
    assert_selection(model);
    assert_widgets();
}

void assert_reopens(void) {
    g_autoptr(GError) error = NULL;
    kw_model_save(kw_editor_model(editor), scratch_path("reopened.kw"), NULL, &error);
    g_assert_no_error(error);
    g_autoptr(KwModel) model = load_model(scratch_path("reopened.kw"));
    g_assert_cmpint(kw_model_count(model), ==, object_count());
    for (int i = 0; i < object_count(); i++) {
        const KwObject *object = kw_model_object(model, i);
        assert_identical(object->original, object_at(i)->original);
        assert_identical(object->result, object_at(i)->result);
        g_autofree char *steps = steps_text(object_at(i)->steps);
        assert_history(object, steps);
    }
}
