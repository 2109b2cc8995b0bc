// Every point of every facet is within the tolerance of the shape, or a warning says why not.
#include "core/base/vector.h"
#include "core/formats/meshes/writing.h"
#include "core/region/trim-curve.h"
#include "tests/meshes/facets.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/tspline.h"

enum {
    PROBES = 400
};

static double distance_at(const KwSpline *spline, const double *at, const double *point) {
    double own[3] = {0};
    kw_spline_evaluate(spline, at, own);
    return kw_distance(own, point);
}

// A random search about `start`, which ends once it is within `enough`. It begins anew now and
// then, since a shape may fold.
static double distance_near(GRand *rand, const KwSpline *spline, const double start[3],
                            const double reach[3], const double *point, double enough) {
    double least = distance_at(spline, start, point);
    for (int attempt = 0; attempt < 200 && least > enough; attempt++) {
        double at[3] = {start[0], start[1], start[2]};
        double best = INFINITY;
        for (int k = 0; k < 400 && best > enough; k++) {
            double next[3];
            for (int d = 0; d < 3; d++)
                next[d] = at[d] + reach[d] * pow(0.98, k) * g_rand_double_range(rand, -1, 1);
            const double distance = distance_at(spline, next, point);
            if (distance < best) {
                best = distance;
                memcpy(at, next, sizeof next);
            }
        }
        least = fmin(least, best);
    }
    return least;
}

// The parameters of a vertex of a curve or a surface.
static KwUv parameters_of(const KwMesh *mesh, guint32 vertex) {
    const guint source = g_array_index(mesh->sources, guint32, vertex);
    if (mesh->scattered)
        return g_array_index(mesh->scattered, KwUv, source);
    const KwLattice view = kw_mesh_lattice_view(&mesh->lattice);
    return (KwUv){view.at[0][source % view.count[0]], view.at[1][source / view.count[0]]};
}

// Of random points of the facets of an untrimmed curve or surface, as a share of the tolerance.
static void check_facets(GRand *rand, const KwSpline *spline, double tolerance) {
    g_autoptr(KwModel) model = model_of(spline);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const KwIo io = {.warnings = warnings, .mesh_tolerance = tolerance};
    g_autoptr(GArray) plan =
        kw_model_mesh_plan(model, (KwMeshOptions){.kind = KW_MESH_SKIN}, &io, NULL);
    g_auto(KwMesh) mesh = kw_mesh_on(kw_mesh_plan_layout(plan, 0), NULL);
    kw_mesh_warn(model, plan, 0, &io);
    g_assert_cmpstr(warnings->len ? warnings->pdata[0] : "", ==, "");

    const double limit = tolerance > 0 ? tolerance : 2e-4 * kw_spline_size(spline) + 1e-14;
    g_autoptr(KwSpline) shape = kw_mesh_evaluable(spline);
    g_autofree double *points = kw_mesh_sample(&mesh, spline);
    for (int i = 0; i < PROBES; i++) {
        const int cell = g_rand_int_range(rand, 0, (int)mesh.cells->len / mesh.corners);
        const guint32 *corners = &g_array_index(mesh.cells, guint32, cell * mesh.corners);
        const KwUv first = parameters_of(&mesh, corners[0]);
        double at[3] = {first.u, first.v};
        double step[3] = {0};
        double point[3];
        memcpy(point, points + 3 * (size_t)corners[0], sizeof point);
        for (int k = 1; k < mesh.corners; k++) {
            const double share = g_rand_double(rand) / k;
            const KwUv own = parameters_of(&mesh, corners[k]);
            for (int c = 0; c < 3; c++)
                point[c] += share * (points[3 * (size_t)corners[k] + c] - point[c]);
            for (int d = 0; d < 2; d++) {
                at[d] += share * ((d ? own.v : own.u) - at[d]);
                step[d] = fmax(step[d], fabs(d ? own.v - first.v : own.u - first.u));
            }
        }
        check_at_most("distance", distance_near(rand, shape, at, step, point, 0.9 * limit) / limit,
                      1);
    }
}

static void random_curve(GRand *rand) {
    g_autoptr(KwSpline) curve =
        random_spline(rand, 1, 15, WITH_ANYTHING & ~(WITH_GAPS | WITH_TWINS | WITH_OFFSET));
    check_facets(rand, curve,
                 g_rand_boolean(rand) ? 0 : pow(10, g_rand_double_range(rand, -5, -1)));
}

static void random_surface(GRand *rand) {
    g_autoptr(KwSpline) surface = random_spline(
        rand, 2, 4, WITH_UNCLAMPED | WITH_PERIODIC | WITH_REPEATS | WITH_WEIGHTS | WITH_COINCIDENT);
    check_facets(rand, surface, pow(10, g_rand_double_range(rand, -2, -1)));
}

static void random_tspline(GRand *rand) {
    g_autoptr(KwSpace) space = random_tspline_space(rand, 2, 3, 3);
    g_autoptr(KwSpline) surface = random_points(rand, space, 2);
    g_autoptr(KwSpline) extracted = extracted_from(surface, false);
    check_facets(rand, surface, 0.02);
    check_facets(rand, extracted, 0.02);
}

