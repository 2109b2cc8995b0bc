#include "core/spline/primitives.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"

#include <math.h>

// How far the spline can move between two neighbouring representable parameters.
static double resolution(const KwSpline *spline, const double *at) {
    double largest = 0;
    for (int d = 0; d < spline->space->directions; d++) {
        int orders[KW_MAX_DIRECTIONS] = {0};
        double slope[3] = {0};
        orders[d] = 1;
        kw_spline_derivative(spline, at, orders, slope);
        largest += hypot(hypot(slope[0], slope[1]), slope[2]) * 2 * DBL_EPSILON * fabs(at[d]);
    }
    return largest;
}

static void check_bound(const KwSpline *source, const KwSpline *result) {
    const KwDeviation found = measure(source, result);
    const double rounding = 1e-13 * fmax(kw_spline_magnitude(source), kw_spline_magnitude(result));
    const long double at[3] = {found.at[0], found.at[1], found.at[2]};
    check_at_most("sample / bound", reference_distance(source, result) / (found.bound + rounding),
                  1);
    check_at_most("bound / max", found.bound / (found.max + rounding), 1.01);
    check_at_most("rms / bound", found.rms / (found.bound + rounding), 1);
    check_at_most("miss at the worst point / max",
                  (fabs(reference_distance_at(source, result, at) - found.max) -
                   resolution(source, found.at) - resolution(result, found.at)) /
                      (found.max + 1e6 * rounding),
                  1e-6);
}

static void bound(GRand *rand) {
    g_autoptr(KwSpline) source = random_object(rand, WITH_ANYTHING);
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    const KwProjectOptions options = {g_rand_int_range(rand, 0, 3), g_rand_int_range(rand, 0, 2)};
    GError *error = NULL;
    g_autoptr(KwSpline) result = kw_spline_project(source, space, &options, NULL, NULL, &error);
    if (result) {
        check_bound(source, result);
        return;
    }
    // At high degree the paper's operator can exceed any range. The other methods must not.
    g_assert_cmpint(options.method, ==, KW_METHOD_BEZIER);
    assert_refused(&error, "out of range");
}

static void unrelated_splines(GRand *rand) {
    const int directions = g_rand_int_range(rand, 1, 3);
    const Features features = WITH_ANYTHING & ~(WITH_OFFSET | WITH_TWINS);
    g_autoptr(KwSpline) a = random_spline(rand, directions, directions == 1 ? 30 : 4, features);
    g_autoptr(KwSpline) b = random_spline(rand, directions, directions == 1 ? 30 : 4, features);
    check_bound(a, b);
}

static void rms(GRand *rand) {
    const int directions = g_rand_int_range(rand, 0, 8) ? 1 : 2;
    const Features features = WITH_ANYTHING & ~WITH_OFFSET;
    g_autoptr(KwSpline) a = random_spline(rand, directions, directions == 1 ? 20 : 2, features);
    g_autoptr(KwSpline) b = random_spline(rand, directions, directions == 1 ? 20 : 2, features);
    const bool rational = a->weights || b->weights;
    const int order = directions == 1 ? 100 : 3 + 29 * rational;
    check_at_most(rational ? "relative error, rational" : "relative error",
                  fabs(measure(a, b).rms / reference_rms(a, b, order) - 1),
                  rational ? 1e-5 : 1e-12);
}

static void test_concentric_spheres(void) {
    g_autoptr(KwSpline) a = kw_primitive_new(KW_PRIMITIVE_SPHERE, (double[]){5, 6, 7}, 1);
    g_autoptr(KwSpline) b = kw_primitive_new(KW_PRIMITIVE_SPHERE, (double[]){5, 6, 7}, 1.25);
    const KwDeviation found = measure(a, b);
    g_assert_cmpfloat_with_epsilon(found.max, 0.25, 1e-13);
    g_assert_cmpfloat_with_epsilon(found.rms, 0.25, 1e-7);
    g_assert_cmpfloat_with_epsilon(found.bound, 0.25125, 0.00125);
    g_assert_false(found.exact);
}

static void test_refusals(void) {
    g_autoptr(KwSpline) curve = load_spline("small-weights.kw", 0);
    g_autoptr(KwSpline) longer = load_spline("unclamped.kw", 0);
    g_autoptr(KwSpline) surface = load_spline("two-patches.kw", 0);
    GError *error = NULL;
    KwDeviation found;
    g_assert_false(kw_spline_measure(curve, surface, &found, NULL, &error));
    assert_refused(&error, "one is a curve and the other a surface");
    g_assert_false(kw_spline_measure(curve, longer, &found, NULL, &error));
    assert_refused(&error, "the domains differ in u: 0 to 1, and 3 to 8");
    g_assert_null(kw_spline_project(curve, longer->space, NULL, NULL, NULL, &error));
    assert_refused(&error, "the domains differ");

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_assert_false(kw_spline_measure(curve, curve, &found, cancellable, &error));
    assert_refused(&error, "cancelled");
    g_assert_null(kw_spline_project(curve, curve->space, NULL, NULL, cancellable, &error));
    assert_refused(&error, "cancelled");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/measure/bound", bound, 300);
    add_property("/measure/unrelated-splines", unrelated_splines, 100);
    add_property("/measure/rms", rms, 40);
    g_test_add_func("/measure/concentric-spheres", test_concentric_spheres);
    g_test_add_func("/measure/refusals", test_refusals);
    return g_test_run();
}
