#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/measure/locator.h"
#include "core/region/trim-curve.h"
#include "tests/measure/farthest.h"
#include "tests/support/cli.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/support.h"
#include "tests/support/tspline.h"

static const Features PLAIN = WITH_UNCLAMPED | WITH_REPEATS | WITH_OFFSET;

static KwDeviation between(const Figure *a, const Figure *b, double limit) {
    KwDeviation found;
    g_assert_true(kw_shape_measure(shape_of(a), shape_of(b), limit, &found, NULL, NULL));
    return found;
}

static double distance_from(const Figure *from, const double *at, const Figure *to) {
    double point[3] = {0};
    kw_spline_evaluate(from->spline, at, point);
    return distance_to(to, point);
}

static KwDeviation check(const Figure *a, const Figure *b) {
    const KwDeviation found = between(a, b, 0);
    const KwDeviation back = between(b, a, 0);
    double dense = fmax(distance_from(b, found.at, a), distance_from(a, back.at, b));
    dense = farthest_from(b, a, farthest_from(a, b, dense));
    note("max %g, bound %g, dense %g", found.max, found.bound, dense);
    check_at_most("dense / bound", (dense - 1e-11) / fmin(found.bound, back.bound), 1 + 1e-6);
    check_at_most("max / dense", found.max / dense, 1.1);
    check_at_most("bound / max", fmax(found.bound / found.max, back.bound / back.max), 1.1);
    check_at_most("rms / max", found.rms / found.max, 1);
    return found;
}

static KwSpline *shaken(GRand *rand, const KwSpline *spline, double by) {
    KwSpline *copy = kw_spline_relabel(spline, spline->space);
    for (int i = 0; i < kw_spline_point_count(copy); i++)
        for (int c = 0, first = kw_space_wrap(copy->space, i); c < copy->dimension; c++)
            copy->points[i * copy->dimension + c] =
                first < i
                    ? copy->points[first * copy->dimension + c]
                    : copy->points[i * copy->dimension + c] + g_rand_double_range(rand, -by, by);
    return copy;
}

// A bumpy sheet, which may be a thin strip, or fold back until it nearly touches itself.
static KwSpline *random_sheet(GRand *rand, Features features) {
    g_autoptr(KwSpace) space = kw_space_take(
        2, (KwKnots *[]){random_knots(rand, 4, features), random_knots(rand, 3, features)});
    KwSpline *sheet = random_points(rand, space, g_rand_boolean(rand) ? 1.3 : 0);
    const int kind = g_rand_int_range(rand, 0, 4);
    note("sheet of kind %d", kind);
    const int *size = space->size;
    for (int i = 0; i < size[0] * size[1]; i++) {
        const int row = i / size[0];
        const double u = (i % size[0]) / (size[0] - 1.0);
        const double v = row / (size[1] - 1.0);
        double *p = sheet->points + (size_t)i * sheet->dimension;
        const double place[] = {kind == 0 && size[0] > 3 ? 4 * u * (1 - u) : u,
                                kind == 1 ? 1e-3 * v : v,
                                kind == 0   ? 0.01 * u
                                : kind == 1 ? 0.3 * u * u
                                            : 0.2 * p[0]};
        memcpy(p, place, sheet->dimension * sizeof *p);
    }
    return sheet;
}

// The same shape over another domain, with its first direction reversed and then the two swapped.
static KwSpline *turned(const KwSpline *spline) {
    const KwSpace *space = spline->space;
    const int last = space->directions - 1;
    KwKnots *knots[2];
    for (int d = 0; d <= last; d++) {
        const KwKnots *old = space->knots[d];
        const int length = old->count + old->degree + 1;
        double *values = g_new(double, length);
        for (int i = 0; i < length; i++)
            values[i] = d ? 4 * old->values[i] : -2 * old->values[length - 1 - i];
        knots[last - d] = kw_knots_take(old->degree, values, length, false);
    }
    g_autoptr(KwSpace) other = kw_space_take(space->directions, knots);
    const int *size = space->size;
    g_autofree int *picks = g_new(int, (size_t)size[0] * size[1]);
    for (int i = 0; i < size[0] * size[1]; i++)
        picks[i] = size[0] - 1 - i / size[1] + i % size[1] * size[0];
    return kw_spline_gather(spline, other, picks);
}

static double random_distance(GRand *rand) {
    return pow(10, g_rand_double_range(rand, -5, -1));
}

