// What the window asks of the document: changes, summaries, advice and examples.
#include "core/document/change.h"

#include "core/document/advice.h"
#include "core/document/derive.h"
#include "core/document/examples.h"
#include "core/document/summary.h"
#include "core/spline/primitives.h"
#include "tests/support/support.h"

enum {
    CIRCLE,
    PLANE
};

// Takes `change`, and replaces `*model`.
static void make(KwModel **model, KwChange *change) {
    g_autoptr(GError) error = NULL;
    KwModel *next = try_change(*model, change, &error);
    g_assert_no_error(error);
    kw_model_unref(*model);
    *model = next;
}

// Takes `change`.
static void refuse(const KwModel *model, KwChange *change, const char *words) {
    GError *error = NULL;
    g_assert_null(try_change(model, change, &error));
    assert_refused(&error, words);
}

static KwModel *circle_and_plane(GArray **ids) {
    KwModel *model = kw_model_new(NULL);
    *ids = g_array_new(false, false, sizeof(guint));
    for (int i = CIRCLE; i <= PLANE; i++) {
        g_autoptr(KwSpline) spline = kw_primitive_new(
            i == PLANE ? KW_PRIMITIVE_PLANE : KW_PRIMITIVE_CIRCLE, (const double[]){0, 0, 0}, 1);
        g_autoptr(KwObject) object = kw_object_new("Shape", spline);
        make(&model, kw_change_add(object));
        g_array_append_vals(*ids, &object->id, 1);
    }
    return model;
}

static void test_steps(void) {
    g_autoptr(GArray) ids = NULL;
    g_autoptr(KwModel) model = circle_and_plane(&ids);
    const guint plane = kw_model_object(model, PLANE)->id;
    make(&model, step_change(ids, "insert v 0.5"));
    g_assert_false(kw_object_is_edited(kw_model_object(model, CIRCLE)));
    assert_history(kw_model_object(model, PLANE), "insert v 0.5");

    refuse(model, step_change(ids, "reduce u 2"), "Shape: ");
    refuse(model, step_change(ids, "elevate w"), "has no direction w");
    refuse(model, step_change(ids, "smooth v all"), "changes nothing");
    GError *error = NULL;
    g_assert_null(try_typed(model, ids, "fold u", &error));
    assert_refused(&error, "fold");
    make(&model, step_change(ids, "roughen v 0.5"));
    refuse(model, kw_change_drop_step(plane, 0), "a later step needs this one");
    make(&model, kw_change_drop_step(plane, 1));
    g_assert_cmpint(kw_model_object(model, PLANE)->steps.count, ==, 1);
}

static void test_accept_and_revert(void) {
    g_autoptr(GArray) ids = NULL;
    g_autoptr(KwModel) model = circle_and_plane(&ids);
    refuse(model, kw_change_accept(ids), "changes nothing");
    make(&model, step_change(ids, "elevate u"));
    make(&model, kw_change_method(ids, KW_METHOD_L2, NULL));
    make(&model, kw_change_boundary(ids, KW_BOUNDARY_FREE));
    const KwObject *edited = kw_model_object(model, PLANE);
    g_assert_cmpint(edited->options.method, ==, KW_METHOD_L2);
    g_assert_cmpint(edited->options.boundary, ==, KW_BOUNDARY_FREE);

    g_autoptr(KwModel) accepted = kw_model_ref(model);
    g_autoptr(KwModel) reverted = kw_model_ref(model);
    make(&accepted, kw_change_accept(ids));
    make(&reverted, kw_change_revert(ids));
    assert_identical(kw_model_object(accepted, PLANE)->original, edited->result);
    assert_identical(kw_model_object(reverted, PLANE)->result, edited->original);
}

static void test_points(void) {
    g_autoptr(GArray) ids = NULL;
    g_autoptr(KwModel) model = circle_and_plane(&ids);
    const KwObject *circle = kw_model_object(model, CIRCLE);
    const int last = kw_spline_point_count(circle->result) - 1;
    const double place[] = {2, 0.5, 0};
    refuse(model, kw_change_point(circle->id, 0, place, 0, true), "positive");
    for (int together = 0; together < 2; together++) {
        g_autoptr(KwModel) moved = kw_model_ref(model);
        make(&moved, kw_change_point(circle->id, 0, place, 3, together));
        double point[3];
        g_assert_cmpfloat(kw_spline_point(kw_model_spline(moved, CIRCLE), 0, point), ==, 3);
        g_assert_cmpmem(point, sizeof point, place, sizeof place);
        kw_spline_point(kw_model_spline(moved, CIRCLE), last, point);
        g_assert_cmpint(point[0] == place[0], ==, together);
    }
}

static void test_objects(void) {
    g_autoptr(GArray) ids = NULL;
    g_autoptr(KwModel) model = circle_and_plane(&ids);
    g_autoptr(GArray) first = kw_ids_of(kw_model_object(model, CIRCLE)->id);
    g_assert_cmpstr(kw_model_name(model, PLANE), ==, "Shape 2");
    refuse(model, kw_change_rename(kw_model_object(model, PLANE)->id, "  "), "empty");
    make(&model, kw_change_rename(kw_model_object(model, PLANE)->id, " Deck "));
    make(&model, kw_change_delete(first));
    make(&model, kw_change_hide(ids, true));
    g_assert_cmpint(kw_model_count(model), ==, 1);
    g_assert_cmpstr(kw_model_name(model, 0), ==, "Deck");
    g_assert_true(kw_model_object(model, 0)->hidden);
}

