// Typed formulas.
#include "core/edit/formula.h"
#include "tests/support/fields.h"

#include <locale.h>
#include <math.h>

static void test_values(void) {
    // Where such a locale is installed, it must change nothing.
    (void)setlocale(LC_ALL, "de_DE.UTF-8");
    g_autoptr(KwSpline) block = shape_of(KW_PRIMITIVE_BLOCK);
    g_autoptr(KwFormula) formula = kw_formula_new(
        "x + 0.5*y - z, u + 10*v + 100*w, pi - _pi + max(1,2)^2, x <= 1", NULL, NULL);
    const KwFunction function = kw_formula_function(formula);
    g_assert_cmpint(function.width, ==, 4);
    const double at[] = {0.25, 0.5, 1};
    double point[3];
    kw_spline_evaluate(block, at, point);
    g_autofree double *values =
        kw_function_sample(&function, block, &(KwLattice){{at, at + 1, at + 2}, {1, 1, 1}});
    const double expected[] = {point[0] + point[1] / 2 - point[2], 105.25, 4, 1};
    for (int c = 0; c < 4; c++)
        g_assert_cmpfloat_with_epsilon(values[c], expected[c], 1e-14);
    (void)setlocale(LC_ALL, "C");
}

static void test_faults(void) {
    static const struct {
        const char *text, *words;
        int position;
    } FAULTS[] = {
        {"x + foo", "“foo” is not a variable", 4},
        {"sin(x", "bracket is missing", 5},
        {"x +", "ends too early", 3},
        {"2 x", "\n  2 x\n    ^", 2},
        {"0,5*x", "decimal point", 1},
        {"z = x", "only the right side", 2},
        {"2*π", "plain ASCII", 2},
        {"5*\x80", "\n  5*\uFFFD\n", 2},
        {"", "empty", 0},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++) {
        g_autoptr(GError) error = NULL;
        int position = -1;
        g_assert_null(kw_formula_new(FAULTS[i].text, &position, &error));
        assert_refused(&error, FAULTS[i].words);
        g_assert_cmpint(position, ==, FAULTS[i].position);
    }
}

static void test_not_finite(void) {
    g_autoptr(KwSpline) line = unit_grid(1, 2, 2);
    g_autoptr(GError) error = NULL;
    g_autoptr(KwFormula) formula = kw_formula_new("sqrt(0.74 - x)", NULL, NULL);
    const KwFunction function = kw_formula_function(formula);
    g_assert_null(kw_function_project(&function, line, NULL, NULL, NULL, &error));
    assert_refused(&error, "not a number at u = 0.75 (x = 0.75, y = 0, z = 0)");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/formula/values", test_values);
    g_test_add_func("/formula/faults", test_faults);
    g_test_add_func("/formula/not-finite", test_not_finite);
    return g_test_run();
}