static Figure randomly_trimmed(GRand *rand, KwSpline *spline, double off) {
    const int kind = g_rand_int_range(rand, 0, 4);
    note("trims of kind %d", kind);
    if (kind == 0)
        return whole(spline);
    if (kind == 1)
        return ring(spline, g_rand_double_range(rand, 0.05, 0.3) + off, 0.45 - off);
    double corners[4][2] = {{0, 0}, {0.9, 0}, {0.9, 0.9}, {0, 0.9}};
    for (int i = 0; i < 8; i++)
        corners[i / 2][i % 2] =
            fabs(corners[i / 2][i % 2] - g_rand_double_range(rand, 0, 0.25)) + off * i / 8;
    // A thin diagonal strip.
    for (int d = 0; kind == 3 && d < 2; d++) {
        corners[1][d] = corners[0][d] + 0.02 * (corners[1][d] - corners[0][d]);
        corners[3][d] = corners[2][d] + 0.02 * (corners[3][d] - corners[2][d]);
    }
    return quadrilateral(spline, corners);
}

static void near_curves(GRand *rand) {
    g_auto(Figure) a =
        whole(random_spline(rand, 1, 7, PLAIN | WITH_PERIODIC | WITH_WEIGHTS | WITH_COINCIDENT));
    g_autoptr(KwSpace) finer = random_refinement(rand, a.spline->space);
    g_autoptr(KwSpline) refined = project(a.spline, finer, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    g_autoptr(KwSpline) other = shaken(rand, refined, random_distance(rand));
    g_auto(Figure) b = whole(turned(other));
    check(&a, &b);
}

static void far_shapes(GRand *rand) {
    g_auto(Figure) a = g_rand_boolean(rand) ? whole(random_spline(rand, 1, 5, PLAIN | WITH_WEIGHTS))
                                            : randomly_trimmed(rand, random_sheet(rand, PLAIN), 0);
    g_auto(Figure) b = randomly_trimmed(rand, random_sheet(rand, PLAIN), 0);
    check(&a, &b);
}

static void near_surfaces(GRand *rand) {
    const double distance = random_distance(rand);
    KwSpline *sheet = random_sheet(rand, PLAIN);
    KwSpline *other = shaken(rand, sheet, distance);
    g_autoptr(GRand) again = g_rand_copy(rand);
    g_auto(Figure) a = randomly_trimmed(rand, sheet, 0);
    g_auto(Figure) b = randomly_trimmed(again, other, g_rand_boolean(rand) ? distance / 2 : 0);
    if (!b.trims) {
        b.spline = turned(other);
        kw_spline_unref(other);
    }
    const KwDeviation found = check(&a, &b);
    const KwDeviation within = between(&a, &b, 1.02 * found.bound);
    check_at_most("bound / limit", within.bound / found.bound, 1.02);
    check_at_most("max / bound with a limit", found.max / within.bound, 1 + 1e-6);
    g_assert_true(isinf(between(&a, &b, 0.99 * found.max).bound));
}

static void tsplines(GRand *rand) {
    g_autoptr(KwSpace) space = random_tspline_space(rand, 3, 2, 6);
    g_autoptr(KwSpace) tensor = kw_space_to_tensor(space, NULL);
    g_autoptr(KwSpline) sheet = random_points(rand, tensor, 0);
    for (int i = 0; i < kw_spline_point_count(sheet); i++) {
        const double u = kw_knots_greville(tensor->knots[0], i % tensor->size[0]);
        const double v = kw_knots_greville(tensor->knots[1], i / tensor->size[0]);
        memcpy(sheet->points + (size_t)i * sheet->dimension, (double[]){u, v, sin(u + v)},
               sheet->dimension * sizeof(double));
    }
    g_autoptr(KwSpline) coarse = project(sheet, space, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    g_auto(Figure) a = ring(shaken(rand, coarse, 1e-3), 0.2, 0.4);
    g_auto(Figure) b = ring(kw_spline_ref(sheet), 0.2, 0.4);
    check(&a, &b);
}

static void assert_same(const Figure *a, const Figure *b, double most) {
    const KwDeviation found = between(a, b, 0);
    note("max %g, bound %g", found.max, found.bound);
    check_at_most("inexact", !found.exact, 0);
    check_at_most("bound / most", found.bound / (most * kw_spline_size(a->spline) + 1e-14), 1);
}

static void copies(GRand *rand) {
    KwSpline *spline =
        g_rand_boolean(rand)
            ? random_sheet(rand, WITH_UNCLAMPED | WITH_REPEATS)
            : random_spline(rand, 1, 5, WITH_PERIODIC | WITH_WEIGHTS | WITH_REPEATS | WITH_GAPS);
    g_autoptr(KwSpace) finer = random_refinement(rand, spline->space);
    g_autoptr(KwSpline) refined = project(spline, finer, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    g_auto(Figure) a = whole(spline);
    g_auto(Figure) b = whole(turned(refined));
    assert_same(&a, &b, 1e-6);
    if (spline->space->directions == 2) {
        g_auto(Figure) first = ring(kw_spline_ref(spline), 0.1, 0.4);
        g_auto(Figure) second = ring(kw_spline_ref(refined), 0.1, 0.4);
        assert_same(&first, &second, 1e-6);
    }
}

static void feet(GRand *rand) {
    g_auto(Figure) figure =
        g_rand_boolean(rand)
            ? whole(random_spline(rand, 1, 7, PLAIN | WITH_PERIODIC | WITH_WEIGHTS))
            : randomly_trimmed(rand, random_sheet(rand, PLAIN), 0);
    g_autoptr(KwLocator) locator = kw_locator_new(shape_of(&figure));
    for (int i = 0; i < 4; i++) {
        const double point[] = {g_rand_double(rand), g_rand_double(rand),
                                0.2 * g_rand_double(rand)};
        const KwFoot foot = kw_locator_foot(locator, point, NULL);
        double there[3] = {0};
        kw_spline_evaluate(figure.spline, foot.at, there);
        check_at_most("off its parameters", kw_distance(there, foot.point), 1e-9);
        check_at_most("off its distance", fabs(kw_distance(point, foot.point) - foot.distance),
                      1e-9);
        check_at_most("off the dense search", fabs(foot.distance / distance_to(&figure, point) - 1),
                      5e-3);
    }
}

// About z, from pole to pole. Its seam is turned by `angle`.
static Figure sphere(double radius, double angle) {
    static const int SQUARE[][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                    {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){knots_of(2, "0 0 0 1 1 2 2 3 3 4 4 4", false),
                                       knots_of(2, "0 0 0 1 1 2 2 2", false)});
    double points[45][3];
    double weights[45];
    for (int i = 0; i < 45; i++) {
        const int *around = SQUARE[i % 9];
        const int *up = SQUARE[i / 9];
        points[i][0] = radius * up[1] * (cos(angle) * around[0] - sin(angle) * around[1]);
        points[i][1] = radius * up[1] * (sin(angle) * around[0] + cos(angle) * around[1]);
        points[i][2] = radius * up[0];
        weights[i] = 1 / (hypot(around[0], around[1]) * hypot(up[0], up[1]));
    }
    return whole(kw_spline_new(space, 3, 45, points[0], weights, NULL));
}

static void assert_distance(const Figure *a, const Figure *b, double distance) {
    const KwDeviation found = between(a, b, 0);
    g_assert_cmpfloat_with_epsilon(found.max, distance, 1e-4 * distance);
    g_assert_cmpfloat(found.bound, >=, distance * (1 - 1e-9));
    g_assert_cmpfloat(found.bound, <=, 1.1 * distance);
}

static void test_spheres(void) {
    g_auto(Figure) a = sphere(1, 0);
    g_auto(Figure) b = sphere(1.0003, 0.4);
    assert_distance(&a, &b, 3e-4);
    g_assert_cmpfloat_with_epsilon(between(&a, &b, 0).rms, 3e-4, 1e-9);
    g_assert_cmpfloat(kw_shape_angle(shape_of(&a), shape_of(&b), NULL), <, 1e-6);

    // The poles of this one are on the equator of the other.
    for (double *p = b.spline->points; p < b.spline->points + 135; p += 3)
        memcpy(p, (double[]){p[1], p[2], p[0]}, sizeof(double[3]));
    assert_distance(&a, &b, 3e-4);

    kw_set_thread_count(1);
    const KwDeviation alone = between(&a, &b, 0);
    kw_set_thread_count(3);
    const KwDeviation shared = between(&a, &b, 0);
    g_assert_true(alone.bound == shared.bound && alone.max == shared.max &&
                  alone.rms == shared.rms);
}

static KwSpline *square(double slope) {
    g_autoptr(KwSpace) space = kw_space_take(
        2, (KwKnots *[]){knots_of(1, "0 0 1 1", false), knots_of(1, "0 0 1 1", false)});
    return kw_spline_new(space, 3, 4, (double[]){0, 0, 0, 1, 0, slope, 0, 1, 0, 1, 1, slope}, NULL,
                         NULL);
}

static void test_planes(void) {
    g_auto(Figure) flat = whole(square(0));
    g_auto(Figure) tilted = whole(square(0.01));
    assert_distance(&flat, &tilted, 0.01);
    g_assert_cmpfloat_with_epsilon(between(&flat, &tilted, 0).rms, 0.01 / sqrt(3), 1e-6);
    g_assert_cmpfloat_with_epsilon(kw_shape_angle(shape_of(&flat), shape_of(&tilted), NULL),
                                   atan(0.01), 1e-12);

    // A hole that no sample meets, in trims that reach beyond the domain.
    g_auto(Figure) pierced = ring(square(0), 1e-5, 0.9);
    assert_distance(&flat, &pierced, 1e-5);
    g_auto(Figure) rounded = ring(square(0), 1e-5, 0.7);
    assert_distance(&flat, &rounded, sqrt(0.5) - 0.7);
    g_auto(Figure) corners = ring(square(0), 0.6, 0.9);
    assert_distance(&flat, &corners, 0.6);
}

static void test_uneven_line(void) {
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){knots_of(3, "0 0 0 0 1/3 1/2 1 1 1 1", false)});
    g_auto(Figure) a = whole(
        kw_spline_new(space, 2, 6, (double[]){0, 0, 0, 0, 1, 2, 1.5, 3, 4, 8, 5, 10}, NULL, NULL));
    g_auto(Figure) b = whole(kw_curve_of_lines((double[]){5, 10, 0, 0}, 2, 2, NULL));
    assert_same(&a, &b, 1e-8);
}

static void test_corners(void) {
    g_auto(Figure) a =
        whole(kw_curve_of_lines((double[]){0, 0, 1, 0, 1, 1, 0, 1, 0, 0}, 2, 5, NULL));
    g_auto(Figure) b = whole(kw_curve_of_lines(
        (double[]){1.01, 0.01, 1.01, 1.01, 0.01, 1.01, 0.01, 0.01, 1.01, 0.01}, 2, 5, NULL));
    assert_distance(&a, &b, 0.01 * G_SQRT2);
    g_assert_cmpfloat(kw_shape_angle(shape_of(&a), shape_of(&b), NULL), <, 1e-12);
}

static void test_refusals(void) {
    g_auto(Figure) flat = whole(square(0));
    g_auto(Figure) empty = ring(square(0), 2, 3);
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_auto(Figure) volume = whole(random_spline(rand, 3, 2, 0));
    KwDeviation found;
    GError *error = NULL;
    for (int s = 0; s < 2; s++) {
        g_assert_false(kw_shape_measure(shape_of(s ? &flat : &empty), shape_of(s ? &empty : &flat),
                                        0, &found, NULL, &error));
        assert_refused(&error, "leave nothing");
    }
    g_assert_false(kw_shape_measure(shape_of(&flat), shape_of(&volume), 0, &found, NULL, &error));
    assert_refused(&error, "volume");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_assert_false(
        kw_shape_measure(shape_of(&flat), shape_of(&flat), 0, &found, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(&error);
}

static void write_line(const char *name, const char *knots, const char *points) {
    g_autofree char *text = g_strdup_printf(
        "{\"format\": \"knotwork\", \"version\": 1, \"objects\": [{\"name\": \"line\", \"kind\": "
        "\"tensor\", \"degrees\": [1], \"knots\": [[%s]], \"points\": [%s]}]}",
        knots, points);
    scratch_file(name, text);
}

static void test_compare(void) {
    write_line("a.kw", "0, 0, 1, 1", "[0, 0], [1, 0]");
    write_line("b.kw", "2, 2, 5, 5", "[1, 1], [0, 0]");
    assert_contains(run(1, "compare a.kw b.kw"), "--metric shape");
    assert_contains(run(0, "compare a.kw b.kw --metric shape"), "Metric: shape");
    assert_contains(run(0, "compare a.kw b.kw --metric shape --json"), "\"metric\": \"shape\"");
    assert_contains(run(0, "compare a.kw a.kw --json"), "\"metric\": \"parameter\"");
    const json_t *error =
        json_object_get(run_json("compare a.kw b.kw --metric shape --json", 1), "error");
    g_assert_cmpfloat_with_epsilon(json_number_value(json_object_get(error, "max")), 1, 1e-9);
    g_assert_cmpfloat_with_epsilon(json_number_value(json_object_get(error, "angle")), 45, 1e-9);
    g_assert_cmpfloat(json_number_value(json_array_get(json_object_get(error, "at"), 0)), ==, 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/shape/feet", feet, 12);
    add_property("/shape/near-curves", near_curves, 16);
    add_property("/shape/near-surfaces", near_surfaces, 10);
    add_property("/shape/far", far_shapes, 5);
    add_property("/shape/tsplines", tsplines, 1);
    add_property("/shape/copies", copies, 8);
    g_test_add_func("/shape/spheres", test_spheres);
    g_test_add_func("/shape/planes", test_planes);
    g_test_add_func("/shape/uneven-line", test_uneven_line);
    g_test_add_func("/shape/corners", test_corners);
    g_test_add_func("/shape/refusals", test_refusals);
    g_test_add_func("/shape/compare", test_compare);
    return g_test_run();
}
