// What kw_simplify() promises, on random splines.
#include "core/edit/simplify/seams.h"
#include "core/edit/simplify/simplify.h"
#include "tests/simplify/shapes.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"
#include "tests/support/tspline.h"

#include <math.h>

static KwSpline *simplified(const KwSpline *spline, KwSimplifyGoal goal, KwProjectOptions options) {
    KwSimplifyPatch patch = {.original = spline, .options = options};
    g_autoptr(GError) error = NULL;
    kw_simplify(&patch, 1, goal, NULL, NULL, &error);
    g_assert_no_error(error);
    return patch.result;
}

static KwSpline *within(const KwSpline *spline, double tolerance) {
    return simplified(spline, (KwSimplifyGoal){.tolerance = tolerance}, (KwProjectOptions){0});
}

// At the knots within rounding of `t`; the degree where there are none.
static int continuity_at(const KwKnots *knots, double t) {
    const double slack = kw_same_knot(kw_knots_start(knots), kw_knots_end(knots));
    int continuity = knots->degree;
    for (int i = 0; i <= knots->count + knots->degree; i++)
        continuity -= fabs(knots->values[i] - t) <= slack;
    return continuity;
}

static void check_smoothness(const KwKnots *given, const KwKnots *found) {
    g_assert_cmpint(found->degree, <=, given->degree);
    g_assert_true(found->periodic == given->periodic);
    g_assert_true(kw_knots_start(found) == kw_knots_start(given));
    g_assert_true(kw_knots_end(found) == kw_knots_end(given));
    for (int e = !found->periodic; e < found->elements; e++) {
        const double t = kw_knots_border(found, e);
        const int had = MIN(continuity_at(given, t), given->degree - 1);
        check_at_most("lost continuity", MIN(had, 2) - continuity_at(found, t), 0);
    }
}

static void check_corners(const KwSpline *given, const KwSpline *found, KwBoundary boundary) {
    const KwSpace *space = given->space;
    for (int corner = 0; corner < 1 << space->directions; corner++) {
        double at[KW_MAX_DIRECTIONS] = {0};
        for (int d = 0; d < space->directions; d++) {
            if (space->knots[d]->periodic || boundary == KW_BOUNDARY_FREE)
                return;
            at[d] = (corner >> d & 1 ? kw_knots_end : kw_knots_start)(space->knots[d]);
        }
        double points[2][3] = {{0}};
        kw_spline_evaluate(given, at, points[0]);
        kw_spline_evaluate(found, at, points[1]);
        for (int c = 0; c < 3; c++)
            check_at_most("corner", fabs(points[0][c] - points[1][c]), 1e-12);
    }
}

// Returns the result.
static KwSpline *check_promises(GRand *rand, const KwSpline *spline, bool tspline) {
    const KwSimplifyGoal goal = {.tolerance = pow(10, g_rand_double_range(rand, -4, 0)),
                                 .tspline = tspline};
    const KwProjectOptions options = {g_rand_int_range(rand, 0, 3), g_rand_int_range(rand, 0, 3)};
    note(" tolerance=%g method=%d boundary=%d", goal.tolerance, options.method, options.boundary);
    KwSpline *result = simplified(spline, goal, options);
    check_at_most("bound", measure(spline, result).bound / goal.tolerance, 1);
    check_at_most("reference", reference_distance(spline, result) / goal.tolerance, 1);
    g_assert_cmpint(kw_spline_point_count(result), <=, kw_spline_point_count(spline));
    check_corners(spline, result, options.boundary);
    for (int d = 0; !spline->space->tspline && d < spline->space->directions; d++)
        check_smoothness(spline->space->knots[d], result->space->knots[d]);
    if (result->space->tspline)
        assert_suitable(result->space);
    if (result != spline) {
        g_autoptr(KwSpline) projected =
            kw_simplify_project(spline, result->space, options, NULL, NULL, NULL);
        assert_identical(projected, result);
    }
    g_autoptr(KwSpline) again = simplified(spline, goal, options);
    assert_identical(result, again);
    return result;
}

static void hard_curves(GRand *rand) {
    g_autoptr(KwSpline) spline = random_spline(rand, 1, 12, WITH_ANYTHING);
    kw_spline_unref(check_promises(rand, spline, false));
}

static void hard_surfaces(GRand *rand) {
    g_autoptr(KwSpline) spline = random_spline(rand, 2, 3, WITH_ANYTHING);
    kw_spline_unref(check_promises(rand, spline, g_rand_boolean(rand)));
}

