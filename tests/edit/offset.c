// Offsets and shells.
#include "core/base/vector.h"
#include "core/document/example-hull.h"
#include "core/edit/offset/thicken.h"
#include "core/spline/quadrature.h"
#include "core/spline/tspline.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"
#include "tests/support/tspline.h"

// Physical weights, since only they are the same for a T-spline and its extraction.
static KwOffset *offset_of(const KwSpline *spline, double distance, double tolerance) {
    g_autoptr(GError) error = NULL;
    KwOffset *offset = kw_offset_new(
        spline,
        &(KwOffsetOptions){
            distance, tolerance, {KW_METHOD_BEZIER, KW_AVERAGE_PHYSICAL, 0}, .units = "mm"},
        NULL, &error);
    g_assert_no_error(error);
    return offset;
}

static void test_radii(void) {
    static const KwPrimitive ROUND[] = {KW_PRIMITIVE_CIRCLE, KW_PRIMITIVE_CYLINDER,
                                        KW_PRIMITIVE_SPHERE};
    static const double RADII[] = {2 - 0.5, 1.5 + 0.5, 2 + 0.5};
    for (int k = 0; k < 3; k++) {
        g_autoptr(KwSpline) shape = shape_of(ROUND[k]);
        g_autoptr(KwOffset) offset = offset_of(shape, 0.5, 1e-6);
        g_assert_true(kw_space_equal(offset->spline->space, shape->space));
        g_autoptr(KwSpline) moved = kw_offset_at(offset, 0.5, NULL);
        double at[KW_MAX_DIRECTIONS][EVEN_COUNT];
        const KwLattice lattice = even_lattice(moved, at);
        g_autofree double *points = kw_spline_sample(moved, &lattice, KW_SAMPLE_POINTS);
        for (int i = 0; i < 3 * kw_grid_count(lattice.count); i += 3)
            g_assert_cmpfloat_with_epsilon(sqrt(kw_dot(points + i, points + i, k == 2 ? 3 : 2)),
                                           RADII[k], 1e-13);
    }
}

// Against normals from kw_spline_derivative(), at random places.
static double true_error(GRand *rand, const KwSpline *surface, const KwSpline *moved,
                         double distance) {
    double worst = 0;
    for (int i = 0; i < 500; i++) {
        const double at[] = {g_rand_double(rand), g_rand_double(rand)};
        double jets[4][3];
        double normal[3];
        for (int k = 0; k < 3; k++)
            kw_spline_derivative(surface, at, (const int[]){k == 1, k == 2}, jets[k]);
        kw_spline_evaluate(moved, at, jets[3]);
        kw_cross(jets[1], jets[2], normal);
        kw_normalise(normal);
        for (int c = 0; c < 3; c++)
            jets[0][c] += distance * normal[c];
        worst = MAX(worst, kw_distance(jets[0], jets[3]));
    }
    return worst;
}

static void meets_tolerance(GRand *rand) {
    g_autoptr(KwSpline) flat = unit_grid(2, g_rand_int_range(rand, 3, 5), 3);
    g_autoptr(KwSpline) tensor = project_formula("x, y, 0", flat, (KwFunctionOptions){0});
    for (int i = 0; i < kw_spline_point_count(tensor); i++)
        tensor->points[3 * i + 2] = g_rand_double_range(rand, 0, 0.1);
    g_autoptr(KwSpline) surface =
        apply(tensor, g_rand_boolean(rand) ? "to-tspline" : "to-tensor", 0, 0);
    const double distance = g_rand_double_range(rand, -0.05, 0.05);
    g_autoptr(KwOffset) offset = offset_of(surface, distance, 2e-4);
    g_autoptr(KwSpline) moved = kw_offset_at(offset, distance, NULL);
    check_at_most("error / tolerance", true_error(rand, surface, moved, distance) / 2e-4, 1);
    g_assert_true(measure(surface, offset->spline).exact);
}

static void test_local(void) {
    g_autoptr(KwSpline) hull = kw_hull_new();
    g_autoptr(KwOffset) offset = offset_of(hull, 0.1, 1e-3);
    assert_suitable(offset->spline->space);
    g_autoptr(KwSpace) full = kw_space_to_tensor(offset->spline->space, NULL);
    g_assert_cmpint(kw_spline_point_count(offset->spline), >, kw_spline_point_count(hull));
    g_assert_cmpfloat(kw_spline_point_count(offset->spline), <,
                      0.75 * kw_space_function_count(full));
}

static void test_warnings(void) {
    g_autoptr(KwSpline) sphere = shape_of(KW_PRIMITIVE_SPHERE);
    g_autoptr(KwOffset) offset = offset_of(sphere, 0, 0);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    kw_offset_warn(offset, -1.99, 50, warnings);
    g_assert_cmpuint(warnings->len, ==, 0);
    kw_offset_warn(offset, -2.01, -2.01, warnings);
    g_assert_cmpuint(warnings->len, ==, 1);
    assert_contains(warnings->pdata[0], "2.01 mm exceeds the radius of curvature, 2 mm at");
    kw_offset_warn(offset, -100 / 25.4, 0, warnings);
    assert_contains(warnings->pdata[1], "The distance 3.93701 mm exceeds");
}

