// The quick conversions give what the C library gives, to the character and to the bit.
#include "core/base/digits.h"
#include "core/base/number.h"

#include <float.h>
#include <math.h>

static void check_reading(const char *text) {
    double value = NAN;
    const double expected = g_ascii_strtod(text, NULL);
    const char *end = kw_digits_read(text, &value);
    g_assert_true(end == (isfinite(expected) ? text + strlen(text) : NULL));
    if (end && (value != expected || signbit(value) != signbit(expected)))
        g_error("%s was read as %a, and is %a", text, value, expected);
}

static void check_writing(double value, int digits) {
    g_autoptr(GString) text = g_string_new(NULL);
    kw_digits_append(text, value);
    g_assert_cmpstr(text->str, ==, kw_number(value).text);
    check_reading(text->str);
    g_autofree char *expected = g_strdup_printf("%.*g", digits, value);
    kw_digits_append_rounded(g_string_truncate(text, 0), value, digits);
    g_assert_cmpstr(text->str, ==, expected);
    check_reading(text->str);
}

static void check_around(double value) {
    for (int digits = 1; digits <= 17; digits++) {
        check_writing(value, digits);
        check_writing(-nextafter(value, 0), digits);
        check_writing(nextafter(value, DBL_MAX), digits);
    }
}

static void test_edges(void) {
    for (int power = -60; power <= 70; power++) {
        check_around(ldexp(1, power));
        check_around(ldexp(25, power));
        check_around(pow(10, power));
        check_around(9.5 * pow(10, power));
    }
    check_around(0);
    check_around(DBL_MAX);
}

static void test_random_values(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (int i = 0; i < (g_test_slow() ? 3000000 : 20000); i++) {
        // Few bits make ties in decimal.
        const double bits = ldexp(1, i % 2 ? DBL_MANT_DIG : g_rand_int_range(rand, 1, 40));
        const double value =
            ldexp(round(g_rand_double(rand) * bits) / bits, g_rand_int_range(rand, -40, 56));
        check_writing(value, g_rand_int_range(rand, 1, 18));

        g_autofree char *tie = g_strdup_printf("%.*Le", g_rand_int_range(rand, 0, 24),
                                               (value + (long double)nextafter(value, 1)) / 2);
        check_reading(tie);
        check_writing(g_ascii_strtod(tie, NULL), 12);
    }
}

static void test_spellings(void) {
    static const char *const good[] = {"-0",
                                       "0e999999999999999999999",
                                       "1E+2",
                                       "1e-400",
                                       "1e400",
                                       "9007199254740993",
                                       "4503599627370496.5",
                                       "4503599627370497.5",
                                       "18446744073709551609",
                                       "18446744073709551616",
                                       "0.000000000000000000000000001"};
    for (size_t i = 0; i < G_N_ELEMENTS(good); i++)
        check_reading(good[i]);
    static const char *const bad[] = {"", "-", "+1", ".5", "1.", "1.e3", "01", "1e", "1e+", "nan"};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_null(kw_digits_read(bad[i], &(double){0}));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/digits/edges", test_edges);
    g_test_add_func("/digits/random-values", test_random_values);
    g_test_add_func("/digits/spellings", test_spellings);
    return g_test_run();
}
