// Simplifying by shape, judged by a dense search for closest points.
#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/basis/breaks.h"
#include "core/document/bodies.h"
#include "core/document/object.h"
#include "core/measure/locator.h"
#include "core/region/trim-curve.h"
#include "core/spline/field.h"
#include "tests/measure/farthest.h"
#include "tests/simplify/shapes.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

static KwModel *after(const KwModel *model, const char *step) {
    g_autoptr(GError) error = NULL;
    KwModel *next = kw_model_apply(model, (const char *[]){step, NULL}, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return next;
}

static KwModel *by_shape(const KwModel *model, double tolerance) {
    g_autofree char *step = g_strdup_printf("simplify %.17g shape splines", tolerance);
    return after(model, step);
}

static int points_at_equal_parameters(const KwModel *model, double tolerance) {
    g_autofree char *step = g_strdup_printf("simplify %.17g", tolerance);
    g_autoptr(KwModel) next = after(model, step);
    int points = 0;
    for (int i = 0; i < kw_model_count(next); i++)
        points += kw_spline_point_count(kw_model_spline(next, i));
    return points;
}

static KwModel *model_of(const Figure *figure) {
    KwModel *model = kw_model_new(NULL);
    kw_model_add(model, "shape", figure->spline);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    for (int i = 0; figure->trims && i < figure->trims->count; i++)
        g_ptr_array_add(loops, g_ptr_array_ref(figure->trims->loops[i].curves));
    if (figure->trims)
        g_assert_true(kw_model_set_trims(model, 0, loops, NULL));
    return model;
}

// The bound holds in both directions.
static void check_bound(const Figure *figure, const KwObject *object) {
    Figure result = *figure;
    result.spline = object->result;
    const double distance = farthest_from(figure, &result, farthest_from(&result, figure, 0));
    check_at_most("distance", distance, object->deviation.bound + 1e-9);
}

static void check_fair(const KwObject *object) {
    const KwSpace *space = object->result->space;
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        g_assert_cmpint(knots->degree, <=, 5);
        g_assert_true(knots->periodic == object->original->space->knots[d]->periodic);
        const double range = kw_knots_end(knots) - kw_knots_start(knots);
        for (int e = 0; e < knots->elements; e++)
            check_at_most("narrowness",
                          range / (kw_knots_border(knots, e + 1) - kw_knots_border(knots, e)), 500);
    }
}

// Returns the result's control points.
static int check_simplified(const Figure *figure, double tolerance) {
    g_autoptr(KwModel) model = model_of(figure);
    g_autoptr(KwModel) light = by_shape(model, tolerance);
    const KwObject *object = kw_model_object(light, 0);
    const int points = kw_spline_point_count(object->result);
    check_at_most("bound", object->deviation.bound / tolerance, 1);
    g_assert_cmpint(points, <=, points_at_equal_parameters(model, tolerance));
    g_assert_true(kw_object_trims(object) == object->trims);
    check_bound(figure, object);
    check_fair(object);
    return points;
}

// A graph over the unit box, whose parameters run at uneven speeds.
static KwSpline *uneven_graph(GRand *rand, int directions, int spans) {
    g_autoptr(KwSpace) space = uniform_space(directions, 3, spans);
    const size_t count = kw_space_function_count(space);
    double *points = g_new0(double, 3 * count);
    const double phase = g_rand_double_range(rand, 0, 6);
    const double rate = g_rand_double_range(rand, 2, 4);
    for (size_t i = 0; i < count; i++) {
        double *point = points + 3 * i;
        for (int d = 0; d < directions; d++) {
            const size_t place = d ? i / space->size[0] : i % space->size[0];
            const double t = kw_knots_greville(space->knots[d], (int)place);
            point[d] = t + 0.03 * sin(6 * G_PI * t);
        }
        point[2] = 0.15 * sin(phase + rate * point[0] + point[1]);
    }
    return kw_spline_take(space, 3, points, NULL);
}

static void curves(GRand *rand) {
    g_autoptr(KwBreaks) breaks = kw_breaks_new(g_rand_int_range(rand, 2, 5), 0, 1);
    breaks->periodic = g_rand_boolean(rand);
    for (int i = !breaks->periodic; i < 40; i++)
        kw_breaks_add(breaks, i / 40.0, 1);
    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){kw_breaks_to_knots(breaks)});
    g_auto(Figure) figure = whole(wave_on(rand, space, g_rand_boolean(rand)));
    check_simplified(&figure, pow(10, g_rand_double_range(rand, -4, -2)));
}