static void test_refusals(void) {
    g_autoptr(GError) error = NULL;
    const KwOffsetOptions options = {.distance = 0.1, .tolerance = 1e-6};
    g_autoptr(KwSpline) line = unit_grid(1, 1, 2);
    g_autoptr(KwSpline) corner = project_formula("x, abs(x - 0.5)", line, options.projection);
    g_assert_null(kw_offset_new(corner, &options, NULL, &error));
    assert_refused(&error, "a crease of 90° at u = 0.5");

    g_autoptr(KwSpline) cubic = unit_grid(1, 3, 1);
    g_autoptr(KwSpline) cusp = project_formula("(x - .3)^2, (x - .3)^3", cubic, options.projection);
    g_assert_null(kw_offset_new(cusp, &options, NULL, &error));
    assert_refused(&error, "refining does not lower it");

    g_autoptr(KwSpline) hull = kw_hull_new();
    g_autoptr(KwSpline) extracted = extracted_from(hull, false);
    g_assert_null(kw_offset_new(extracted, &options, NULL, &error));
    assert_refused(&error, "cannot be refined");
}

static void nothing(const KwSamples *samples, double *values, gpointer data G_GNUC_UNUSED) {
    memset(values, 0, samples->count * sizeof *values);
}

// Adds the integral of the normal over the surface, and that of the place times the normal over 3.
static void add_fluxes(const KwSpline *surface, double fluxes[4]) {
    const KwFunction function = {1, nothing, NULL};
    g_autoptr(KwQuadrature) quadrature =
        kw_quadrature_new(&function, surface, (KwQuadratureRule){.extra_points = 6});
    for (int e = 0; e < surface->space->elements; e++) {
        g_assert_true(kw_quadrature_visit(quadrature, e, NULL, NULL));
        KwProbe *probe = quadrature->samples.probe;
        for (size_t i = 0; i < (size_t)probe->count; i++) {
            double area[3];
            kw_cross(kw_probe_jet(probe, KW_JET_U) + 3 * i, kw_probe_jet(probe, KW_JET_V) + 3 * i,
                     area);
            for (int c = 0; c < 3; c++)
                fluxes[c] += quadrature->weights[i] * area[c];
            fluxes[3] += quadrature->weights[i] *
                         kw_dot(area, kw_samples_points(&quadrature->samples) + 3 * i, 3) / 3;
        }
    }
}

// Through a closed surface the normals add up to nothing. Returns the volume inside.
static double closed_volume(const KwSpline *surface, guint expected_parts) {
    g_autoptr(KwOffset) offset = offset_of(surface, 0, 0);
    g_autoptr(GArray) parts = kw_shell_new(offset, 0.2, KW_SHELL_BOTH, NULL);
    g_assert_cmpuint(parts->len, ==, expected_parts);
    double fluxes[4] = {0};
    for (guint i = 0; i < parts->len; i++)
        add_fluxes(g_array_index(parts, KwShellPart, i).spline, fluxes);
    g_assert_cmpfloat(kw_length(fluxes), <, 1e-9);
    return fluxes[3];
}

static void test_shells(void) {
    g_autoptr(KwSpline) hull = kw_hull_new();
    g_autoptr(KwSpline) extracted = extracted_from(hull, false);
    g_assert_cmpfloat(closed_volume(hull, 6), >, 0);
    g_assert_cmpfloat_with_epsilon(closed_volume(extracted, 1) / closed_volume(hull, 6), 1, 1e-9);

    g_autoptr(KwSpline) cylinder = shape_of(KW_PRIMITIVE_CYLINDER);
    g_autoptr(KwSpline) tube = apply(cylinder, "to-tspline", 0, 0);
    g_assert_cmpfloat_with_epsilon(closed_volume(tube, 4), G_PI * (1.6 * 1.6 - 1.4 * 1.4) * 4,
                                   1e-8);
    g_autoptr(KwSpline) sphere = shape_of(KW_PRIMITIVE_SPHERE);
    g_autoptr(KwSpline) ball = apply(sphere, "to-tspline", 0, 0);
    g_assert_cmpfloat_with_epsilon(closed_volume(ball, 2),
                                   4 * G_PI / 3 * (pow(2.1, 3) - pow(1.9, 3)), 1e-8);
}

// Squashed and sheared, so that the lifted normals are not exact.
static void test_seams(void) {
    g_autoptr(KwSpline) sphere = shape_of(KW_PRIMITIVE_SPHERE);
    for (int i = 0; i < 3 * kw_spline_point_count(sphere); i += 3)
        sphere->points[i] = 0.9 * sphere->points[i] + 0.1 * sphere->points[i + 1];
    g_autoptr(KwSpline) egg = apply(sphere, "to-tspline;subdivide all", 0, 0);
    g_assert_cmpfloat(closed_volume(egg, 2), >, 0);

    g_autoptr(KwOffset) offset = offset_of(sphere, 0, 0);
    g_autoptr(GArray) parts = kw_shell_new(offset, 0.2, KW_SHELL_BOTH, NULL);
    g_assert_cmpuint(parts->len, ==, 1);
    for (int side = 0; side < 2; side++) {
        g_autoptr(KwSpline) skin =
            kw_spline_face(g_array_index(parts, KwShellPart, 0).spline, 2, side);
        g_autoptr(KwSpline) moved = kw_offset_at(offset, side ? 0.1 : -0.1, NULL);
        g_assert_true(measure(moved, skin).exact);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/offset/radii", test_radii);
    g_test_add_func("/offset/local", test_local);
    g_test_add_func("/offset/warnings", test_warnings);
    g_test_add_func("/offset/refusals", test_refusals);
    g_test_add_func("/offset/shells", test_shells);
    g_test_add_func("/offset/seams", test_seams);
    add_property("/offset/tolerance", meets_tolerance, 6);
    return g_test_run();
}
