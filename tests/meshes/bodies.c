// Meshes of bodies are welded along their joins, and face outwards.
#include "core/document/bodies.h"
#include "core/base/vector.h"
#include "core/region/trim-curve.h"
#include "tests/meshes/facets.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"

// Returns the volume of the STL file.
static double closed_volume(const KwModel *model, double tolerance) {
    g_assert_cmpstr(save_mesh(model, "a.stl", tolerance), ==, "");
    g_autoptr(GArray) triangles = read_stl("a.stl");
    assert_closed(triangles);
    return enclosed_volume(triangles);
}

static guint triangle_count(void) {
    g_autoptr(GArray) triangles = read_stl("a.stl");
    return triangles->len / 9;
}

static double area_of(const GArray *triangles) {
    double area = 0;
    for (guint i = 0; i < triangles->len; i += 9) {
        const double *p = &g_array_index(triangles, double, i);
        double sides[3][3];
        kw_subtract(p + 3, p, sides[0]);
        kw_subtract(p + 6, p, sides[1]);
        kw_cross(sides[0], sides[1], sides[2]);
        area += kw_length(sides[2]) / 2;
    }
    return area;
}

static KwSpline *unit_cube(void) {
    return kw_primitive_new(KW_PRIMITIVE_BLOCK, (double[]){0.5, 0.5, 0.5}, 0.5);
}

static KwSpline *mapped(const char *formula, int directions, int degree, int elements) {
    g_autoptr(KwKnots) knots = kw_knots_uniform(degree, elements);
    g_autoptr(KwSpace) space =
        kw_space_new_tensor(directions, (KwKnots *[]){knots, knots, knots}, NULL);
    g_autoptr(KwSpline) cube = directions == 3 ? unit_cube() : unit_grid(2, 1, 1);
    g_autoptr(KwSpline) grid = project(cube, space, 0, 0);
    return project_formula(formula, grid, (KwFunctionOptions){0});
}

static void add_mapped(KwModel *model, const char *formula, int directions, int degree,
                       int elements) {
    g_autoptr(KwSpline) spline = mapped(formula, directions, degree, elements);
    kw_model_add(model, "part", spline);
}

static void test_box(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/box-of-six.kw"));
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 0), 1, 1e-12);
    g_assert_cmpuint(triangle_count(), ==, 12);
}

static void test_step(void) {
    if (!use_converter()) {
        g_test_skip("there is no converter");
        return;
    }
    g_autoptr(KwModel) model = load_model(data_path("faults/rounded-box.step"));
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 0), 23571, 2);
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 1e-4), 23570.8, 0.1);
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 10), 23571, 0.01 * 23571);
}

static void test_two_cubes(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/two-cubes.kw"));
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 0), 2, 1e-12);
    g_assert_cmpuint(triangle_count(), ==, 20);
}

// With other knots, directions and handedness, and a wedge whose top is a line.
static void test_unlike_volumes(void) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    add_mapped(model, "x, y + z*(1 - z), z", 3, 2, 3);
    add_mapped(model, "2 - z, y + x*(1 - x), x", 3, 2, 5);
    add_mapped(model, "x, y*(1 - z), 1 + z", 3, 1, 2);
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 0), 2.5, 1e-3);
}

// Volumes that lie on each other share all their edges, but no wall.
static void test_doubled_volume(void) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    add_mapped(model, "x, y, z", 3, 1, 1);
    add_mapped(model, "x, y, z", 3, 1, 2);
    save_mesh(model, "a.stl", 0);
    g_autoptr(GArray) triangles = read_stl("a.stl");
    g_assert_cmpfloat_with_epsilon(enclosed_volume(triangles), 2, 1e-6);
}

// The unit cube without its top.
static KwModel *open_box(void) {
    static const char *const FACES[] = {"x, y, 0", "x, 0, y", "x, 1, y", "0, x, y", "1, x, y"};
    KwModel *model = kw_model_new(NULL);
    for (int i = 0; i < (int)G_N_ELEMENTS(FACES); i++)
        add_mapped(model, FACES[i], 2, 1, 1 + i);
    return model;
}

// Seen from the middle of the missing top, all five faces show one side.
static void test_open(void) {
    g_autoptr(KwModel) model = open_box();
    save_mesh(model, "a.stl", 0);
    g_autoptr(GArray) triangles = read_stl("a.stl");
    const guint count = triangles->len;
    for (guint i = 0; i < count; i += 3) {
        const double *from = &g_array_index(triangles, double, i);
        const double *to = from + (i % 9 < 6 ? 3 : -6);
        const double lid[] = {to[0], to[1], 1, from[0], from[1], 1, 0.5, 0.5, 1};
        if (from[2] == 1 && to[2] == 1)
            g_array_append_vals(triangles, lid, 9);
    }
    assert_closed(triangles);
    g_assert_cmpfloat_with_epsilon(fabs(enclosed_volume(triangles)), 1, 1e-6);
}

static void test_junctions(void) {
    g_autoptr(KwModel) model = open_box();
    add_mapped(model, "0.3*x, y, 1", 2, 1, 1);
    add_mapped(model, "0.3 + 0.7*y, 0.45*x, 1", 2, 2, 3);
    add_mapped(model, "0.3 + 0.7*x, 0.45 + 0.55*y, 1", 2, 1, 2);
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 0), 1, 1e-6);
}