static void surfaces(GRand *rand) {
    KwSpline *spline = uneven_graph(rand, 2, 16);
    double corners[4][2] = {{0.1, 0.2}, {0.8, 0.05}, {0.95, 0.9}, {0.2, 0.7}};
    const int kind = g_rand_int_range(rand, 0, 3);
    note("trims of kind %d", kind);
    g_auto(Figure) figure = kind == 0   ? whole(spline)
                            : kind == 1 ? quadrilateral(spline, corners)
                                        : ring(spline, 0.15, 0.45);
    g_autoptr(KwModel) model = model_of(&figure);
    check_at_most("part of the points",
                  (double)check_simplified(&figure, 2e-3) / points_at_equal_parameters(model, 2e-3),
                  kind == 0 ? 0.5 : 1);
}

static void shrinks_to_trims(GRand *rand) {
    const double u = g_rand_double_range(rand, 0, 0.7);
    const double v = g_rand_double_range(rand, 0, 0.6);
    double corners[4][2] = {{u, v + 0.05}, {u + 0.3, v}, {u + 0.25, v + 0.4}, {u + 0.05, v + 0.3}};
    g_auto(Figure) figure = quadrilateral(uneven_graph(rand, 2, 16), corners);
    g_autoptr(KwModel) model = model_of(&figure);
    g_autoptr(KwModel) light = by_shape(model, 1e-3);
    const KwSpline *result = kw_model_spline(light, 0);
    g_autoptr(KwObject) accepted = kw_object_accepted(kw_model_object(light, 0));
    g_assert_cmpint(kw_spline_point_count(accepted->result), <=, kw_spline_point_count(result));
    for (int d = 0; d < 2; d++) {
        const KwKnots *knots = accepted->result->space->knots[d];
        check_at_most("domain", kw_knots_end(knots) - kw_knots_start(knots), 0.65);
    }
    for (int i = 0; i < 4; i++) {
        const double at[] = {corners[i][0], corners[i][1], 0};
        check_at_most("move",
                      kw_distance(kw_spline_tangents(result, at).point,
                                  kw_spline_tangents(accepted->result, at).point),
                      1e-12);
    }
}

static void test_uneven_line(void) {
    g_autoptr(KwSpace) space = uniform_space(1, 3, 21);
    double points[24][2];
    for (int i = 0; i < 24; i++)
        points[i][1] = 2 * (points[i][0] = i + 0.4 * sin(i * i));
    g_auto(Figure) figure = whole(kw_spline_new(space, 2, 24, points[0], NULL, NULL));
    g_assert_cmpint(check_simplified(&figure, 1e-4), ==, 2);
}

static double turn_at(const KwSpline *curve, double t) {
    double tangents[2][3] = {{0}};
    for (int side = 0; side < 2; side++)
        kw_spline_derivative(curve, (const double[]){t + (side ? 1e-9 : -1e-9)}, (const int[]){1},
                             tangents[side]);
    return kw_angle(tangents[0], tangents[1]);
}

// Two waves that meet at a corner.
static void test_polyline(void) {
    enum {
        COUNT = 601
    };
    double points[COUNT][2];
    for (int i = 0; i < COUNT; i++) {
        points[i][0] = i / 300.0 - 1;
        points[i][1] = 0.4 * sin(3 * fabs(points[i][0]));
    }
    g_auto(Figure) figure = whole(kw_curve_of_lines(points[0], 2, COUNT, NULL));
    g_assert_cmpint(check_simplified(&figure, 1e-4), <=, 16);
    g_autoptr(KwModel) model = model_of(&figure);
    g_autoptr(KwModel) light = by_shape(model, 1e-4);
    const KwSpline *curve = kw_model_spline(light, 0);
    const KwKnots *knots = curve->space->knots[0];
    int corners = 0;
    for (int e = 1; e < knots->elements; e++) {
        const double t = kw_knots_border(knots, e);
        if (turn_at(curve, t) < 1e-4)
            continue;
        corners++;
        g_assert_cmpfloat_with_epsilon(turn_at(curve, t), 2 * atan(1.2), 0.05);
        check_at_most("corner", kw_length(kw_spline_tangents(curve, &t).point), 1e-5);
    }
    g_assert_cmpint(corners, ==, 1);
}

