// Splines that are large enough to be cut into slabs, batches and shares.
#include "core/base/parallel.h"
#include "core/project/sweep/norm.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/support.h"

#include <math.h>

static KwKnots *many_knots(GRand *rand, int spans, bool periodic) {
    const int degree = g_rand_int_range(rand, 1, 5);
    g_autofree double *cycle = g_new0(double, spans);
    for (int i = 1; i < spans; i++)
        cycle[i] = (i + g_rand_double_range(rand, -0.3, 0.3)) / spans;
    g_autoptr(KwKnots) round = kw_knots_repeat(degree, cycle, spans, (const double[]){0, 1});
    return periodic ? kw_knots_ref(round) : kw_knots_clamp(round, true, true);
}

static KwSpline *large_spline(GRand *rand, int directions, bool periodic) {
    static const int SPANS[] = {5000, 70, 17};
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = many_knots(rand, SPANS[directions - 1] + g_rand_int_range(rand, 0, 5),
                              periodic && g_rand_boolean(rand));
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    return random_points(rand, space, directions < 3 && g_rand_boolean(rand) ? 1.2 : 0);
}

static KwSpline *after(const KwSpline *source, const char *step, KwMethod method) {
    note("%s", step);
    return apply(source, step, method, KW_BOUNDARY_KEEP);
}

static void check_same_bits(const KwSpline *source, const char *step) {
    kw_set_thread_count(1);
    g_autoptr(KwSpline) alone = after(source, step, KW_METHOD_AUTO);
    const KwDeviation first = measure(source, alone);
    kw_set_thread_count(5);
    g_autoptr(KwSpline) shared = after(source, step, KW_METHOD_AUTO);
    const KwDeviation second = measure(source, shared);
    assert_identical(alone, shared);
    check_at_most("difference",
                  fabs(first.rms - second.rms) + fabs(first.max - second.max) +
                      fabs(first.bound - second.bound),
                  0);
    g_assert_cmpmem(first.at, sizeof first.at, second.at, sizeof second.at);
}

static void same_bits(GRand *rand) {
    g_autoptr(KwSpline) source = large_spline(rand, g_rand_int_range(rand, 1, 4), true);
    check_same_bits(source, "merge all");
}

static void same_bits_on_a_mesh(GRand *rand) {
    g_autoptr(KwSpline) tensor = large_spline(rand, 2, false);
    g_autoptr(KwSpline) source =
        after(tensor, "subdivide all in 0.2 to 0.3 by 0.4 to 0.5", KW_METHOD_AUTO);
    check_same_bits(source, "merge all in 0.1 to 0.6 by 0.1 to 0.7");
}

static void there_and_back(GRand *rand) {
    const int directions = g_rand_int_range(rand, 1, 4);
    g_autoptr(KwSpline) source = large_spline(rand, directions, true);
    kw_set_thread_count(3);
    g_autoptr(KwSpline) fine = after(source, "subdivide all", KW_METHOD_AUTO);
    for (int i = 0; i < 300; i++) {
        const double at[] = {g_rand_double(rand), g_rand_double(rand), g_rand_double(rand)};
        double points[2][3] = {{0}};
        kw_spline_evaluate(source, at, points[0]);
        kw_spline_evaluate(fine, at, points[1]);
        for (int c = 0; c < 3; c++)
            check_at_most("refined", fabs(points[0][c] - points[1][c]), 1e-11);
    }
    const KwProjectOptions options = {.method = g_rand_int_range(rand, 0, 3)};
    g_autoptr(KwSpline) back = kw_spline_project(fine, source->space, &options, NULL, NULL, NULL);
    for (int i = 0; i < kw_spline_point_count(source) * source->dimension; i++)
        check_at_most("back", fabs(back->points[i] - source->points[i]), 1e-10);
}

static void check_norms(const KwSpline *source, const KwSpline *result) {
    KwNorm *norms[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < source->space->directions; d++)
        norms[d] = kw_norm_new(source->space->knots[d], result->space->knots[d]);
    const KwL2Estimate estimate =
        kw_norms_of_difference((const KwNorm *const *)norms, source, result);
    const KwDeviation measured = measure(source, result);
    const double rounding = 1e-12 * fmax(kw_spline_magnitude(source), kw_spline_magnitude(result));
    check_at_most("rms", (fabs(estimate.rms - measured.rms) - rounding) / (measured.rms + rounding),
                  1e-6);
    check_at_most("max / bound", measured.max / (estimate.bound + rounding), 1);
    for (int d = 0; d < source->space->directions; d++)
        kw_norm_free(norms[d]);
}

static void norms_agree(GRand *rand) {
    const int directions = g_rand_int_range(rand, 1, 4);
    g_autoptr(KwSpline) given = random_spline(
        rand, directions, directions == 3 ? 3 : 16 / directions, WITH_ANYTHING & ~WITH_WEIGHTS);
    g_autoptr(KwSpline) source = kw_spline_canonical(given);
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    g_autoptr(KwSpline) result = kw_spline_project(
        source, space, &(KwProjectOptions){.method = KW_METHOD_L2}, NULL, NULL, NULL);
    if (kw_norm_suits(source, space))
        check_norms(source, result);
}

static void large_norms_agree(GRand *rand) {
    g_autoptr(KwSpline) large = large_spline(rand, g_rand_int_range(rand, 2, 4), true);
    g_autoptr(KwSpline) source = random_points(rand, large->space, 0);
    g_autoptr(KwSpline) result = after(source, "merge all", KW_METHOD_BEZIER);
    check_norms(source, result);
}

// Cells on which nothing changed are passed over in runs, so a lone change must still be found.
static void one_point_moved(GRand *rand) {
    const int directions = g_rand_int_range(rand, 1, 4);
    g_autoptr(KwSpline) source = large_spline(rand, directions, true);
    const int index = g_rand_int_range(rand, 0, kw_spline_point_count(source));
    double point[3];
    const double weight = kw_spline_point(source, index, point);
    point[0] += 1;
    g_autoptr(KwSpline) moved = kw_spline_with_point(source, index, point, weight, NULL);
    g_autoptr(KwSpline) raised = after(moved, "elevate u", KW_METHOD_AUTO);
    const KwDeviation quick = measure(source, moved);
    const KwDeviation whole = measure(source, raised);
    g_assert_cmpfloat(quick.rms, >, 0);
    check_at_most("rms", fabs(quick.rms / whole.rms - 1), 1e-5);
    check_at_most("max", fabs(quick.max / whole.max - 1), 0.005);
}

// A fit that is cancelled stops at once, and what it leaves must not be handed out.
static void test_cancelled(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwSpline) source = large_spline(rand, 2, false);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    for (int i = 0; i < 6; i++) {
        g_autoptr(KwSpace) space =
            try_steps(source->space, i % 2 ? "merge all" : "to-tspline; merge all", NULL);
        GError *error = NULL;
        g_assert_null(kw_spline_project(source, space, &(KwProjectOptions){.method = i / 2}, NULL,
                                        cancellable, &error));
        assert_refused(&error, "cancelled");
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/threads/same-bits", same_bits, 6);
    add_property("/threads/same-bits-on-a-mesh", same_bits_on_a_mesh, 2);
    add_property("/threads/there-and-back", there_and_back, 10);
    add_property("/threads/norms-agree", norms_agree, 300);
    add_property("/threads/large-norms-agree", large_norms_agree, 4);
    add_property("/threads/one-point-moved", one_point_moved, 8);
    g_test_add_func("/threads/cancelled", test_cancelled);
    return g_test_run();
}
