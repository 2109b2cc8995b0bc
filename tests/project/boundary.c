// What a lossy step must keep: ends, edges, seams, positive weights and fields.
#include "core/spline/field.h"
#include "core/spline/primitives.h"
#include "core/spline/sample.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static void corners(GRand *rand) {
    g_autoptr(KwSpline) source = random_object(rand, WITH_ANYTHING & ~WITH_PERIODIC);
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    g_autoptr(KwSpline) result = project(source, space, g_rand_int_range(rand, 0, 3), 0);
    for (int corner = 0; corner < 1 << space->directions; corner++) {
        long double at[3] = {0};
        for (int d = 0; d < space->directions; d++)
            at[d] =
                corner >> d & 1 ? kw_knots_end(space->knots[d]) : kw_knots_start(space->knots[d]);
        check_at_most("corner movement", reference_distance_at(source, result, at), 1e-13);
    }
}

static double derivative_gap(const KwSpline *a, double s, const KwSpline *b, double t, int order) {
    double x[3] = {0};
    double y[3] = {0};
    kw_spline_derivative(a, &s, &order, x);
    kw_spline_derivative(b, &t, &order, y);
    return hypot(hypot(x[0] - y[0], x[1] - y[1]), x[2] - y[2]) /
           (1 + hypot(hypot(x[0], x[1]), x[2]));
}

static void tangents(GRand *rand) {
    g_autoptr(KwSpline) source =
        random_spline(rand, 1, 12, WITH_UNCLAMPED | WITH_REPEATS | WITH_WEIGHTS);
    g_autoptr(KwSpace) space =
        try_steps(source->space, g_rand_boolean(rand) ? "merge u" : "subdivide u; reduce u", NULL);
    if (!space || space->size[0] < 4)
        return;
    g_autoptr(KwSpline) result =
        project(source, space, g_rand_int_range(rand, 0, 3), KW_BOUNDARY_TANGENTS);
    for (int i = 0; i < 4; i++)
        check_at_most("change at an end", derivative_gap(source, i % 2, result, i % 2, i / 2),
                      1e-11);
}

// The weight function falls so steeply that its slope alone would make the second weight negative.
static void test_steep_weights_at_a_tangent(void) {
    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){kw_knots_uniform(3, 2)});
    g_autoptr(KwSpline) source = kw_spline_new(
        space, 2, 5, (double[]){0, 0, 1, 2, 2, 0, 3, 2, 4, 0}, (double[]){1, 0.1, 1, 0.5, 1}, NULL);
    g_autoptr(KwSpline) result = apply(source, "merge u", KW_METHOD_AUTO, KW_BOUNDARY_TANGENTS);
    g_assert_true(kw_spline_in_range(result));
    for (int end = 0; end < 2; end++)
        g_assert_cmpfloat(derivative_gap(source, end, result, end, 1), <, 1e-14);
}

static void test_too_few_for_tangents(void) {
    g_autoptr(KwSpline) source = load_spline("small-weights.kw", 0);
    g_autoptr(KwSpace) space = try_steps(source->space, "reduce u", NULL);
    GError *error = NULL;
    g_assert_null(kw_spline_project(source, space, &(KwProjectOptions){0, KW_BOUNDARY_TANGENTS},
                                    NULL, NULL, &error));
    assert_refused(&error, "takes 4 control points in u, and only 3");
}

static void check_shut(const KwSpline *a, const KwSpline *b, int direction) {
    g_autoptr(KwSpline) end = kw_spline_face(a, direction, 1);
    g_autoptr(KwSpline) start = kw_spline_face(b, direction, 0);
    check_at_most("gap / size", reference_distance(end, start) / (1 + kw_spline_size(end)), 1e-13);
}

// The second patch has other weights and points, and so takes other decisions in its interior.
static void watertight(GRand *rand) {
    const int directions = g_rand_int_range(rand, 0, 8) ? 2 : 3;
    g_autoptr(KwSpline) shape =
        random_spline(rand, directions, directions == 2 ? 7 : 2, WITH_REPEATS | WITH_OFFSET);
    const bool rational = g_rand_boolean(rand);
    g_autoptr(KwSpline) a = random_points(rand, shape->space, rational * 1.2);
    g_autoptr(KwSpline) b = random_points(rand, shape->space, rational * 20.0);
    const size_t size = shape->space->size[0];
    for (size_t i = 0; i < (size_t)kw_spline_point_count(a); i += size) {
        memcpy(a->points + 3 * (i + size - 1), b->points + 3 * i, 3 * sizeof(double));
        if (rational && size % 2)
            a->weights[i + size - 1] = b->weights[i];
        else if (rational)
            b->weights[i] = a->weights[i + size - 1];
    }
    g_autoptr(KwSpace) space = random_change(rand, shape->space);
    const bool roomy = space->size[0] > 3 && space->size[1] > 3 && directions == 2;
    const KwBoundary boundary = roomy && g_rand_boolean(rand) ? KW_BOUNDARY_TANGENTS : 0;
    const KwMethod method = g_rand_int_range(rand, 0, 3);
    note(" rational=%d %s %s", rational, kw_method_name(method), kw_boundary_name(boundary));
    g_autoptr(KwSpline) left = project(a, space, method, boundary);
    g_autoptr(KwSpline) right = project(b, space, method, boundary);
    check_shut(left, right, 0);
}

static void test_two_patches(void) {
    g_autoptr(KwSpline) a = load_spline("two-patches.kw", 0);
    g_autoptr(KwSpline) b = load_spline("two-patches.kw", 1);
    check_shut(a, b, 0);
    for (KwMethod method = 0; method < 3; method++) {
        g_autoptr(KwSpline) left = apply(a, "merge all; reduce all", method, KW_BOUNDARY_KEEP);
        g_autoptr(KwSpline) right = apply(b, "merge all; reduce all", method, KW_BOUNDARY_KEEP);
        check_shut(left, right, 0);
    }
}