static KwSpline *random_wave(GRand *rand, int directions, int degree, const char *steps) {
    g_autoptr(KwSpline) coarse = random_spline(
        rand, directions, degree, WITH_PERIODIC | WITH_UNCLAMPED | WITH_REPEATS | WITH_OFFSET);
    g_autoptr(KwSpace) space = try_steps(coarse->space, steps, NULL);
    return wave_on(rand, space, g_rand_boolean(rand));
}

static void smooth_curves(GRand *rand) {
    g_autoptr(KwSpline) spline = random_wave(rand, 1, 7, "subdivide u; subdivide u");
    kw_spline_unref(check_promises(rand, spline, false));
}

static void smooth_surfaces(GRand *rand) {
    g_autoptr(KwSpline) spline = random_wave(rand, 2, 3, "subdivide all");
    const bool tspline = g_rand_boolean(rand);
    g_autoptr(KwSpline) result = check_promises(rand, spline, tspline);
    const bool periodic = spline->space->knots[0]->periodic || spline->space->knots[1]->periodic;
    g_assert_true((result->space->tspline != NULL) == (tspline && !periodic));
}

static void tspline_is_no_heavier(GRand *rand) {
    g_autoptr(KwSpace) space = uniform_space(2, g_rand_int_range(rand, 2, 5), 10);
    g_autoptr(KwSpline) spline = wave_on(rand, space, g_rand_boolean(rand));
    const KwSimplifyGoal goal = {.tolerance = pow(10, g_rand_double_range(rand, -3, -1)),
                                 .tspline = true};
    g_autoptr(KwSpline) tensor = within(spline, goal.tolerance);
    g_autoptr(KwSpline) local = simplified(spline, goal, (KwProjectOptions){0});
    check_at_most("extra points", kw_spline_point_count(local) - kw_spline_point_count(tensor), 0);
}

static void volumes(GRand *rand) {
    g_autoptr(KwSpline) spline = random_wave(rand, 3, 2, "subdivide u");
    kw_spline_unref(check_promises(rand, spline, false));
}

static void tsplines(GRand *rand) {
    g_autoptr(KwSpace) space =
        random_tspline_space(rand, g_rand_int_range(rand, 1, 4), g_rand_int_range(rand, 1, 4), 4);
    g_autoptr(KwSpline) spline = wave_on(rand, space, g_rand_boolean(rand));
    g_autoptr(KwSpline) result = check_promises(rand, spline, false);
    g_assert_nonnull(result->space->tspline);
}

// Creases, gaps and weights of the coarse curve included.
static void undoes_refinement(GRand *rand) {
    g_autoptr(KwSpline) coarse =
        random_spline(rand, 1, 5, WITH_REPEATS | WITH_GAPS | WITH_WEIGHTS | WITH_OFFSET);
    const char *steps =
        g_rand_boolean(rand) ? "elevate u; subdivide u" : "subdivide u; subdivide u";
    g_autoptr(KwSpline) fine = apply(coarse, steps, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) result = within(fine, 1e-9);
    check_at_most("extra points", kw_spline_point_count(result) - kw_spline_point_count(coarse), 0);
}

static void keeps_tangents(GRand *rand) {
    g_autoptr(KwSpace) space = uniform_space(1, g_rand_int_range(rand, 2, 6), 30);
    g_autoptr(KwSpline) spline = wave_on(rand, space, g_rand_boolean(rand));
    g_autoptr(KwSpline) result = simplified(spline, (KwSimplifyGoal){.tolerance = 1e-2},
                                            (KwProjectOptions){.boundary = KW_BOUNDARY_TANGENTS});
    g_assert_cmpint(kw_spline_point_count(result), <, 15);
    for (int end = 0; end < 2; end++) {
        double slopes[2][3];
        kw_spline_derivative(spline, (const double[]){end}, (const int[]){1}, slopes[0]);
        kw_spline_derivative(result, (const double[]){end}, (const int[]){1}, slopes[1]);
        for (int c = 0; c < 3; c++)
            check_at_most("tangent", fabs(slopes[0][c] - slopes[1][c]), 1e-10);
    }
}

// Of a curve with a small and a large kink, only the large one stays.
static void test_creases(void) {
    g_autoptr(KwKnots) knots = knots_of(1, "0 0 0.3 0.7 1 1", false);
    g_autoptr(KwSpace) space = kw_space_new_tensor(1, &knots, NULL);
    g_autoptr(KwSpline) polygon =
        kw_spline_new(space, 2, 4, (const double[]){0, 0, 0.3, 1e-6, 0.7, 0, 1, 1}, NULL, NULL);
    g_autoptr(KwSpline) fine =
        apply(polygon, "elevate u 2; subdivide u; subdivide u", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) result = within(fine, 1e-4);
    g_autoptr(KwKnots) expected = knots_of(1, "0 0 0.7 1 1", false);
    g_assert_true(kw_knots_equal(result->space->knots[0], expected));
}

