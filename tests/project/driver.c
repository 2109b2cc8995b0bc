// The one driver, against the tensor sweep and against the paper's operators.
#include "core/project/driver.h"
#include "core/basis/legendre.h"
#include "core/project/spline-source.h"
#include "core/spline/field.h"
#include "core/spline/tspline.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/support.h"
#include "tests/support/tspline.h"

#include <math.h>
#include <string.h>

// So that the method alone decides.
static bool finds_no_flaw(const KwProblem *problem G_GNUC_UNUSED, KwWay way G_GNUC_UNUSED,
                          KwScore *score, GError **error G_GNUC_UNUSED) {
    *score = (KwScore){.flawless = true};
    return true;
}

static KwSpline *by_elements(const KwSpline *source, const KwSpace *target, KwMethod method) {
    const size_t count = kw_space_function_count(target);
    g_autofree bool *all = memset(g_new(bool, count), true, count);
    g_autoptr(KwSpline) averaged =
        kw_spline_take(target, source->dimension, g_new0(double, count * source->dimension), NULL);
    g_autoptr(KwSpline) best = kw_spline_gather(averaged, target, NULL);
    const KwProblem problem = {.source = kw_spline_source_new(source),
                               .method = method,
                               .values = {averaged, best},
                               .unknown = {all, all},
                               .judge = finds_no_flaw};
    KwWay way = KW_BY_OPERATOR;
    g_assert_true(kw_project(&problem, &way, NULL));
    kw_spline_source_free(problem.source);
    return kw_spline_ref(problem.values[way]);
}

static void sweep_agrees(GRand *rand) {
    const int directions = g_rand_int_range(rand, 1, 4);
    g_autoptr(KwSpline) source = random_spline(rand, directions, directions == 3 ? 2 : 4,
                                               WITH_PERIODIC | WITH_REPEATS | WITH_GAPS);
    g_autoptr(KwSpace) changed = random_change(rand, source->space);
    const KwMethod method = g_rand_boolean(rand) ? KW_METHOD_BEZIER : KW_METHOD_L2;
    g_autoptr(KwSpline) swept = project(source, changed, method, KW_BOUNDARY_FREE);
    g_autoptr(KwSpline) canonical = kw_spline_canonical(source);
    for (int d = 0; d < directions; d++)
        if (kw_knots_start(swept->space->knots[d]) != kw_knots_start(source->space->knots[d]))
            return; // only the sweep follows a periodic domain that has shifted
    g_autoptr(KwSpline) driven = by_elements(canonical, swept->space, method);
    for (int i = 0; i < kw_spline_point_count(swept) * swept->dimension; i++)
        check_at_most("difference",
                      fabs(driven->points[i] - swept->points[i]) /
                          fmax(1, kw_spline_magnitude(swept)),
                      1e-10);
}

// The driver has C, R and the weights in the Legendre basis; the library shows them in Bernstein's.
static void operators_agree(GRand *rand) {
    enum {
        ORDER = 4,
        TERMS = ORDER * ORDER
    };
    g_autoptr(KwSpace) tspline = random_tspline_space(rand, ORDER - 1, ORDER - 1, 4);
    g_autoptr(KwSpace) space =
        g_rand_boolean(rand) ? kw_space_ref(tspline) : kw_space_to_tensor(tspline, NULL);
    const int e = g_rand_int_range(rand, 0, space->elements);
    g_autoptr(KwLocal) local = kw_local_new(space, true);
    kw_local_load(local, e);
    double extraction[TERMS][TERMS];
    double reconstruction[TERMS][TERMS];
    double weights[TERMS];
    kw_space_extraction(space, e, extraction[0]);
    kw_space_reconstruction(space, e, reconstruction[0]);
    kw_space_averaging_weights(space, e, weights);

    KwSeries bernstein[ORDER];
    kw_legendre_of_bernstein(ORDER - 1, bernstein);
    for (int a = 0; a < TERMS; a++) {
        check_at_most("weight", fabs(local->weights[a] - weights[a]), 1e-14);
        const double growth = local->growths[a][0] * local->growths[a][1];
        for (int j = 0; j < TERMS; j++) {
            long double term = 0;
            long double value = 0;
            for (int k = 0; k < TERMS; k++) {
                term += extraction[a][k] * bernstein[k % ORDER].term[j % ORDER] *
                        bernstein[k / ORDER].term[j / ORDER];
                value += local->reconstruction[a * TERMS + k] *
                         bernstein[j % ORDER].term[k % ORDER] *
                         bernstein[j / ORDER].term[k / ORDER];
            }
            check_at_most("C", fabs((double)term - local->series[a * TERMS + j]), 1e-14);
            check_at_most("R / growth", fabs((double)value - reconstruction[j][a]) / growth, 1e-14);
        }
    }
}

// The shape loses nothing, so the operator serves it; a rough field on the same steps needs more.
static void test_method_per_field(gconstpointer kind) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwKnots) knots =
        knots_of(7, "0 0 0 0 0 0 0 0 .1 .15 .3 .32 .5 .6 .62 .8 .9 1 1 1 1 1 1 1 1", false);
    g_autoptr(KwKnots) line = knots_of(1, "0 0 1 1", false);
    g_autoptr(KwSpace) tensor = kw_space_new_tensor(2, (KwKnots *[]){knots, line}, NULL);
    g_autoptr(KwSpace) space = try_steps(tensor, kind, NULL);
    g_autoptr(KwSpline) field = random_points(rand, space, 0);
    g_autoptr(KwSpline) point =
        kw_spline_take(space, 1, g_new0(double, kw_space_function_count(space)), NULL);
    g_autoptr(KwSpline) source = kw_spline_with_field(point, "f", field);

    g_autoptr(KwSpace) target = try_steps(space, "merge u", NULL);
    KwProjectReport report;
    g_autoptr(KwSpline) result = kw_spline_project(source, target, NULL, &report, NULL, NULL);
    g_assert_cmpint(report.method, ==, KW_METHOD_BEZIER);
    g_autoptr(KwSpline) carried = kw_spline_of_field(result, 0);
    g_autoptr(KwSpline) averaged = project(field, target, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    g_assert_cmpfloat(measure(field, carried).rms, <, measure(field, averaged).rms / 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/driver/sweep", sweep_agrees, 150);
    add_property("/driver/operators", operators_agree, 20);
    g_test_add_data_func("/driver/field-of-tensor", "to-tensor", test_method_per_field);
    g_test_add_data_func("/driver/field-of-tspline", "to-tspline", test_method_per_field);
    return g_test_run();
}
