#include "core/base/number.h"

static void test_text(void) {
    g_assert_cmpstr(kw_number(0.1).text, ==, "0.1");
    g_assert_cmpstr(kw_number(0.1 + 0.2).text, ==, "0.30000000000000004");
    g_assert_cmpstr(kw_number_rounded(1.234e-5, 2).text, ==, "1.2e-5");
    g_assert_cmpstr(kw_number_rounded(1234.5, 2).text, ==, "1200");
    g_assert_cmpfloat(kw_number_simplest(0.2987, 0.002), ==, 0.3);
}

static void test_bounds_round_up(void) {
    g_assert_cmpstr(kw_number_rounded_up(1.21e-5, 2).text, ==, "1.3e-5");
    g_assert_cmpstr(kw_number_rounded_up(0.991, 2).text, ==, "1");
    g_assert_cmpstr(kw_number_rounded_up(0.25, 2).text, ==, "0.25");
}

static void test_parse(void) {
    double value = 0;
    g_assert_true(kw_number_parse("-1/4", &value) && value == -0.25);
    g_assert_true(kw_number_parse("+1.5D2", &value) && value == 150);
    static const char *const bad[] = {"", "1,5", "1/0", "1/2/3", "nan", "1e999", "0x10", "1 ", "e"};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(kw_number_parse(bad[i], &value));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/number/text", test_text);
    g_test_add_func("/number/bounds-round-up", test_bounds_round_up);
    g_test_add_func("/number/parse", test_parse);
    return g_test_run();
}
