// Long lists are packed before Jansson sees them, which no reader may notice.
#include "core/formats/text/json.h"
#include "core/formats/text/json-packed.h"
#include "tests/support/support.h"

#define NUMBERS "[1, 2,3 ,\n4e0,\t5.0, 6, 7, 8 ]"
#define ROWS "[[1, 2], [3, 4], [5, 6], [7, 8], [9, 10], [11, 12], [13, 14],\n[ 15,16 ] ]"

static void assert_counts_up(const json_t *list, int rows, int columns) {
    int count = 0;
    int width = 0;
    g_autofree double *values = kw_json_rows(list, "row", &count, &width, NULL);
    g_assert_nonnull(values);
    g_assert_true(count == rows && width == columns && kw_json_length(list) == rows);
    for (int i = 0; i < count * width; i++)
        g_assert_cmpfloat(values[i], ==, i + 1);
}

static void test_lists(void) {
    g_autoptr(json_t) root =
        kw_json_parse("{\"z\": " ROWS ", \"text\": \"\\\": [1, 2, 3, 4, 5, 6, 7, 8]\\\\\", "
                      "\"a\": {\"b\": [" NUMBERS "]}, \"c\": " NUMBERS ", \"d\": [" ROWS "]}",
                      NULL);
    g_assert_nonnull(kw_json_packed(json_object_get(root, "z")).values);
    assert_counts_up(json_object_get(root, "z"), 8, 2);
    assert_counts_up(json_object_get(json_object_get(root, "a"), "b"), 1, 8);
    assert_counts_up(json_object_get(root, "c"), 8, 1);
    assert_counts_up(json_array_get(json_object_get(root, "d"), 0), 8, 2);
    g_assert_cmpstr(json_string_value(json_object_get(root, "text")), ==,
                    "\": [1, 2, 3, 4, 5, 6, 7, 8]\\");
    GError *error = NULL;
    g_assert_null(kw_json_numbers(json_object_get(root, "z"), "z", &(int){0}, &error));
    assert_refused(&error, "z must be a list of finite numbers");
}

static void test_text_like_a_mark(void) {
    g_autoptr(json_t) root = kw_json_parse("{\"a\": [\"\\u0001\"], \"b\": " ROWS "}", NULL);
    g_assert_cmpstr(json_string_value(json_array_get(json_object_get(root, "a"), 0)), ==, "\1");
    assert_counts_up(json_object_get(root, "b"), 8, 2);
}

static void test_faults(void) {
    static const char *const cases[][2] = {
        {"{\"a\": " ROWS ", \"b\": x}", "line 2, column 19"},
        {"{\"a\": " ROWS ", \"a\": " ROWS "}", "duplicate"},
        {"[1, 2, 3, 4, 5, 6, 7, 8,]", "line 1, column 25"},
        {"[1, 2, 3, 4, 5, 6, 7, 08]", "line 1"},
        {"[1, 2, 3, 4, 5, 6, 7, 8e999]", "numbers must be finite"},
    };
    GError *error = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_null(kw_json_parse(cases[i][0], &error));
        assert_refused(&error, cases[i][1]);
    }
    g_autoptr(json_t) root = kw_json_parse("{\"a\": [[1],[2],[3],[4],[5],[6],[7],[8, 9]]}", NULL);
    g_assert_null(kw_json_rows(json_object_get(root, "a"), "row", &(int){0}, &(int){0}, &error));
    assert_refused(&error, "row 7 has 2 coordinates");
}

static void test_many_unknown_keys(void) {
    g_autoptr(GString) text = g_string_new("{\"format\": \"knotwork\", \"version\": 1");
    for (int i = 0; i < 1000; i++)
        g_string_append_printf(text, ", \"%d\": 0", i);
    const char *path = scratch_file("a.kw", g_string_append(text, ", \"objects\": []}")->str);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(KwModel) model = kw_model_load(path, warnings, NULL);
    g_assert_nonnull(model);
    g_assert_cmpuint(warnings->len, ==, 101);
    assert_contains(warnings->pdata[100], "Further warnings");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/json/lists", test_lists);
    g_test_add_func("/json/text-like-a-mark", test_text_like_a_mark);
    g_test_add_func("/json/faults", test_faults);
    g_test_add_func("/json/many-unknown-keys", test_many_unknown_keys);
    return g_test_run();
}
