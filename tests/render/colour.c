#include "render/colour.h"

#include <glib.h>
#include <math.h>

enum {
    STEPS = 32
};

static double linear(double channel) {
    return channel <= 0.04045 ? channel / 12.92 : pow((channel + 0.055) / 1.055, 2.4);
}

// CIE L*, which is independent of the OKLab that the ramps are made in.
static double lightness(KwColour colour) {
    return 116 * cbrt(0.2126 * linear(colour.red) + 0.7152 * linear(colour.green) +
                      0.0722 * linear(colour.blue)) -
           16;
}

static void assert_darkens_evenly(KwErrorKind kind, double end) {
    const double mean =
        (lightness(kw_colour_of_error(kind, 0)) - lightness(kw_colour_of_error(kind, end))) / STEPS;
    g_assert_cmpfloat(mean * STEPS, >, 50);
    for (int i = 0; i < STEPS; i++)
        g_assert_cmpfloat_with_epsilon(
            lightness(kw_colour_of_error(kind, end * i / STEPS)) -
                lightness(kw_colour_of_error(kind, end * (i + 1) / STEPS)),
            mean, 0.25 * mean);
}

static void test_ramps(void) {
    assert_darkens_evenly(KW_ERROR_DISTANCE, 1);
    assert_darkens_evenly(KW_ERROR_NORMAL, 1);
    assert_darkens_evenly(KW_ERROR_NORMAL, -1);
    g_assert_cmpfloat(lightness(kw_colour_of_error(KW_ERROR_DISTANCE, 7)), ==,
                      lightness(kw_colour_of_error(KW_ERROR_DISTANCE, 1)));
}

// Blue against orange survives the common kinds of colour blindness.
static void test_sign(void) {
    const KwColour below = kw_colour_of_error(KW_ERROR_NORMAL, -0.6);
    const KwColour above = kw_colour_of_error(KW_ERROR_NORMAL, 0.6);
    g_assert_cmpfloat(below.blue - below.red, >, 0.3);
    g_assert_cmpfloat(above.red - above.blue, >, 0.3);
}

static void test_functions(void) {
    for (int i = 0; i < 20; i++)
        g_assert_cmpfloat(
            fabs(lightness(kw_colour_of_function(i)) - lightness(kw_colour_of_function(i + 1))), >,
            5);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/colour/ramps", test_ramps);
    g_test_add_func("/colour/sign", test_sign);
    g_test_add_func("/colour/functions", test_functions);
    return g_test_run();
}
