#include "core/base/length.h"
#include "tests/support/support.h"

static void test_conversions(void) {
    static const struct {
        const char *text, *units;
        double value;
    } CASES[] = {
        {"0.02", "in", 0.02},       {"0.02", NULL, 0.02},       {"0.02mm", "mm", 0.02},
        {"0.0254mm", "in", 1e-3},   {"0.001 in", "mm", 0.0254}, {"1/64in", "in", 0.015625},
        {"1/2\"", "mm", 12.7},      {"-5um", "mm", -0.005},     {"5 µm", "m", 5e-6},
        {"1e-3m", "mm", 1},         {"2dm", "cm", 20},          {"1D-2 cm", "mm", 0.1},
        {" 3 Inches ", "ft", 0.25},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        double value = 0;
        g_assert_true(kw_length_parse_in(CASES[i].text, CASES[i].units, &value, NULL));
        g_assert_cmpfloat(value, ==, CASES[i].value);
    }
    g_assert_cmpstr(kw_length_text(kw_number(0.5), "in").text, ==, "0.5 in");
    g_assert_cmpstr(kw_length_text(kw_number(0.5), NULL).text, ==, "0.5");
}

static void test_refusals(void) {
    static const char *const FAULTS[][3] = {
        {"0,5mm", "mm", "decimal point"}, {"mm", "mm", "not a length"},
        {"", "mm", "not a length"},       {"1 1/2in", "in", "not a length"},
        {"2 cubits", "mm", "not a unit"}, {"1mm", NULL, "states no unit"},
        {"1mm", "cubits", "“cubits”"},    {"1e308km", "mm", "out of range"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(kw_length_parse_in(FAULTS[i][0], FAULTS[i][1], &(double){0}, &error));
        assert_refused(&error, FAULTS[i][2]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/length/conversions", test_conversions);
    g_test_add_func("/length/refusals", test_refusals);
    return g_test_run();
}