// The gap is closed in any case, and named where it matters.
static void test_gap(void) {
    g_autoptr(KwModel) model = open_box();
    add_mapped(model, "x, y, 1.0001", 2, 1, 7);
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 0), 1, 2e-4);
    g_assert_cmpfloat_with_epsilon(closed_volume(model, 1e-3), 1, 2e-4);
    assert_contains(save_mesh(model, "a.stl", 1e-5), "it closes a gap between faces");
    g_autoptr(GArray) triangles = read_stl("a.stl");
    assert_closed(triangles);
}

// Its domain then begins elsewhere, and so does its seam.
static void test_shifted_seam(void) {
    g_autoptr(KwModel) tube = load_model(data_path("faults/periodic-tube.kw"));
    const KwObject *object = kw_model_object(tube, 0);
    g_autoptr(KwObject) edited =
        kw_object_with_script(object, "remove u 0", &object->options, NULL);
    g_autoptr(KwModel) model = kw_model_copy(tube);
    kw_model_put(model, edited);
    g_autoptr(KwModel) fresh = model_of(edited->result);
    g_assert_cmpstr(save_mesh(model, "a.stl", 0), ==, "");
    g_assert_cmpstr(save_mesh(fresh, "b.stl", 0), ==, "");
    g_autoptr(GArray) own = read_stl("a.stl");
    g_autoptr(GArray) expected = read_stl("b.stl");
    g_assert_cmpfloat_with_epsilon(area_of(own) / area_of(expected), 1, 1e-3);
}

// The paraboloid z = ±height (1 - x² - y²), cut off at the unit circle.
static void add_cap(GRand *rand, KwModel *model, double height) {
    const double turn = g_rand_double_range(rand, 0, 2 * G_PI);
    const double radius = g_rand_boolean(rand) ? 0.5 : g_rand_double_range(rand, 0.3, 0.5);
    char numbers[4][G_ASCII_DTOSTR_BUF_SIZE];
    const double values[] = {cos(turn) / radius, sin(turn) / radius, height, radius * radius};
    for (int i = 0; i < 4; i++)
        g_ascii_dtostr(numbers[i], sizeof numbers[i], values[i]);
    g_autofree char *formula =
        g_strdup_printf("(%s)*(x - 0.5) - (%s)*(y - 0.5), (%s)*(x - 0.5) + (%s)*(y - 0.5), "
                        "(%s)*(1 - ((x - 0.5)^2 + (y - 0.5)^2)/%s)",
                        numbers[0], numbers[1], numbers[1], numbers[0], numbers[2], numbers[3]);
    g_autoptr(KwSpline) cap = mapped(formula, 2, 2, g_rand_int_range(rand, 1, 7));
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_ptr_array_add(kw_loop_list_add(loops),
                    kw_primitive_new(KW_PRIMITIVE_CIRCLE, (double[]){0.5, 0.5, 0}, radius));
    g_autoptr(KwObject) object = kw_object_new("cap", cap);
    object->trims = kw_trims_new(loops);
    kw_model_put(model, object);
}

// Of a point over the unit circle, to first order.
static double from_cap(const double *p, double height) {
    const double radius = hypot(p[0], p[1]);
    return fabs(p[2] - height * (1 - radius * radius)) / hypot(1, 2 * height * radius);
}

// Two trimmed faces whose circles begin at different places, and may touch their domains.
static void random_lens(GRand *rand) {
    const double heights[] = {g_rand_double_range(rand, 0.05, 1), -g_rand_double_range(rand, 0, 1)};
    const double tolerance = pow(10, g_rand_double_range(rand, -3, -1.5));
    g_autoptr(KwModel) model = kw_model_new(NULL);
    add_cap(rand, model, heights[0]);
    add_cap(rand, model, heights[1]);
    g_assert_cmpfloat_with_epsilon(closed_volume(model, tolerance),
                                   G_PI / 2 * (heights[0] - heights[1]), 11 * tolerance);
    g_autoptr(GArray) triangles = read_stl("a.stl");
    for (guint i = 0; i < triangles->len; i += 9) {
        const double *p = &g_array_index(triangles, double, i);
        for (int k = 0; k < 4; k++) {
            double point[3];
            for (int c = 0; c < 3; c++)
                point[c] =
                    (p[c] + p[3 + c] + p[6 + c] - (k < 3 ? p[3 * k + c] : 0)) / (k < 3 ? 2 : 3);
            check_at_most(
                "distance",
                fmin(from_cap(point, heights[0]), from_cap(point, heights[1])) / tolerance, 1);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bodies/box", test_box);
    g_test_add_func("/bodies/step", test_step);
    g_test_add_func("/bodies/two-cubes", test_two_cubes);
    g_test_add_func("/bodies/unlike-volumes", test_unlike_volumes);
    g_test_add_func("/bodies/doubled-volume", test_doubled_volume);
    g_test_add_func("/bodies/open", test_open);
    g_test_add_func("/bodies/junctions", test_junctions);
    g_test_add_func("/bodies/gap", test_gap);
    g_test_add_func("/bodies/shifted-seam", test_shifted_seam);
    add_property("/bodies/lenses", random_lens, 20);
    return g_test_run();
}