// No two are equal.
static GPtrArray *various_changes(GArray *ids) {
    const guint id = g_array_index(ids, guint, PLANE);
    g_autoptr(GArray) one = kw_ids_of(id);
    const double place[] = {2, 0.5, 0};
    KwChange *const all[] = {
        step_change(one, "insert u 0.5"),
        step_change(one, "insert u 0.25"),
        step_change(ids, "insert u 0.5"),
        step_change(one, "simplify 0.1"),
        step_change(one, "simplify 0.1 tspline"),
        kw_change_method(one, KW_METHOD_L2, NULL),
        kw_change_method(one, KW_METHOD_BEZIER, NULL),
        kw_change_boundary(one, KW_BOUNDARY_FREE),
        kw_change_drop_step(id, 0),
        kw_change_accept(one),
        kw_change_revert(one),
        kw_change_point(id, 0, place, 1, true),
        kw_change_point(id, 0, place, 1, false),
        kw_change_rename(id, "a"),
        kw_change_rename(id, "b"),
        kw_change_hide(one, true),
        kw_change_store_formula(one, "f", "u"),
        kw_change_store_formula(one, "f", "v"),
        kw_change_store_normals(one, false),
        kw_change_add_shell(one, 0.1, KW_SHELL_BOTH),
        kw_change_add_offset(one, 0.1),
        kw_change_fit(one, 0.1, 2),
        kw_change_fit(one, 0.1, 3),
    };
    GPtrArray *changes = g_ptr_array_new_with_free_func((GDestroyNotify)kw_change_free);
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        g_ptr_array_add(changes, all[i]);
    return changes;
}

static void test_equality(void) {
    g_autoptr(GArray) ids = NULL;
    kw_model_unref(circle_and_plane(&ids));
    g_autoptr(GPtrArray) first = various_changes(ids);
    g_autoptr(GPtrArray) second = various_changes(ids);
    for (guint i = 0; i < first->len; i++)
        for (guint k = 0; k < second->len; k++)
            g_assert_cmpint(kw_change_equal(first->pdata[i], second->pdata[k]), ==, i == k);
    g_autoptr(KwChange) fraction = step_change(ids, "Insert u 1/2");
    g_assert_true(kw_change_equal(fraction, first->pdata[2]));
}

static void test_cancelled(void) {
    g_autoptr(GArray) ids = NULL;
    g_autoptr(KwModel) model = circle_and_plane(&ids);
    g_autoptr(GPtrArray) changes = various_changes(ids);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    for (guint i = 0; i < changes->len; i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(kw_change_apply(changes->pdata[i], model, NULL, cancellable, &error).model);
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
}

// What a method has fitted is taken as long as the steps are the same.
static void test_fitted_once(void) {
    g_autoptr(KwModel) model = kw_example_new(kw_examples());
    g_autoptr(GArray) ids = kw_ids_of(kw_model_object(model, 0)->id);
    g_autoptr(KwModel) fitted = try_change(model, kw_change_method(ids, KW_METHOD_L2, NULL), NULL);
    make(&model, kw_change_rename(kw_model_object(model, 0)->id, "Urn"));
    g_autoptr(KwModel) taken = try_change(model, kw_change_method(ids, KW_METHOD_L2, fitted), NULL);
    g_assert_true(kw_model_spline(taken, 0) == kw_model_spline(fitted, 0));
    g_assert_cmpstr(kw_model_name(taken, 0), ==, "Urn");
    make(&model, step_change(ids, "merge u"));
    make(&model, kw_change_method(ids, KW_METHOD_L2, fitted));
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(model, 0)), <,
                    kw_spline_point_count(kw_model_spline(fitted, 0)));
}

static void test_examples(void) {
    for (const KwExample *example = kw_examples(); example->id; example++) {
        g_autoptr(KwModel) model = kw_example_new(example);
        // The T-splines are there to be inspected; the others start coarsened.
        if (g_str_equal(example->id, "ship") || g_str_equal(example->id, "pebble")) {
            assert_contains(kw_space_kind(kw_model_spline(model, 0)->space), "tspline");
            g_assert_false(kw_object_is_edited(kw_model_object(model, 0)));
            continue;
        }
        g_autoptr(GPtrArray) objects = g_ptr_array_new();
        for (int i = 0; i < kw_model_count(model); i++)
            g_ptr_array_add(objects, (gpointer)kw_model_object(model, i));
        const KwSummary summary = kw_summary_of(objects);
        g_assert_cmpint(summary.fitted, ==, kw_model_count(model));
        g_assert_nonnull(summary.worst);
        g_assert_cmpfloat(summary.bound, >=, summary.worst->deviation.max);
        g_assert_cmpfloat(summary.rms, <, summary.bound);
    }
}

// The vase's worst error is a ring around its neck, which only a knot in v can help.
static void test_advice(void) {
    g_autoptr(KwModel) model = kw_example_new(kw_examples());
    const KwObject *vase = kw_model_object(model, 0);
    double unevenness[KW_MAX_DIRECTIONS];
    kw_advice_unevenness(vase, vase->deviation.at, unevenness);
    g_assert_cmpfloat(unevenness[1], >, 10 * unevenness[0]);
    g_assert_cmpfloat(unevenness[2], ==, 0);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/change/steps", test_steps);
    g_test_add_func("/change/accept-and-revert", test_accept_and_revert);
    g_test_add_func("/change/points", test_points);
    g_test_add_func("/change/objects", test_objects);
    g_test_add_func("/change/equality", test_equality);
    g_test_add_func("/change/cancelled", test_cancelled);
    g_test_add_func("/change/fitted-once", test_fitted_once);
    g_test_add_func("/change/examples", test_examples);
    g_test_add_func("/change/advice", test_advice);
    return g_test_run();
}