typedef double Distance(const double *point);

// Over a grid in each triangle of a scratch STL file. Returns their number.
static guint assert_within(const char *name, Distance *distance, double tolerance) {
    enum {
        STEPS = 6
    };
    g_autoptr(GArray) triangles = read_stl(name);
    double largest = 0;
    for (guint t = 0; t < triangles->len; t += 9) {
        const double *p = &g_array_index(triangles, double, t);
        for (int i = 0; i <= STEPS; i++) {
            for (int j = 0; i + j <= STEPS; j++) {
                double point[3];
                for (int c = 0; c < 3; c++)
                    point[c] = p[c] + (i * (p[3 + c] - p[c]) + j * (p[6 + c] - p[c])) / STEPS;
                largest = fmax(largest, distance(point));
            }
        }
    }
    g_assert_cmpfloat(largest, <=, tolerance);
    g_assert_cmpfloat(largest, >, tolerance / 8);
    return triangles->len / 9;
}

static double from_tube(const double *p) {
    const double beyond = fabs(hypot(p[0], p[1]) - 50) - 0.1;
    return p[2] == 0 || p[2] == 1000 ? fmax(beyond, 0) : fabs(beyond);
}

// Two skins and two rims. A circle needs 497 lines, and the length only one.
static void test_tube(void) {
    g_autoptr(KwModel) model = shell_of("faults/tube.kw", 0.2);
    g_assert_cmpstr(save_mesh(model, "a.stl", 0.001), ==, "");
    g_assert_cmpuint(assert_within("a.stl", from_tube, 0.001), <=, 8 * 1024);
    g_autoptr(GArray) triangles = read_stl("a.stl");
    assert_closed(triangles);
}

static KwSpline *saddle_of(const char *formula, int degree) {
    g_autoptr(KwSpline) grid = unit_grid(2, degree, 1);
    return project_formula(formula, grid, (KwFunctionOptions){0});
}

static double from_saddle(const double *p) {
    return fabs(p[2] - p[0] * p[1]) / sqrt(1 + p[0] * p[0] + p[1] * p[1]);
}

// All its parameter lines are straight.
static void test_twist(void) {
    g_autoptr(KwSpline) saddle = saddle_of("x, y, x*y", 1);
    g_autoptr(KwModel) model = model_of(saddle);
    g_assert_cmpstr(save_mesh(model, "a.stl", 1e-4), ==, "");
    g_assert_cmpuint(assert_within("a.stl", from_saddle, 1e-4), <=, 2 * 64 * 64);
}

static void test_uneven_plane(void) {
    g_autoptr(KwSpline) plane = saddle_of("x + 3*x^3, y + y^2, 0", 3);
    g_autoptr(KwModel) model = model_of(plane);
    g_assert_cmpstr(save_mesh(model, "a.stl", 1e-5), ==, "");
    g_autoptr(GArray) triangles = read_stl("a.stl");
    g_assert_cmpuint(triangles->len, ==, 2 * 9);
}

// The plane is (u + u², v), and keeps u + v < 1 outside a circle of radius 0.2 about (0.3, 0.3).
static double from_trimmed(const double *p) {
    const double u = (sqrt(1 + 4 * p[0]) - 1) / 2;
    const double stretch = 1 + 2 * u;
    const double radius = hypot(u - 0.3, p[1] - 0.3);
    const double in_hole = (0.2 - radius) * radius / hypot((u - 0.3) / stretch, p[1] - 0.3);
    return fmax(0, fmax(in_hole, (u + p[1] - 1) / hypot(1 / stretch, 1)));
}

static void test_trims(void) {
    g_autoptr(KwSpline) plane = saddle_of("x + x^2, y, 0", 2);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_ptr_array_add(kw_loop_list_add(loops),
                    kw_curve_of_lines((double[]){0, 0, 1, 0, 0, 1, 0, 0}, 2, 4, NULL));
    g_ptr_array_add(kw_loop_list_add(loops),
                    kw_primitive_new(KW_PRIMITIVE_CIRCLE, (double[]){0.3, 0.3, 0}, 0.2));
    g_autoptr(KwObject) object = kw_object_new("plate", plane);
    object->trims = kw_trims_new(loops);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, object);
    for (int digits = 3; digits <= 5; digits++) {
        g_assert_cmpstr(save_mesh(model, "a.stl", pow(10, -digits)), ==, "");
        assert_within("a.stl", from_trimmed, pow(10, -digits));
    }
}

static double from_spheres(const double *p) {
    return fabs(fabs(kw_length(p) - 2) - 0.25);
}

