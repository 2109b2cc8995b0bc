#include "core/document/document.h"
#include "tests/support/support.h"

static KwObject *new_patch(void) {
    g_autoptr(KwSpline) spline = load_spline("two-patches.kw", 0);
    return kw_object_new("patch", spline);
}

static KwObject *with_step(const KwObject *object, const char *text) {
    const KwStep step = step_of(text);
    return kw_object_plus_step(object, &step, NULL, NULL);
}

static void test_one_projection(void) {
    g_autoptr(KwObject) object = new_patch();
    g_autoptr(KwObject) removed = with_step(object, "remove u 0.5");
    g_assert_false(removed->deviation.exact);
    g_autoptr(KwObject) restored = with_step(removed, "insert u 0.5");
    g_assert_true(restored->deviation.exact);
    assert_identical(restored->result, object->original);
    g_assert_null(with_step(removed, "remove u 0.5"));
}

static void test_accept(void) {
    g_autoptr(KwObject) object = new_patch();
    g_autoptr(KwObject) inserted = with_step(object, "insert u 0.3");
    g_autoptr(KwObject) accepted = kw_object_with_original(inserted, inserted->result);
    g_assert_false(kw_object_is_edited(accepted));
    g_assert_cmpuint(accepted->id, ==, object->id);
    g_autoptr(KwObject) removed = with_step(accepted, "remove u 0.3");
    g_assert_true(removed->deviation.exact && !removed->report.nested);
}

static void test_moves_amend(void) {
    static const char *const cases[][3] = {
        {"insert u 0.3", "move u 0.3 0.31", "insert u 0.31"},
        {"move u 0.25 0.3", "move u 0.3 0.2", "move u 0.25 0.2"},
        {"insert u 0.25", "move u 0.25 0.3", "insert u 0.25; move u 0.25 0.3"},
        {"insert v 0.3", "move u 0.25 0.3", "insert v 0.3; move u 0.25 0.3"},
    };
    g_autoptr(KwObject) object = new_patch();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(KwObject) first = with_step(object, cases[i][0]);
        g_autoptr(KwObject) second = with_step(first, cases[i][1]);
        assert_history(second, cases[i][2]);
    }
}

static void test_objects(void) {
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    g_autoptr(KwModel) copy = kw_model_copy(model);
    g_autoptr(KwObject) renamed = kw_object_renamed(kw_model_object(model, 1), "hull");
    kw_model_put(copy, renamed);
    kw_model_remove(copy, kw_model_object(model, 0)->id);
    g_assert_cmpint(kw_model_count(copy), ==, 1);
    g_assert_true(kw_model_find(copy, renamed->id) == renamed);
    g_assert_null(kw_model_find(copy, kw_model_object(model, 0)->id));
    g_assert_cmpstr(kw_model_name(model, 1), ==, "right");
    g_autofree char *name = kw_model_unused_name(copy, "hull");
    g_assert_cmpstr(name, ==, "hull 2");
}

static void test_undo(void) {
    g_autoptr(KwModel) first = kw_model_new(NULL);
    g_autoptr(KwDocument) document = kw_document_new(first);
    g_assert_false(kw_document_undo(document) || kw_document_redo(document));
    for (int i = 0; i < 1000; i++) {
        g_autoptr(KwModel) next = kw_model_new("mm");
        kw_document_commit(document, next, i ? "later" : "first");
    }
    g_assert_true(kw_document_is_modified(document));
    int undone = 0;
    while (kw_document_undo(document))
        undone++;
    g_assert_cmpint(undone, ==, 1000);
    g_assert_true(kw_document_model(document) == first && !kw_document_is_modified(document));
    g_assert_null(kw_document_undo_label(document));
    g_assert_cmpstr(kw_document_redo_label(document), ==, "first");

    g_assert_true(kw_document_redo(document));
    kw_document_mark_saved(document, kw_document_model(document));
    g_assert_false(kw_document_is_modified(document));
    kw_document_commit(document, first, "branch");
    g_assert_false(kw_document_redo(document));
    g_assert_cmpstr(kw_document_undo_label(document), ==, "branch");
    g_assert_true(kw_document_is_modified(document));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/document/one-projection", test_one_projection);
    g_test_add_func("/document/accept", test_accept);
    g_test_add_func("/document/moves-amend", test_moves_amend);
    g_test_add_func("/document/objects", test_objects);
    g_test_add_func("/document/undo", test_undo);
    return g_test_run();
}