static void poles_and_seams(GRand *rand) {
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, (double[]){0.1, 2, 3}, 0.7);
    g_autoptr(KwSpace) finer = random_refinement(rand, sphere->space);
    g_autoptr(KwSpline) source = project(sphere, finer, 0, 0);
    g_autoptr(KwSpace) space = random_change(rand, finer);
    g_autoptr(KwSpline) result = project(source, space, g_rand_int_range(rand, 0, 3), 0);
    check_shut(result, result, 0);
    const size_t size = result->space->size[0];
    const double *last = result->points + 3 * (kw_spline_point_count(result) - size);
    for (size_t i = 0; i < 3 * size; i++)
        check_at_most("spread of a pole",
                      fabs(result->points[i] - sphere->points[i % 3]) + fabs(last[i] - last[i % 3]),
                      0);
}

static void periodic_seam(GRand *rand) {
    g_autoptr(KwSpline) source =
        random_spline(rand, 1, 6, WITH_PERIODIC | WITH_REPEATS | WITH_WEIGHTS);
    if (!source->space->knots[0]->periodic)
        return;
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    g_autoptr(KwSpline) result = project(source, space, g_rand_int_range(rand, 0, 3), 0);
    const KwKnots *knots = result->space->knots[0];
    g_assert_true(knots->periodic);
    g_autoptr(KwKnots) valid =
        kw_knots_new(knots->degree, knots->values, knots->count + knots->degree + 1, true, NULL);
    g_autoptr(KwSpline) repeats =
        kw_spline_new(result->space, 3, knots->count, result->points, result->weights, NULL);
    g_assert_true(valid && repeats);
    const int continuity = knots->degree - kw_knots_multiplicity(knots, knots->degree);
    for (int order = 0; order <= MIN(continuity, 1); order++)
        check_at_most(
            "jump at the seam",
            derivative_gap(result, kw_knots_start(knots), result, kw_knots_end(knots), order),
            1e-8);
}

static void positive_weights(GRand *rand) {
    g_autoptr(KwSpline) shape = random_object(rand, WITH_ANYTHING & ~WITH_WEIGHTS);
    g_autoptr(KwSpline) source = random_points(rand, shape->space, 30);
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    g_autoptr(KwSpline) result = project(source, space, 0, g_rand_int_range(rand, 0, 2));
    check_at_most("out of range", !kw_spline_in_range(result), 0);
    // Measuring equates knots that differ in the last bits, and steep weights magnify that.
    const double rounding = 1e-12 * kw_spline_magnitude(result);
    check_at_most("sample / bound",
                  reference_distance(source, result) / (measure(source, result).bound + rounding),
                  1);
}

static void test_small_weights(void) {
    g_autoptr(KwSpline) source = load_spline("small-weights.kw", 0);
    g_autoptr(KwSpace) space = try_steps(source->space, "reduce u", NULL);
    for (int i = 0; i < 6; i++) {
        KwProjectReport report = {0};
        g_autoptr(KwSpline) result = kw_spline_project(
            source, space, &(KwProjectOptions){i % 3, i / 3}, &report, NULL, NULL);
        g_assert_true(report.reweighted && kw_spline_in_range(result));
        g_assert_cmpfloat_with_epsilon(
            measure(source, result).max / reference_distance(source, result), 1, 0.01);
        g_assert_cmpfloat(measure(source, result).max, <, 0.2 * kw_spline_size(source));
    }
}

static void fields(GRand *rand) {
    g_autoptr(KwSpline) source =
        random_spline(rand, g_rand_int_range(rand, 1, 3), 4, WITH_ANYTHING);
    g_autoptr(KwSpline) values = random_points(rand, source->space, 0);
    const int count = kw_spline_point_count(source);
    double *constant = g_new(double, count);
    for (int i = 0; i < count; i++)
        constant[i] = 7;
    kw_spline_attach_field(source, "wind", 3, g_steal_pointer(&values->points));
    kw_spline_attach_field(source, "seven", 1, constant);
    g_autoptr(KwSpline) before = kw_spline_of_field(source, 0);

    g_autoptr(KwSpace) finer = random_refinement(rand, source->space);
    g_autoptr(KwSpline) fine = project(source, finer, 0, 0);
    g_autoptr(KwSpline) back = project(fine, source->space, 0, 0);
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwSpline) after = kw_spline_of_field(i ? back : fine, 0);
        assert_same_shape(before, after);
    }
    g_autoptr(KwSpace) space = random_change(rand, source->space);
    g_autoptr(KwSpline) result = project(source, space, 0, 0);
    g_autoptr(KwSpline) seven = kw_spline_of_field(source, 1);
    g_autoptr(KwSpline) still = kw_spline_of_field(result, 1);
    check_at_most("change of a constant", reference_distance(seven, still), 1e-10);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/boundary/corners", corners, 150);
    add_property("/boundary/tangents", tangents, 200);
    add_property("/boundary/watertight", watertight, 200);
    add_property("/boundary/poles-and-seams", poles_and_seams, 50);
    add_property("/boundary/periodic-seam", periodic_seam, 400);
    add_property("/boundary/positive-weights", positive_weights, 100);
    add_property("/boundary/fields", fields, 100);
    g_test_add_func("/boundary/steep-weights-at-a-tangent", test_steep_weights_at_a_tangent);
    g_test_add_func("/boundary/too-few-for-tangents", test_too_few_for_tangents);
    g_test_add_func("/boundary/two-patches", test_two_patches);
    g_test_add_func("/boundary/small-weights", test_small_weights);
    return g_test_run();
}
