// Curves through point lists.
#include "core/edit/fit/fit.h"
#include "core/base/vector.h"
#include "core/spline/sample.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

// To a fine polygon on the curve.
static double distance_to(const double *polygon, int count, const double *point) {
    double least = INFINITY;
    for (const double *a = polygon; a < polygon + 3 * (count - 1); a += 3) {
        const double side[] = {a[3] - a[0], a[4] - a[1], a[5] - a[2]};
        double gap[] = {point[0] - a[0], point[1] - a[1], point[2] - a[2]};
        const double share = CLAMP(kw_dot(gap, side, 3) / kw_dot(side, side, 3), 0, 1);
        for (int c = 0; c < 3; c++)
            gap[c] -= share * side[c];
        least = fmin(least, kw_dot(gap, gap, 3));
    }
    return sqrt(least);
}

static void meets_tolerance(GRand *rand) {
    enum {
        MOST = 40,
        FINE = 2000
    };
    const int count = g_rand_int_range(rand, 2, MOST);
    const double noise = g_rand_boolean(rand) ? 0.02 : 0;
    double points[3 * MOST];
    double t = 0;
    for (int i = 0; i < 3 * count; i++) {
        t += i % 3 == 0 && (i < 6 || g_rand_int_range(rand, 0, 8))
                 ? g_rand_double_range(rand, 0.05, 0.3)
                 : 0;
        points[i] = (double[]){cos(t), sin(t), t / 5}[i % 3] + noise * g_rand_double(rand);
    }
    const KwFitOptions options = {pow(10, g_rand_double_range(rand, -3, -1)),
                                  g_rand_int_range(rand, 2, 6), g_rand_int_range(rand, 0, 3)};
    KwFitReport report;
    g_autoptr(KwSpline) curve = kw_curve_fit(points, 3, count, &options, &report, NULL, NULL);
    check_at_most("reported / tolerance", report.max / options.tolerance, 1);
    g_assert_cmpmem(curve->points, 3 * sizeof(double), points, 3 * sizeof(double));
    g_assert_cmpmem(curve->points + 3 * (kw_spline_point_count(curve) - 1), 3 * sizeof(double),
                    points + 3 * (count - 1), 3 * sizeof(double));

    double at[FINE];
    for (int i = 0; i < FINE; i++)
        at[i] = i / (FINE - 1.0);
    g_autofree double *polygon =
        kw_spline_sample(curve, &(KwLattice){{at}, {FINE, 1, 1}}, KW_SAMPLE_POINTS);
    for (int i = 0; i < count; i++)
        check_at_most("beyond the report", distance_to(polygon, FINE, points + 3 * i) - report.max,
                      1e-4); // the sag of the polygon
}

static void test_economy(void) {
    double points[2 * 200];
    for (int i = 0; i < 2 * 200; i++)
        points[i] = (i % 2 ? sin : cos)((i - i % 2) * G_PI / 400);
    KwFitReport report;
    g_autoptr(KwSpline) arc =
        kw_curve_fit(points, 2, 200, &(KwFitOptions){.tolerance = 1e-4}, &report, NULL, NULL);
    g_assert_cmpint(kw_spline_point_count(arc), <=, 11);

    g_autoptr(GError) error = NULL;
    g_assert_null(
        kw_curve_fit(points, 2, 20, &(KwFitOptions){.tolerance = 1e-30}, &report, NULL, &error));
    assert_refused(&error, "below the rounding error");
    g_assert_null(kw_curve_fit((double[]){1, 2, 1, 2}, 2, 2, &(KwFitOptions){.tolerance = 1},
                               &report, NULL, &error));
    assert_refused(&error, "two different points");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/fit/tolerance", meets_tolerance, 25);
    g_test_add_func("/fit/economy", test_economy);
    return g_test_run();
}
