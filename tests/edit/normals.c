// Exact and lifted normals, creases, curvature, and the example hull.
#include "core/base/vector.h"
#include "core/document/example-hull.h"
#include "core/edit/fields/creases.h"
#include "core/edit/fields/curvature.h"
#include "core/spline/field.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"
#include "tests/support/random.h"

static KwFieldError lift_error(const KwSpline *spline) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwSpline) lifted = kw_normals_lift(
        spline, &(KwFunctionOptions){.method = KW_METHOD_BEZIER}, NULL, NULL, &error);
    g_assert_no_error(error);
    KwFieldError measured = {0};
    g_assert_true(kw_normals_measure(spline, lifted, &measured, NULL, NULL));
    return measured;
}

// One polynomial piece, so that the normal is smooth.
static void test_order(void) {
    for (int k = 0; k < 6; k++) {
        const int degree = 2 + k / 2;
        g_autoptr(KwSpline) flat = unit_grid(1 + k % 2, degree, 1);
        g_autoptr(KwSpline) shape =
            project_formula(k % 2 ? "x, y, x^2/2 - x*y/3" : "x, x^2", flat, (KwFunctionOptions){0});
        g_autoptr(KwSpline) coarse =
            apply(shape, "subdivide all;subdivide all;subdivide all;subdivide all", 0, 0);
        g_autoptr(KwSpline) fine = apply(coarse, "subdivide all", 0, 0);
        const KwFieldError errors[] = {lift_error(coarse), lift_error(fine)};
        g_assert_cmpfloat(log2(errors[0].rms / errors[1].rms), >, degree + 0.9);
        g_assert_cmpfloat(errors[1].angle * G_PI / 180, <=, 1.001 * errors[1].max);
        g_assert_cmpfloat(errors[1].angle, >, 0);
    }
}

static void test_sphere(void) {
    g_autoptr(KwSpline) sphere = shape_of(KW_PRIMITIVE_SPHERE);
    double at[KW_MAX_DIRECTIONS][EVEN_COUNT];
    const KwLattice lattice = even_lattice(sphere, at);
    g_autofree double *points = kw_spline_sample(sphere, &lattice, KW_SAMPLE_POINTS);
    g_autofree double *normals = kw_normals_sample(sphere, &lattice, NULL);
    g_autofree double *curvature = kw_surface_curvature(sphere, &lattice);
    for (int i = 0; i < 3 * EVEN_SAMPLES; i++)
        g_assert_cmpfloat_with_epsilon(normals[i], points[i] / 2, 1e-6);
    for (int i = 0; i < 2 * EVEN_SAMPLES; i++)
        g_assert_cmpfloat_with_epsilon(curvature[i], i % 2 ? -0.5 : 0.25, 1e-4);
    g_assert_cmpfloat(lift_error(sphere).rms, <, 1e-13);
    g_assert_cmpfloat(lift_error(sphere).max, <, 1e-6);
}

static void test_saddle(void) {
    g_autoptr(KwSpline) flat = unit_grid(2, 2, 3);
    g_autoptr(KwSpline) tensor = project_formula("x, y, x*y", flat, (KwFunctionOptions){0});
    g_autoptr(KwSpline) tspline = apply(tensor, "insert u 0.5 from 0 to 1/3", 0, 0);
    double at[KW_MAX_DIRECTIONS][EVEN_COUNT];
    const KwLattice lattice = even_lattice(tspline, at);
    g_autofree double *curvature = kw_surface_curvature(tspline, &lattice);
    for (size_t i = 0; i < EVEN_SAMPLES; i++) {
        const double x = at[0][i % EVEN_COUNT];
        const double y = at[1][i / EVEN_COUNT];
        const double stretch = 1 + x * x + y * y;
        g_assert_cmpfloat_with_epsilon(curvature[2 * i], -1 / (stretch * stretch), 1e-11);
        g_assert_cmpfloat_with_epsilon(curvature[2 * i + 1], -x * y / pow(stretch, 1.5), 1e-11);
    }
}

// In a tilted plane too, the normal of an anticlockwise circle points to its centre.
static void test_circle(void) {
    g_autoptr(KwSpline) circle = shape_of(KW_PRIMITIVE_CIRCLE);
    for (int i = 0; i < 3 * kw_spline_point_count(circle); i += 3) {
        circle->points[i + 2] = 0.6 * circle->points[i + 1];
        circle->points[i + 1] *= 0.8;
    }
    double at[KW_MAX_DIRECTIONS][EVEN_COUNT];
    const KwLattice lattice = even_lattice(circle, at);
    g_autofree double *points = kw_spline_sample(circle, &lattice, KW_SAMPLE_POINTS);
    g_autofree double *normals = kw_normals_sample(circle, &lattice, NULL);
    g_autofree double *curvature = kw_curve_curvature(circle, &lattice);
    for (int i = 0; i < 3 * EVEN_COUNT; i++) {
        g_assert_cmpfloat_with_epsilon(normals[i], -points[i] / 2, 1e-14);
        g_assert_cmpfloat_with_epsilon(curvature[i], -points[i] / 4, 1e-13);
    }

    g_autoptr(GError) error = NULL;
    circle->points[3 * 2 + 2] += 0.5;
    g_assert_null(kw_normals_lift(circle, NULL, NULL, NULL, &error));
    assert_refused(&error, "only a plane curve");
    g_autoptr(KwSpline) block = shape_of(KW_PRIMITIVE_BLOCK);
    g_assert_null(kw_normals_lift(block, NULL, NULL, NULL, &error));
    assert_refused(&error, "a volume has no normals");
}

