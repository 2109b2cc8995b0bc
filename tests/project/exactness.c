// What loses nothing changes nothing.
#include "core/spline/primitives.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"

static KwProjectOptions random_options(GRand *rand) {
    const KwProjectOptions options = {g_rand_int_range(rand, 0, 3), g_rand_int_range(rand, 0, 2)};
    note(" %s %s", kw_method_name(options.method), kw_boundary_name(options.boundary));
    return options;
}

static void check_refinement(GRand *rand, const KwSpline *source) {
    g_autoptr(KwSpace) space = random_refinement(rand, source->space);
    const KwProjectOptions options = random_options(rand);
    KwProjectReport report = {0};
    g_autoptr(KwSpline) fine = kw_spline_project(source, space, &options, &report, NULL, NULL);
    check_at_most("not nested", !report.nested, 0);
    assert_same_shape(source, fine);
    check_at_most("not measured as exact", !measure(source, fine).exact, 0);
}

static void refinement(GRand *rand) {
    g_autoptr(KwSpline) source = random_object(rand, WITH_ANYTHING);
    check_refinement(rand, source);
}

static void refinement_of_high_surfaces(GRand *rand) {
    g_autoptr(KwSpline) source = random_spline(rand, 2, 30, WITH_ANYTHING);
    g_autoptr(KwSpace) space = random_refinement(rand, source->space);
    g_autoptr(KwSpline) fine = project(source, space, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    assert_same_shape(source, fine);
}

static void check_undone(GRand *rand, const KwSpline *source) {
    g_autoptr(KwSpace) space = random_refinement(rand, source->space);
    KwProjectOptions options = random_options(rand);
    // The tangent of a very short end span has few digits, and holding it holds their rounding.
    bool roomy = true;
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        const double least = (kw_knots_end(knots) - kw_knots_start(knots)) / 100;
        roomy &= source->space->knots[d]->degree > 2 &&
                 kw_knots_border(knots, 1) - kw_knots_start(knots) > least &&
                 kw_knots_end(knots) - kw_knots_border(knots, knots->elements - 1) > least;
    }
    if (roomy && g_rand_int_range(rand, 0, 3) == 0) {
        options.boundary = KW_BOUNDARY_TANGENTS;
        note(" (tangents instead)");
    }
    g_autoptr(KwSpline) fine = project(source, space, options.method, options.boundary);
    g_autoptr(KwSpline) back = project(fine, source->space, options.method, options.boundary);
    const KwDeviation deviation = measure(fine, back);
    check_at_most("inexact max", deviation.exact ? 0 : deviation.max, 0);
    assert_same_shape(source, back);
}

static void refinement_undone(GRand *rand) {
    g_autoptr(KwSpline) source = random_object(rand, WITH_ANYTHING);
    check_undone(rand, source);
}

// The weights along a pole do not show in the pole's own error, but shape the surface beside it.
static void poles_undone(GRand *rand) {
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, (double[3]){0}, 1);
    g_autofree char *steps =
        g_strdup_printf("rebuild u %d 8; elevate v", g_rand_int_range(rand, 3, 20));
    note(" '%s'", steps);
    g_autoptr(KwSpline) source = apply(sphere, steps, KW_METHOD_L2, KW_BOUNDARY_KEEP);
    check_undone(rand, source);
}

// A small part of a large assembly: the last bits of its coordinates are more than 1e-12 of it.
static void far_from_the_origin(GRand *rand) {
    g_autoptr(KwSpline) source = random_object(rand, WITH_ANYTHING);
    for (int i = 0; i < 3 * kw_spline_point_count(source); i++)
        source->points[i] += 1e6;
    g_autoptr(KwSpace) space = random_refinement(rand, source->space);
    const KwProjectOptions options = random_options(rand);
    g_autoptr(KwSpline) fine = project(source, space, options.method, options.boundary);
    g_autoptr(KwSpline) back = project(fine, source->space, options.method, options.boundary);
    check_at_most("refinement not exact", !measure(source, fine).exact, 0);
    check_at_most("coarsening not exact", !measure(fine, back).exact, 0);
    check_at_most("movement / coordinates", reference_distance(source, back) / 1e6,
                  16 * DBL_EPSILON);
}

static void uneven_weights(GRand *rand) {
    g_autoptr(KwSpline) shape = random_object(rand, WITH_ANYTHING & ~WITH_WEIGHTS);
    g_autoptr(KwSpline) source = random_points(rand, shape->space, 30);
    check_undone(rand, source);
}

