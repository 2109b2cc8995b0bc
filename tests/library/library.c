// The example of docs/library.md, which is linked against the shared library alone.
#include "tests/support/support.h"

static void test_example_runs(void) {
    const char *argv[] = {g_test_get_filename(G_TEST_BUILT, "example", NULL), NULL};
    g_autofree char *out = NULL;
    int status = -1;
    g_assert_true(
        g_spawn_sync(NULL, (char **)argv, NULL, 0, NULL, NULL, &out, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    g_assert_cmpstr(out, ==, "3 control points, moved by 1.00\n");
}

static void test_example_is_documented(void) {
    g_autofree char *code = file_text(g_test_get_filename(G_TEST_DIST, "library/example.c", NULL));
    g_autofree char *page = file_text(g_test_get_filename(G_TEST_DIST, "../docs/library.md", NULL));
    assert_contains(page, code);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/library/example-runs", test_example_runs);
    g_test_add_func("/library/example-is-documented", test_example_is_documented);
    return g_test_run();
}
