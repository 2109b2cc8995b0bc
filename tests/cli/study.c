// The studies as a script sees them.
#include "tests/support/cli.h"
#include "tests/support/support.h"

#include <math.h>

#ifdef __SANITIZE_ADDRESS__
static const bool SANITIZED = true;
#else
static const bool SANITIZED = false;
#endif

static const char *const KEYS[] = {"bezier", "l2", "equal"};

static double cell(const json_t *root, int row, const char *key) {
    const json_t *value = json_object_get(json_array_get(json_object_get(root, "rows"), row), key);
    g_assert_true(json_is_number(value));
    return json_number_value(value);
}

static void check_orders(const json_t *root, int levels) {
    g_assert_cmpuint(json_array_size(json_object_get(root, "rows")), ==, 4UL * levels);
    for (int degree = 2; degree <= 5; degree++) {
        const int last = (degree - 1) * levels - 1;
        g_assert_cmpfloat(cell(root, last, "degree"), ==, degree);
        g_assert_cmpfloat(cell(root, last, "spans"), ==, 2 << levels);
        for (int k = 0; k < 2; k++) {
            const double order = log2(cell(root, last - 1, KEYS[k]) / cell(root, last, KEYS[k]));
            g_assert_cmpfloat(order, >, degree + 0.8);
            g_assert_cmpfloat(order, <, degree + 1.5);
        }
    }
}

static void test_sine(void) {
    // For each degree, with 8 and with 32 spans.
    static const double EXPECTED[8][3] = {
        {2.2159e-3, 2.0707e-3, 4.3912e-3}, {3.1539e-5, 3.0330e-5, 3.8118e-5},
        {3.2559e-4, 3.0900e-4, 1.1825e-3}, {9.7449e-7, 9.7204e-7, 9.7659e-6},
        {4.5592e-5, 3.9790e-5, 1.3620e-3}, {3.2562e-8, 3.0006e-8, 8.3710e-7},
        {8.1923e-6, 5.5982e-6, 3.6145e-4}, {9.9800e-10, 9.6456e-10, 2.5329e-7}};
    g_autoptr(json_t) root = json_loads(run(0, "study sine --json"), 0, NULL);
    for (int i = 0; i < 8; i++)
        for (int k = 0; k < 3; k++)
            g_assert_cmpfloat_with_epsilon(
                cell(root, i / 2 * 6 + 1 + i % 2 * 2, KEYS[k]) / EXPECTED[i][k], 1, 5e-5);
    check_orders(root, 6);
    g_assert_nonnull(strstr(run(0, "study sine"), "     3     32  9.7449e-07"));
}

static void test_cylinder(void) {
    g_autoptr(json_t) root = json_loads(run(0, "study cylinder --json"), 0, NULL);
    check_orders(root, 5);
}

static void test_cone(void) {
    static const double EXPECTED[] = {-0.003, 1.000, -0.012, 1.013};
    g_autoptr(json_t) root = json_loads(run(0, "study cone --json"), 0, NULL);
    for (int i = 0; i < 4; i++)
        g_assert_cmpfloat_with_epsilon(json_number_value(json_array_get(
                                           json_object_get(root, i < 2 ? "start" : "end"), i % 2)),
                                       EXPECTED[i], 5e-4);
}

static void test_plots(void) {
    static const char *const FILES[][2] = {
        {"a.svg", "<?xml"}, {"a.PDF", "%PDF"}, {"a.png", "\x89PNG"}};
    if (strstr(run(1, "study sine -o a.gif"), "need a build with cairo")) {
        g_test_skip("built without cairo");
        return;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autofree char *arguments = g_strconcat("study sine -o ", FILES[i][0], NULL);
        g_autofree char *content = NULL;
        gsize length = 0;
        run(0, arguments);
        g_assert_true(g_file_get_contents(scratch_path(FILES[i][0]), &content, &length, NULL));
        g_assert_true(g_str_has_prefix(content, FILES[i][1]));
        g_assert_cmpuint(length, >, 5000);
    }
    g_assert_nonnull(strstr(run(1, "study sine -o missing/a.svg"), "missing"));
}

static void test_usage(void) {
    g_assert_nonnull(strstr(run(2, "study cosine"), "sine, cylinder or cone"));
    g_assert_nonnull(strstr(run(2, "study"), "usage"));
    g_assert_nonnull(strstr(run(2, "study sine --method l2"), "takes no"));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/study/sine", test_sine);
    // These two take five times as long under sanitizers, where other tests cover their
    // projections.
    if (!SANITIZED) {
        g_test_add_func("/study/cylinder", test_cylinder);
        g_test_add_func("/study/cone", test_cone);
    }
    g_test_add_func("/study/plots", test_plots);
    g_test_add_func("/study/usage", test_usage);
    return g_test_run();
}