// A field that is the first coordinate stays so, although the parameters change.
static void fields_follow(GRand *rand) {
    g_autoptr(KwSpline) bare = uneven_graph(rand, 2, 12);
    const size_t count = kw_spline_point_count(bare);
    double *values = g_new(double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = bare->points[3 * i];
    g_autoptr(KwSpline) field = kw_spline_take(bare->space, 1, values, NULL);
    g_auto(Figure) figure = whole(kw_spline_with_field(bare, "x", field));
    g_autoptr(KwModel) model = model_of(&figure);
    g_autoptr(KwModel) light = by_shape(model, 2e-3);
    const KwSpline *result = kw_model_spline(light, 0);
    g_assert_cmpint(kw_spline_point_count(result), <, points_at_equal_parameters(model, 2e-3));
    for (size_t i = 0; i < (size_t)kw_spline_point_count(result); i++)
        check_at_most("field", fabs(kw_spline_field(result, 0)->values[i] - result->points[3 * i]),
                      0.02);
}

static void later_steps(GRand *rand) {
    g_auto(Figure) figure = whole(uneven_graph(rand, g_rand_int_range(rand, 1, 3), 14));
    g_autoptr(KwModel) model = model_of(&figure);
    g_autoptr(KwModel) light = by_shape(model, 2e-3);
    g_assert_true(kw_model_save(light, scratch_path("light.kw"), NULL, NULL));
    g_autoptr(KwModel) stored = load_model(scratch_path("light.kw"));
    assert_identical(kw_model_spline(stored, 0), kw_model_spline(light, 0));

    g_autoptr(KwModel) finer = after(stored, "subdivide all");
    g_autoptr(KwObject) object = kw_object_measured(kw_model_object(finer, 0), NULL, NULL);
    assert_identical(object->original, figure.spline);
    check_at_most("refined", object->deviation.max / kw_model_object(light, 0)->deviation.max,
                  1.05);
    check_bound(&figure, object);

    g_autoptr(KwModel) coarser = after(stored, "rebuild all 2 1");
    g_autoptr(KwObject) coarse = kw_object_measured(kw_model_object(coarser, 0), NULL, NULL);
    check_bound(&figure, coarse);
}

static void joins_hold(GRand *rand) {
    g_autoptr(KwModel) model = pair_of(rand, 2, g_rand_boolean(rand));
    const double tolerance = pow(10, g_rand_double_range(rand, -2.7, -2));
    g_autoptr(KwModel) light = by_shape(model, tolerance);
    g_autoptr(KwBrep) brep = kw_model_brep(light);
    g_assert_cmpint(brep->join_count, >, 0);
    check_at_most("gap", kw_brep_measure(brep, NULL).gap / tolerance, 0.25);
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(light, 0)) +
                        kw_spline_point_count(kw_model_spline(light, 1)),
                    <=, points_at_equal_parameters(model, tolerance));
}

static void same_on_any_threads(GRand *rand) {
    g_auto(Figure) figure = whole(uneven_graph(rand, 2, 12));
    g_autoptr(KwModel) model = model_of(&figure);
    const int threads = kw_thread_count();
    kw_set_thread_count(1);
    g_autoptr(KwModel) one = by_shape(model, 2e-3);
    kw_set_thread_count(3);
    g_autoptr(KwModel) three = by_shape(model, 2e-3);
    kw_set_thread_count(threads);
    assert_identical(kw_model_spline(one, 0), kw_model_spline(three, 0));
    check_at_most("bound", kw_model_object(one, 0)->deviation.bound, 2e-3);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/by-shape/uneven-line", test_uneven_line);
    g_test_add_func("/by-shape/polyline", test_polyline);
    add_property("/by-shape/curves", curves, 12);
    add_property("/by-shape/surfaces", surfaces, 4);
    add_property("/by-shape/shrinks-to-trims", shrinks_to_trims, 3);
    add_property("/by-shape/fields-follow", fields_follow, 1);
    add_property("/by-shape/later-steps", later_steps, 3);
    add_property("/by-shape/joins-hold", joins_hold, 2);
    add_property("/by-shape/same-on-any-threads", same_on_any_threads, 1);
    return g_test_run();
}