// Only the skin of a volume costs points.
static void test_volume(void) {
    g_autoptr(KwSpline) sphere = shape_of(KW_PRIMITIVE_SPHERE);
    g_autoptr(KwKnots) across = kw_knots_uniform(1, 1);
    g_autoptr(KwSpace) space = kw_space_new_tensor(
        3, (KwKnots *[]){sphere->space->knots[0], sphere->space->knots[1], across}, NULL);
    const int count = kw_spline_point_count(sphere);
    double *points = g_new0(double, 6 * (size_t)count);
    double *weights = g_new0(double, 2 * (size_t)count);
    for (int i = 0; i < 6 * count; i++) {
        points[i] = sphere->points[i % (3 * count)] * (i < 3 * count ? 1.75 : 2.25) / 2;
        weights[i / 3] = sphere->weights[i / 3 % count];
    }
    g_autoptr(KwSpline) ball = kw_spline_take(space, 3, points, weights);
    g_autoptr(KwModel) model = model_of(ball);
    g_assert_cmpstr(save_mesh(model, "a.stl", 0.002), ==, "");
    assert_within("a.stl", from_spheres, 0.002);
    g_autoptr(GArray) triangles = read_stl("a.stl");
    assert_closed(triangles);
}

static void test_size_limit(void) {
    g_autoptr(KwSpline) sphere = shape_of(KW_PRIMITIVE_SPHERE);
    g_autoptr(KwModel) model = kw_model_new("mm");
    kw_model_add(model, "sphere", sphere);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const KwIo io = {.warnings = warnings, .mesh_tolerance = 1e-6};
    g_autoptr(GArray) plan = kw_model_mesh_plan(
        model, (KwMeshOptions){.kind = KW_MESH_SKIN, .most_points = 1000}, &io, NULL);
    g_auto(KwMesh) mesh = kw_mesh_on(kw_mesh_plan_layout(plan, 0), NULL);
    g_assert_cmpint(mesh.count, ==, 33 * 17);
    kw_mesh_warn(model, plan, 0, &io);
    g_assert_cmpuint(warnings->len, ==, 1);
    assert_contains(warnings->pdata[0], "tolerance of 1e-6 mm: a finer mesh would pass the limit");
    // The diagonal of a cell at the equator spans √2 π / 16.
    const double reached = 2 * (1 - cos(G_SQRT2 * G_PI / 32));
    const double said = g_ascii_strtod(strstr(warnings->pdata[0], "up to ") + 6, NULL);
    g_assert_cmpfloat(said, >, reached);
    g_assert_cmpfloat(said, <, 1.5 * reached);
}

static void test_jump(void) {
    g_autoptr(KwKnots) knots = knots_of(1, "0 0 1 1 2 2", false);
    g_autoptr(KwSpace) space = kw_space_new_tensor(1, &knots, NULL);
    g_autoptr(KwSpline) steps =
        kw_spline_new(space, 2, 4, (double[]){0, 0, 1, 0, 1, 1, 2, 1}, NULL, NULL);
    g_autoptr(KwModel) model = model_of(steps);
    const char *warnings = save_mesh(model, "a.mesh.obj", 0.01);
    assert_contains(warnings, "up to 0.5");
    assert_contains(warnings, "the shape jumps at a knot");
}

static void test_far_wall(void) {
    g_autoptr(KwModel) model = shell_of("faults/far-wall.kw", 0.2);
    assert_contains(save_mesh(model, "a.stl", 0),
                    "32-bit numbers of a binary STL would round points by up to 0.25");
    g_autoptr(GArray) triangles = read_stl("a.stl");
    assert_closed(triangles);
    g_assert_cmpfloat_with_epsilon(enclosed_volume(triangles), 197.6, 0.1);
}

// Twelve digits would leave 1e-5.
static void test_digits(void) {
    g_autoptr(KwSpline) circle =
        kw_primitive_new(KW_PRIMITIVE_CIRCLE, (double[]){5e5, 5.4e6, 0}, 0.1);
    g_autoptr(KwModel) model = model_of(circle);
    g_assert_cmpstr(save_mesh(model, "a.mesh.obj", 1e-6), ==, "");
    g_autofree char *text = file_text(scratch_path("a.mesh.obj"));
    int count = 0;
    for (char *at = text; (at = strstr(at, "\nv ")); count++) {
        const double x = g_ascii_strtod(at + 3, &at);
        g_assert_cmpfloat_with_epsilon(hypot(x - 5e5, g_ascii_strtod(at, &at) - 5.4e6), 0.1, 1e-8);
    }
    g_assert_cmpint(count, >, 700);
    assert_contains(save_mesh(model, "a.mesh.obj", 1e-12), "too few digits");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/tolerance/curves", random_curve, 60);
    add_property("/tolerance/surfaces", random_surface, 12);
    add_property("/tolerance/t-splines", random_tspline, 3);
    g_test_add_func("/tolerance/tube", test_tube);
    g_test_add_func("/tolerance/twist", test_twist);
    g_test_add_func("/tolerance/uneven-plane", test_uneven_plane);
    g_test_add_func("/tolerance/trims", test_trims);
    g_test_add_func("/tolerance/volume", test_volume);
    g_test_add_func("/tolerance/size-limit", test_size_limit);
    g_test_add_func("/tolerance/jump", test_jump);
    g_test_add_func("/tolerance/far-wall", test_far_wall);
    g_test_add_func("/tolerance/digits", test_digits);
    return g_test_run();
}