// Knot removal alone cannot get back to knots that the source does not have.
static void test_moves_knots(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwKnots) knots = knots_of(3, "0 0 0 0 0.21 0.47 0.83 1 1 1 1", false);
    g_autoptr(KwSpace) space = kw_space_new_tensor(1, &knots, NULL);
    g_autoptr(KwSpline) coarse = random_points(rand, space, 0);
    g_autoptr(KwSpline) dense = apply(coarse, "rebuild u 3 64", KW_METHOD_L2, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) result = within(dense, 1e-4);
    g_assert_cmpint(kw_spline_point_count(result), ==, 7);
}

static void test_tspline_is_local(void) {
    g_autoptr(KwSpline) spline = bumps_on_diagonal(40);
    g_autoptr(KwSpline) tensor = within(spline, 1e-3);
    g_autoptr(KwSpline) local = simplified(
        spline, (KwSimplifyGoal){.tolerance = 1e-3, .tspline = true}, (KwProjectOptions){0});
    assert_suitable(local->space);
    g_assert_cmpfloat(measure(spline, local).bound, <=, 1e-3);
    g_assert_cmpint(4 * kw_spline_point_count(local), <, 3 * kw_spline_point_count(tensor));
}

static void test_refusals(void) {
    g_autoptr(KwSpline) spline = bumps_on_diagonal(8);
    KwSimplifyPatch patch = {.original = spline};
    g_autoptr(GError) error = NULL;
    const double bad[] = {0, -1, NAN, INFINITY};
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_assert_false(
            kw_simplify(&patch, 1, (KwSimplifyGoal){.tolerance = bad[i]}, NULL, NULL, &error));
        assert_refused(&error, "positive");
    }
    g_autoptr(KwSpline) same = within(spline, 1e-300);
    g_assert_true(same == spline);
    g_autoptr(KwSpline) least = within(spline, 1e300);
    g_assert_cmpint(kw_spline_point_count(least), ==, 4);
}

typedef struct {
    KwSimplifyProgress progress;
    GCancellable *cancellable;
} Watch;

static gpointer cancel_once_started(gpointer data) {
    Watch *watch = data;
    while (g_atomic_int_get(&watch->progress.done) == 0)
        g_thread_yield();
    g_cancellable_cancel(watch->cancellable);
    return NULL;
}

// The other thread may come too late, so only the second call is sure to be cancelled.
static void test_cancel(void) {
    g_autoptr(KwSpline) spline = bumps_on_diagonal(24);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Watch watch = {{0}, cancellable};
    GThread *thread = g_thread_new("cancel", cancel_once_started, &watch);
    KwSimplifyPatch patch = {.original = spline};
    const KwSimplifyGoal goal = {.tolerance = 1e-3, .tspline = true};
    if (kw_simplify(&patch, 1, goal, &watch.progress, cancellable, NULL))
        g_assert_cmpint(g_atomic_int_get(&watch.progress.done), ==, KW_SIMPLIFY_DONE);
    g_thread_join(thread);
    g_autoptr(GError) error = NULL;
    g_assert_false(kw_simplify(&patch, 1, goal, NULL, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    kw_simplify_clear(&patch, 1);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/simplify/hard-curves", hard_curves, 100);
    add_property("/simplify/hard-surfaces", hard_surfaces, 25);
    add_property("/simplify/smooth-curves", smooth_curves, 60);
    add_property("/simplify/smooth-surfaces", smooth_surfaces, 20);
    add_property("/simplify/tspline-is-no-heavier", tspline_is_no_heavier, 6);
    add_property("/simplify/volumes", volumes, 4);
    add_property("/simplify/tsplines", tsplines, 15);
    add_property("/simplify/undoes-refinement", undoes_refinement, 60);
    add_property("/simplify/keeps-tangents", keeps_tangents, 20);
    g_test_add_func("/simplify/creases", test_creases);
    g_test_add_func("/simplify/moves-knots", test_moves_knots);
    g_test_add_func("/simplify/tspline-is-local", test_tspline_is_local);
    g_test_add_func("/simplify/refusals", test_refusals);
    g_test_add_func("/simplify/cancel", test_cancel);
    return g_test_run();
}