static void test_creases(void) {
    g_autoptr(KwSpline) flat = unit_grid(2, 1, 4);
    g_autoptr(KwSpline) roof = project_formula("x, y, abs(y - 0.25)", flat, (KwFunctionOptions){0});
    g_autoptr(KwSpline) tspline = apply(roof, "insert u 0.6 from 0 to 0.5", 0, 0);
    g_autoptr(KwSpline) extracted = extracted_from(roof, false);
    g_autoptr(KwSpline) torus = shape_of(KW_PRIMITIVE_TORUS);
    const KwSpline *const shapes[] = {roof, tspline, extracted, torus};
    for (int i = 0; i < 4; i++) {
        KwCreases creases;
        g_assert_true(kw_creases_find(shapes[i], &creases, NULL, NULL));
        g_assert_cmpint(creases.count, ==, ((int[]){1, 1, 4, 0})[i]);
        g_assert_cmpfloat_with_epsilon(creases.angle, i < 3 ? 90 : 0, 1e-9);
        if (i < 2)
            g_assert_cmpfloat(creases.at[1], ==, 0.25);
    }
}

static void stays_finite(GRand *rand) {
    g_autoptr(KwSpline) spline = random_spline(rand, 2, 3, WITH_ANYTHING);
    if (!kw_normals_of(spline, &(KwNormals){0}, NULL))
        return;
    const KwFieldError measured = lift_error(spline);
    check_at_most("not finite", !isfinite(measured.rms + measured.max + measured.angle), 0);
    double at[KW_MAX_DIRECTIONS][EVEN_COUNT];
    const KwLattice lattice = even_lattice(spline, at);
    g_autofree double *curvature = kw_surface_curvature(spline, &lattice);
    for (int i = 0; i < 2 * EVEN_SAMPLES; i++)
        check_at_most("not finite", !isfinite(curvature[i]), 0);
}

static void test_hull(void) {
    g_autoptr(KwSpline) hull = kw_hull_new();
    g_assert_cmpstr(kw_space_kind(hull->space), ==, "tspline");
    g_autofree double *normal =
        kw_normals_sample(hull, &(KwLattice){{(double[]){0.5}, (double[]){0.1}}, {1, 1, 1}}, NULL);
    g_assert_cmpfloat(normal[1], >, 0.9);
    g_autoptr(KwSpline) fine = apply(hull, "subdivide all", 0, 0);
    g_assert_cmpfloat(lift_error(fine).rms, <, lift_error(hull).rms / 3);

    g_autoptr(KwSpline) lifted = kw_normals_lift(hull, NULL, NULL, NULL, NULL);
    g_autoptr(KwSpline) once = kw_spline_with_field(hull, KW_NORMAL_FIELD, hull);
    g_autoptr(KwSpline) twice = kw_spline_with_field(once, KW_NORMAL_FIELD, lifted);
    g_autoptr(KwSpline) refined = apply(twice, "subdivide u", 0, 0);
    g_assert_cmpint(kw_spline_field_count(refined), ==, 1);
    g_autoptr(KwSpline) carried =
        kw_spline_of_field(refined, kw_spline_find_field(refined, KW_NORMAL_FIELD));
    g_assert_true(measure(lifted, carried).exact);
}

static void cancel_at_once(const KwSamples *samples, double *values, gpointer cancellable) {
    g_assert_false(g_cancellable_is_cancelled(cancellable));
    memset(values, 0, samples->count * sizeof *values);
    g_cancellable_cancel(cancellable);
}

// The search for creases samples all elements in one call, which takes seconds on a large surface.
static void test_sampling_stops(void) {
    g_autoptr(KwSpline) grid = unit_grid(2, 3, 3);
    g_autoptr(GCancellable) stop = g_cancellable_new();
    double at[KW_MAX_DIRECTIONS][EVEN_COUNT];
    const KwLattice lattice = even_lattice(grid, at);
    g_free(kw_function_sample(&(KwFunction){1, cancel_at_once, stop}, grid, &lattice, stop));
    g_autoptr(GError) error = NULL;
    g_assert_false(kw_creases_find(grid, &(KwCreases){0}, stop, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/normals/order", test_order);
    g_test_add_func("/normals/sphere", test_sphere);
    g_test_add_func("/normals/saddle", test_saddle);
    g_test_add_func("/normals/circle", test_circle);
    g_test_add_func("/normals/creases", test_creases);
    g_test_add_func("/normals/hull", test_hull);
    add_property("/normals/finite", stays_finite, 30);
    g_test_add_func("/normals/sampling-stops", test_sampling_stops);
    return g_test_run();
}
