// Typed formulas.
#include "core/edit/fields/formula.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"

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
        kw_function_sample(&function, block, &(KwLattice){{at, at + 1, at + 2}, {1, 1, 1}}, NULL);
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
        {"sin(\"x\")", "text in quotes", 4},
        {"x ? 2", "lacks its “:”", 5},
        {"x%2", "“%” cannot be used here", 1},
        {"1e999", "too large", 0},
        {"x\n+1", "\n  x +1\n", 1},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(FAULTS); i++) {
        g_autoptr(GError) error = NULL;
        int position = -1;
        g_assert_null(kw_formula_new(FAULTS[i].text, &position, &error));
        assert_refused(&error, FAULTS[i].words);
        g_assert_cmpint(position, ==, FAULTS[i].position);
    }
}

static char *repeated(const char *head, const char *part, int times, const char *tail) {
    GString *text = g_string_new(head);
    for (int i = 0; i < times; i++)
        g_string_append(text, part);
    return g_string_free(g_string_append(text, tail), false);
}

// Either a formula that can be evaluated, or a short refusal. Returns the place of the fault or -1.
static int check_survives(const char *text, const char *words) {
    g_autoptr(GError) error = NULL;
    int position = -1;
    g_autoptr(KwFormula) formula = kw_formula_new(text, &position, &error);
    if (formula) {
        g_autoptr(KwSpline) line = unit_grid(1, 1, 1);
        const KwFunction function = kw_formula_function(formula);
        g_assert_cmpint(function.width, >, 0);
        g_free(
            kw_function_sample(&function, line, &(KwLattice){{(const double[]){0.5}}, {1}}, NULL));
        return -1;
    }
    g_assert_true(g_utf8_validate(error->message, -1, NULL));
    g_assert_cmpint(g_utf8_strlen(error->message, -1), <, 300);
    assert_contains(error->message, words);
    return position;
}

static void test_long(void) {
    static const struct {
        const char *head, *part, *tail, *words;
        int times, position;
    } CASES[] = {
        {"x", "+1", "", "", 9000, -1},
        {"max(x", ",1", ")", "", 9000, -1},
        {"0.", "3", "", "", 9000, -1},
        {"", "x?1:", "2", "", 4000, -1},
        {"x", "+1", "", "at most 19999 characters", 20000, 19999},
        {"x", "+1", "+$", "\n  …1+1", 3000, 6002},
        {"1+", "a", "", "aaa…” is not a variable", 5000, 2},
        {"1+", "9", "", "too large", 5000, 2},
        {"x", ",1", "", "at most 100 components", 5000, 199},
        {"", "(", "x", "bracket is missing", 9000, 9001},
        {"\"", "a", "\"", "quotes", 5000, 0},
        {"x+", "\xff", "", "plain ASCII", 5000, 2},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *text =
            repeated(CASES[i].head, CASES[i].part, CASES[i].times, CASES[i].tail);
        g_assert_cmpint(check_survives(text, CASES[i].words), ==, CASES[i].position);
    }
    g_autofree char *opened = repeated("", "sin(", 3000, "x");
    g_autofree char *nested = repeated(opened, ")", 3000, "");
    g_assert_cmpint(check_survives(nested, ""), ==, -1);
    g_autofree char *text = file_text(data_path("faults/long-formula.txt"));
    g_assert_cmpint(check_survives(g_strchomp(text), "at character 2"), ==, 1);
}

static void any_text(GRand *rand) {
    static const char *const TOKENS[] = {"x",  "1", "2.5", "(",    ")",    ",",    "?",   ":",
                                         "+",  "-", "*",   "^",    "<",    "==",   "&&",  " ",
                                         "pi", "e", "%",   "sin(", "max(", "pow(", "sum", "<="};
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = g_rand_int_range(rand, 1, 12); i > 0; i--)
        g_string_append(text, TOKENS[g_rand_int_range(rand, 0, G_N_ELEMENTS(TOKENS))]);
    note(" %s", text->str);
    check_at_most("place", check_survives(text->str, "the formula is wrong") - (int)text->len, 0);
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
    g_test_add_func("/formula/long", test_long);
    add_property("/formula/any-text", any_text, 2000);
    g_test_add_func("/formula/not-finite", test_not_finite);
    return g_test_run();
}