static void idempotence(GRand *rand) {
    g_autoptr(KwSpline) source = random_object(rand, WITH_ANYTHING);
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    const KwBoundary boundary = g_rand_int_range(rand, 0, 2);
    g_autoptr(KwSpline) once = project(source, space, KW_METHOD_AUTO, boundary);
    g_autoptr(KwSpline) twice = project(once, once->space, KW_METHOD_AUTO, boundary);
    assert_identical(once, twice);
    check_refinement(rand, once);
}

// Decimal knots, whose images a period away are rounded.
static void periodic_decimals(GRand *rand) {
    const int p = g_rand_int_range(rand, 1, 12);
    const int spans = g_rand_int_range(rand, 2, 12);
    const double start = g_rand_int_range(rand, -9, 9) / 10.0;
    const double step = g_rand_int_range(rand, 1, 9) / 7.0;
    double values[40];
    for (int i = 0; i <= spans + 2 * p; i++)
        values[i] = start + (i - p) * step;
    note(" p=%d spans=%d", p, spans);
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){kw_knots_new(p, values, spans + 2 * p + 1, true, NULL)});
    g_autoptr(KwSpline) source = random_points(rand, space, 0);
    check_refinement(rand, source);
    g_autoptr(KwSpace) changed = random_change(rand, space);
    g_autoptr(KwSpline) result = project(source, changed, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    check_refinement(rand, result);
}

// Functions with the same knots before and after keep their control points, unless they meet the
// changed span.
static void unreached_points(GRand *rand) {
    const int p = g_rand_int_range(rand, 1, 31);
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(p, 128), kw_knots_uniform(2, 1)});
    g_autoptr(KwSpline) source = random_points(rand, space, g_rand_boolean(rand) ? 5 : 0);
    const char *steps[] = {"insert u 0.501", "remove u 0.5", "move u 0.5 0.503"};
    g_autoptr(KwSpline) result = apply(source, steps[g_rand_int_range(rand, 0, 3)],
                                       g_rand_int_range(rand, 0, 2), g_rand_int_range(rand, 0, 3));
    int changed = 0;
    for (int i = 0; i < 62 * 6; i++) {
        const int row = i / 62 / 2;
        const int inset = i % 62;
        const bool late = i / 62 % 2;
        double points[2][4];
        for (int s = 0; s < 2; s++) {
            const KwSpline *spline = s ? result : source;
            const int size = spline->space->size[0];
            points[s][3] =
                kw_spline_point(spline, row * size + (late ? size - 1 - inset : inset), points[s]);
        }
        for (int c = 0; c < 4; c++)
            changed += points[0][c] != points[1][c];
    }
    check_at_most("changed numbers", changed, 0);
}

static void test_steps_undone(void) {
    static const char *const files[] = {"quintic.kw",   "degree-15.kw",    "close-knots.kw",
                                        "unclamped.kw", "half-clamped.kw", "periodic.kw",
                                        "broken.kw",    "small-weights.kw"};
    static const char *const pairs[][2] = {{"elevate all 15", "reduce all 15"},
                                           {"subdivide all", "merge all"}};
    for (size_t i = 0; i < G_N_ELEMENTS(files) * 6; i++) {
        g_autoptr(KwSpline) source = load_spline(files[i / 6], 0);
        g_autoptr(KwSpline) fine = apply(source, pairs[i % 2][0], i % 3, KW_BOUNDARY_KEEP);
        g_autoptr(KwSpline) back = apply(fine, pairs[i % 2][1], i % 3, KW_BOUNDARY_KEEP);
        assert_same_shape(source, fine);
        assert_same_shape(source, back);
        g_assert_true(measure(fine, back).exact);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/exactness/refinement", refinement, 400);
    add_property("/exactness/high-surfaces", refinement_of_high_surfaces, 10);
    add_property("/exactness/undone", refinement_undone, 300);
    add_property("/exactness/far-from-the-origin", far_from_the_origin, 200);
    add_property("/exactness/uneven-weights", uneven_weights, 100);
    add_property("/exactness/idempotence", idempotence, 150);
    add_property("/exactness/periodic-decimals", periodic_decimals, 100);
    add_property("/exactness/unreached-points", unreached_points, 20);
    g_test_add_func("/exactness/steps-undone", test_steps_undone);
    add_property("/exactness/poles-undone", poles_undone, 20);
    return g_test_run();
}
