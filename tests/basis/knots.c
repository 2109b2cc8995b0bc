#include "core/basis/canonical.h"
#include "tests/support/support.h"

#include <math.h>

static void test_refusals(void) {
    static const struct {
        int degree, length;
        double values[6];
        bool periodic;
        const char *words;
    } cases[] = {
        {0, 2, {0, 1}, false, "degree 0 is not supported"},
        {41, 2, {0, 1}, false, "from 1 to 40"},
        {2, 5, {0, 0, 0, 1, 1}, false, "needs at least 6 knots"},
        {1, 5, {0, 0, 2, 1, 1}, false, "not sorted: knot 3 is 1, after 2"},
        {1, 4, {0, 0, NAN, 1}, false, "not a finite number"},
        {1, 4, {0, 0, 1, INFINITY}, false, "not a finite number"},
        {1, 4, {0, 1, 1, 2}, false, "the domain is empty"},
        {1, 5, {-1, 0, 1, 2, 4}, true, "is not one period"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(kw_knots_new(cases[i].degree, cases[i].values, cases[i].length,
                                   cases[i].periodic, &error));
        assert_refused(&error, cases[i].words);
    }
}

static void test_canonical(void) {
    static const struct {
        int degree;
        bool periodic;
        const char *given, *canonical;
    } cases[] = {
        {2, false, "0 0 0 0.3 0.30000000000000004 1 1 1", "0 0 0 0.3 0.3 1 1 1"},
        {2, false, "0 0 0 0.3 0.3000000001 1 1 1", "0 0 0 0.3 0.3000000001 1 1 1"},
        {2, false, "0 0 0 0.5 1 1.0000000000000002 1.0000000000000002", "0 0 0 0.5 1 1 1"},
        {1, false, "0 0 0 1 1 1 2 2 2", "0 0 1 1 2 2"},
        {2, true, "-1 0 0 1 2 2 3 4", "-2 -1 0 0 1 2 2 3"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const bool periodic = cases[i].periodic;
        g_autoptr(KwKnots) given = knots_of(cases[i].degree, cases[i].given, periodic);
        g_autoptr(KwKnots) expected = knots_of(cases[i].degree, cases[i].canonical, periodic);
        g_autoptr(KwKnots) canonical = kw_knots_canonical(given, NULL);
        g_assert_true(kw_knots_equal(canonical, expected));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/knots/refusals", test_refusals);
    g_test_add_func("/knots/canonical", test_canonical);
    return g_test_run();
}
