#include "core/document/derive.h"
#include "core/edit/task.h"
#include "core/spline/primitives.h"
#include "tests/support/cli.h"
#include "tests/support/drawing.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

// The polylines of a picture are this close to their curves.
static const double BLUR = 0.004;

typedef struct {
    KwModel *model; // NULL after a refusal
    char *said;     // the warnings, or the refusal
    double error;
    bool exact;
} Result;

static void result_clear(Result *result) {
    g_clear_pointer(&result->model, kw_model_unref);
    g_free(result->said);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Result, result_clear)

static Result offset(const Drawing *drawing, double distance, double tolerance, KwCorners corners) {
    g_autoptr(KwOptions) options = kw_options_new();
    g_autoptr(KwReport) report = kw_report_new();
    g_autoptr(GError) error = NULL;
    kw_options_set_corners(options, corners);
    Result result = {
        kw_model_offset(drawing->model, distance, tolerance, options, report, NULL, &error),
        .exact = true};

    result.said =
        error ? g_strdup(error->message) : g_strjoinv("\n", (char **)kw_report_warnings(report));
    note("; %s", result.said);
    for (int i = 0; i < kw_report_count(report); i++) {
        result.error = fmax(result.error, kw_report_figure(report, i, KW_FIGURE_MAX));
        result.exact &= kw_report_figure(report, i, KW_FIGURE_EXACT) != 0;
        const int object = (int)kw_report_figure(report, i, KW_FIGURE_OBJECT);
        const int source = (int)kw_report_figure(report, i, KW_FIGURE_SOURCE);
        g_assert_cmpstr(kw_model_name(result.model, object), ==,
                        kw_model_name(drawing->model, source));
    }
    return result;
}

// At about `count` places, the result is as far from the drawing as it says. Mitres reach further.
static void check_distance(const Drawing *drawing, const Result *result, double distance,
                           KwCorners corners, guint count) {
    g_assert_nonnull(result->model);
    g_auto(Picture) before = picture_of(drawing, drawing->model);
    g_auto(Picture) after = picture_of(drawing, result->model);
    for (guint i = 0; i < after.samples->len; i += 1 + 2 * (after.samples->len / count / 2)) {
        const double complex point = g_array_index(after.samples, PictureLine, i).ends[0];
        const double miss = fabs(distance) - distance_from(&before, point);
        check_at_most("miss beyond the reported error",
                      (corners == KW_CORNERS_MITRE ? miss : fabs(miss)) - 1.02 * result->error,
                      1e-9);
    }
}

// The result is closed, and bounds the material after that has grown by `growth`.
static void check_material(GRand *rand, const Drawing *drawing, const Result *result, double growth,
                           KwCorners corners) {
    g_autoptr(KwModel) nothing = kw_model_new(NULL);
    if (result->model) {
        check_at_most("free ends", free_ends(result->model), 0);
        check_distance(drawing, result, growth, corners, 40);
    } else {
        assert_contains(result->said, "vanishes");
    }
    g_auto(Picture) before = picture_of(drawing, drawing->model);
    g_auto(Picture) after = picture_of(drawing, result->model ? result->model : nothing);
    for (int i = 0; i < 40; i++) {
        const int near = g_rand_int_range(rand, 0, (int)before.samples->len);
        const double complex point =
            g_array_index(before.samples, PictureLine, near).ends[0] +
            2 * growth * g_rand_double(rand) * cexp(2 * G_PI * I * g_rand_double(rand));
        const double distance = distance_from(&before, point);
        const bool swept = distance < fabs(growth);
        if (fabs(distance - fabs(growth)) > BLUR && (swept || corners == KW_CORNERS_ROUND))
            check_at_most(
                "on the wrong side",
                is_inside(&after, point) != (swept ? growth > 0 : is_inside(&before, point)), 0);
    }
}

// The plane's normal leans towards z, so that left is as in the drawing.
static Drawing tilted(GRand *rand) {
    return (Drawing){kw_model_new(NULL), g_rand_double_range(rand, 0, 7),
                     g_rand_double_range(rand, -0.7, 0.7)};
}

static int random_sign(GRand *rand) {
    return g_rand_boolean(rand) ? 1 : -1;
}

static void nested_stars(GRand *rand) {
    g_auto(Drawing) drawing = tilted(rand);
    const int sense = random_sign(rand);
    const int kinds = g_rand_int_range(rand, 1, 4);
    if (g_rand_boolean(rand))
        draw_star(rand, &drawing, 0, 0.22, 0.45, random_sign(rand), kinds);
    draw_star(rand, &drawing, 0, 0.6, 1, sense, kinds);
    if (g_rand_boolean(rand))
        draw_star(rand, &drawing, 0, 0.05, 0.15, random_sign(rand), kinds);
    if (g_rand_boolean(rand))
        draw_star(rand, &drawing, 1.6, 0.1, 0.5, sense, kinds);
    const double growth = random_sign(rand) * pow(10, g_rand_double_range(rand, -1.7, -0.1));
    const KwCorners corners = g_rand_int_range(rand, 0, 3) == 0;
    const double tolerance = g_rand_int_range(rand, 0, 4) ? 0 : 1e-4 * fabs(growth);
    note("growth %g, corners %d, tolerance %g, kinds %d", growth, corners, tolerance, kinds);
    g_auto(Result) result = offset(&drawing, -sense * growth, tolerance, corners);
    check_material(rand, &drawing, &result, growth, corners);
    check_at_most("error over tolerance",
                  result.error / (tolerance > 0 ? tolerance : 1e-3 * fabs(growth)), 1);
    check_at_most("error of lines and arcs", kinds < 3 ? result.error : 0, 1e-5 * fabs(growth));
}

// On a grid, offsets meet exactly along lines and at points.
static void skylines(GRand *rand) {
    enum {
        COLUMNS = 8
    };
    g_auto(Drawing) drawing = {kw_model_new(NULL), g_rand_boolean(rand) * 0.3, 0};
    double complex points[4 * COLUMNS + 1];
    int count = 0;
    for (int i = 0; i < 2 * COLUMNS; i++) {
        const int side = i < COLUMNS ? 1 : -1;
        const double complex start =
            i % COLUMNS - COLUMNS / 2.0 - I * (double)g_rand_int_range(rand, 1, 5);
        points[count++] = side * start / 4;
        points[count++] = side * (start + 1) / 4;
    }
    points[count++] = points[0];
    draw_curve(&drawing, 1, points, NULL, count);
    const double growth = random_sign(rand) * g_rand_int_range(rand, 1, 6) / 8.0;
    const KwCorners corners = g_rand_boolean(rand);
    note("growth %g, corners %d", growth, corners);
    g_auto(Result) result = offset(&drawing, -growth, 0, corners);
    check_material(rand, &drawing, &result, growth, corners);
    check_at_most("error on a grid", result.error, 1e-12);
    for (int i = 0; corners == KW_CORNERS_MITRE && result.model && i < kw_model_count(result.model);
         i++)
        check_at_most("degree with mitres",
                      kw_model_spline(result.model, i)->space->knots[0]->degree, 1);
}

// Curves that cross themselves, and on a coarse grid have cusps and run back along themselves.
static void scribbles(GRand *rand) {
    g_auto(Drawing) drawing = tilted(rand);
    const int degree = g_rand_int_range(rand, 1, 6);
    const int count = 3 * degree + 1;
    const double grid = g_rand_boolean(rand) ? 2 : 1000;
    const bool closed = g_rand_boolean(rand);
    double complex points[16];
    for (int i = 0; i < count; i++)
        points[i] =
            (round(grid * g_rand_double(rand)) + I * round(grid * g_rand_double(rand))) / grid;
    points[0] = 0;
    points[1] = 1;
    points[2] = 0.5 + I;
    points[count - 1] = closed ? points[0] : -0.5;
    draw_curve(&drawing, degree, points, NULL, count);
    const double distance = random_sign(rand) * g_rand_double_range(rand, 0.02, 0.3);
    note("degree %d, grid %g, closed %d, distance %g", degree, grid, closed, distance);
    g_auto(Result) result = offset(&drawing, distance, 0, KW_CORNERS_ROUND);
    if (!result.model) {
        assert_contains(result.said, "vanishes");
        return;
    }
    check_distance(&drawing, &result, distance, KW_CORNERS_ROUND, 30);
    check_at_most("error over tolerance", result.error / fabs(1e-3 * distance), 1);
    check_at_most("free ends", closed ? free_ends(result.model) : 0, 0);
}

// Closed and smooth, with knots that are not clamped, as a hole.
static void blobs(GRand *rand) {
    enum {
        POINTS = 9
    };
    g_auto(Drawing) drawing = {.model = kw_model_new(NULL)};
    const int degree = g_rand_int_range(rand, 2, 6);
    double cycle[POINTS];
    double points[2 * POINTS][2];
    for (int i = 0; i < POINTS; i++) {
        cycle[i] = i + 0.5 * MIN(i, 1) * g_rand_double(rand);
        const double complex point =
            g_rand_double_range(rand, 0.1, 0.9) * cexp(2 * G_PI * I * (double)i / POINTS);
        points[i][0] = points[i + POINTS][0] = creal(point);
        points[i][1] = points[i + POINTS][1] = cimag(point);
    }
    g_autoptr(KwSpace) space = kw_space_take(
        1, (KwKnots *[]){kw_knots_repeat(degree, cycle, POINTS, (double[]){0, POINTS})});
    g_autoptr(KwSpline) curve = kw_spline_new(space, 2, POINTS + degree, *points, NULL, NULL);
    g_autoptr(KwObject) blob = kw_object_new("blob", curve);
    kw_model_put(drawing.model, blob);
    draw_circle(&drawing, 0, 1);
    const double growth = random_sign(rand) * g_rand_double_range(rand, 0.02, 0.3);
    note("degree %d, growth %g", degree, growth);
    g_auto(Result) result = offset(&drawing, -growth, 0, KW_CORNERS_ROUND);
    check_material(rand, &drawing, &result, growth, KW_CORNERS_ROUND);
    check_at_most("error over tolerance", result.error / fabs(1e-3 * growth), 1);
}

// A smooth curve that bends less than the distance allows is moved along its lifted normals.
static void graphs(GRand *rand) {
    g_auto(Drawing) drawing = {.model = kw_model_new(NULL)};
    g_autoptr(KwKnots) knots = kw_knots_uniform(g_rand_int_range(rand, 2, 8), 5);
    g_autoptr(KwSpace) space = kw_space_new_tensor(1, &knots, NULL);
    double points[12][2];
    for (int i = 0; i < knots->count; i++) {
        points[i][0] = i;
        points[i][1] = g_rand_double_range(rand, -1, 1);
    }
    g_autoptr(KwSpline) curve = kw_spline_new(space, 2, knots->count, *points, NULL, NULL);
    g_autoptr(KwObject) graph = kw_object_new("graph", curve);
    kw_model_put(drawing.model, graph);
    KwBending bending;
    g_assert_true(kw_bending_find(curve, &bending, NULL, NULL));
    const double distance = random_sign(rand) * 0.6 * fmin(bending.radius[0], bending.radius[1]);
    g_auto(Result) result = offset(&drawing, distance, 0, KW_CORNERS_ROUND);
    KwTask task = {0};
    g_autoptr(KwSpline) alone = kw_task_offset(&task, curve, distance, NULL);
    assert_identical(kw_model_spline(result.model, 0), alone);
    check_at_most("change of the reported error", fabs(result.error - task.error.max), 0);
}

static void test_faults(void) {
    static const struct {
        const char *name;
        double distance, tolerance, tilt;
        int objects, ends;
        double complex on; // a point of the result
    } CASES[] = {
        {"faults/rectangle.dxf", -0.1, 0.01, 0, 1, 0, 40.06 + 20.08 * I},
        {"faults/rectangle.dxf", 0.1, 0, 0, 1, 0, 0.1 + 0.1 * I},
        {"faults/chain.kw", 1, 0, 0, 2, 2, 45 - 6.5 * I},
        {"faults/xz-profile.kw", 1, 0, G_PI_2, 2, 2, 35 - G_SQRT2 - 5 * I},
        {"faults/doubled-node.kw", 1, 0, 0, 1, 2, 45 - 6.5 * I},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_auto(Drawing) drawing = {load_model(data_path(CASES[i].name)), 0, CASES[i].tilt};
        g_auto(Result) result =
            offset(&drawing, CASES[i].distance, CASES[i].tolerance, KW_CORNERS_ROUND);
        check_distance(&drawing, &result, CASES[i].distance, KW_CORNERS_ROUND, 100);
        g_assert_cmpstr(result.said, ==, "");
        g_assert_cmpint(result.exact, ==, CASES[i].ends == 0);
        g_assert_cmpfloat(result.error, <=, 1e-3);
        g_assert_cmpint(kw_model_count(result.model), ==, CASES[i].objects);
        g_assert_cmpint(free_ends(result.model), ==, CASES[i].ends);
        g_auto(Picture) after = picture_of(&drawing, result.model);
        g_assert_cmpfloat(distance_from(&after, CASES[i].on), <=, result.error + 1e-5);
    }
}

// Each drawing is polylines, which semicolons separate.
static void test_polygons(void) {
    static const struct {
        const char *drawing;
        double distance;
        KwCorners corners;
        int objects;
        const char *said;
        double complex on;
    } CASES[] = {
        {"0 0 4 0 4 4 0 4 0 0", -1, KW_CORNERS_MITRE, 1, NULL, 5 + 5 * I},
        {"0 0 4 0; 4 4 4 0", -1, KW_CORNERS_MITRE, 2, NULL, 5 - I},
        {"0 0 4 0; 4 0.00001 4 4", 1, KW_CORNERS_ROUND, 2, NULL, 2 + I},
        {"0 0 4 0 0 0", 1, KW_CORNERS_MITRE, 1, "2 mitres are cut off at 10 times", 14},
        {"0 0 4 0 4 2 0 2 0 0", 1, KW_CORNERS_ROUND, 0, "the outline vanishes", 0},
        {"0 0 4 0 4 2 0 2 0 0", 9, KW_CORNERS_ROUND, 0, "the outline vanishes", 0},
        {"0 0 4 0 4 2 0 2 0 0", 1e-12, KW_CORNERS_ROUND, 0, "is too small", 0},
        {"0 0 4 0 4 2 0 2 0 0", -1e200, KW_CORNERS_ROUND, 0, "is too large", 0},
        {"4 4 4.1 4 4 4.1 4 4; 0 0 9 0 9 9 0 9 0 0", -1, KW_CORNERS_ROUND, 1,
         "c0: The outline vanishes", 10 + I},
        {"0 0 6 2.5 12 0 12 6 6 3.5 0 6 0 0", 1, KW_CORNERS_ROUND, 2, "splits into 2", 11 + 3 * I},
        {"0 0 2 0 2 2 0 2 0 0; 4 0 6 0 6 2 4 2 4 0", -1, KW_CORNERS_MITRE, 2,
         "c1: The outline merges with that of “c0”", 3 + 3 * I},
        {"0 0 2 0 2 2 0 2 0 0; 4 0 4 4 8 4 8 0 4 0", -1, KW_CORNERS_MITRE, 2, NULL, 5 + I},
        {"0 0 9 0; 9 0 9.1 0.1; 9.1 0.1 9.1 9", 1, KW_CORNERS_ROUND, 2, "1 curve of", 8.1 + I},
        {"0 0 4 0; 4 0 8 0; 4 0 4 -4", 1, KW_CORNERS_ROUND, 3, "More than two curves", 5 - I},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i].drawing);
        g_auto(Drawing) drawing = {.model = kw_model_new(NULL)};
        g_auto(GStrv) polylines = g_strsplit(CASES[i].drawing, "; ", -1);
        for (char **text = polylines; *text; text++)
            draw_lines(&drawing, *text);
        g_auto(Result) result = offset(&drawing, CASES[i].distance, 0, CASES[i].corners);
        if (CASES[i].said)
            assert_contains(result.said, CASES[i].said);
        else
            g_assert_cmpstr(result.said, ==, "");
        g_assert_cmpint(result.model ? kw_model_count(result.model) : 0, ==, CASES[i].objects);
        if (!result.model)
            continue;
        g_auto(Picture) after = picture_of(&drawing, result.model);
        g_assert_cmpfloat(distance_from(&after, CASES[i].on), <=, result.error + 1e-5);
    }
}

// Smooth curves with nothing to cut keep their spaces and fields, also as holes.
static void test_circles(void) {
    g_auto(Drawing) drawing = {.model = kw_model_new(NULL)};
    draw_circle(&drawing, 0, 3);
    draw_circle(&drawing, 0, 1);
    g_autoptr(KwModel) bare = drawing.model;
    drawing.model = kw_model_lift_normals(bare, NULL, NULL, NULL, NULL);
    g_auto(Result) ring = offset(&drawing, 0.5, 0, KW_CORNERS_ROUND);
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwSpline) alone =
            kw_task_offset(&(KwTask){0}, kw_model_spline(drawing.model, i), i ? -0.5 : 0.5, NULL);
        assert_identical(kw_model_spline(ring.model, i), alone);
    }
    g_auto(Result) closed = offset(&drawing, 1, 0, KW_CORNERS_ROUND);
    assert_contains(closed.said, "every outline vanishes");
    for (int k = 1; k < 4; k++) {
        g_auto(Result) disc = offset(&drawing, -k, 0, KW_CORNERS_ROUND);
        g_assert_cmpint(kw_model_count(disc.model), ==, 1);
        assert_contains(disc.said, "c1: The outline vanishes");
    }
    draw_circle(&drawing, 4.5, 1);
    g_auto(Result) merged = offset(&drawing, -0.5, 0, KW_CORNERS_ROUND);
    assert_contains(merged.said, "c0: Its fields are lost");
    g_assert_true(merged.exact);
    g_assert_cmpint(free_ends(merged.model), ==, 0);
    check_distance(&drawing, &merged, 0.5, KW_CORNERS_ROUND, 50);
}

// Offsets that overlap by less than their chords resolve are not called exact, and a hole that
// touches its outline stays apart from it.
static void test_grazing(void) {
    g_auto(Drawing) drawing = {.model = kw_model_new(NULL)};
    draw_lines(&drawing, "0 0 1 -1 1 1 0 0");
    draw_lines(&drawing, "-1.99995 0 -3 1 -3 -1 -1.99995 0");
    g_auto(Result) close = offset(&drawing, -1, 0, KW_CORNERS_ROUND);
    check_distance(&drawing, &close, 1, KW_CORNERS_ROUND, 1000);

    g_auto(Drawing) ring = {.model = kw_model_new(NULL)};
    draw_circle(&ring, 0, 3);
    draw_circle(&ring, 2 * cexp(0.4 * I), 1);
    g_auto(Result) grown = offset(&ring, -0.2, 0, KW_CORNERS_ROUND);
    g_assert_cmpstr(grown.said, ==, "");
    g_assert_cmpint(kw_model_count(grown.model), ==, 2);
}

static void test_loop(void) {
    g_auto(Drawing) drawing = {.model = kw_model_new(NULL)};
    draw_curve(&drawing, 2, (double complex[]){-2 + 4 * I, -4 * I, 2 + 4 * I}, NULL, 3);
    g_auto(Result) plain = offset(&drawing, 0.49, 0, KW_CORNERS_ROUND);
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(plain.model, 0)), ==, 3);
    for (int k = 0; k < 4; k++) {
        const double distance = 0.5 + pow(10, -k);
        g_auto(Result) cut = offset(&drawing, distance, 1e-5, KW_CORNERS_ROUND);
        check_distance(&drawing, &cut, distance, KW_CORNERS_ROUND, 50);
        g_assert_cmpstr(cut.said, ==, "");
        g_assert_cmpfloat(cut.error, <=, 1e-5);
    }
}

static void test_attributes(void) {
    g_auto(Drawing) drawing = {.model = kw_model_new(NULL)};
    draw_lines(&drawing, "0 0 6 2.5 12 0 12 6 6 3.5 0 6 0 0");
    g_autoptr(KwObject) source = kw_object_copy(kw_model_object(drawing.model, 0));
    source->attributes.layer = g_intern_string("cut");
    source->attributes.colour = (KwRgba){true, {1, 0, 0}, 0};
    kw_model_put(drawing.model, source);
    g_auto(Result) result = offset(&drawing, 1, 0, KW_CORNERS_ROUND);

    g_autoptr(GArray) ids = kw_ids_of(source->id);
    g_autoptr(KwChange) change = kw_change_add_offset(ids, 1);
    KwOutcome outcome = kw_change_apply(change, drawing.model, NULL, NULL, NULL);
    assert_contains(outcome.note, "splits into 2");
    g_assert_cmpint(kw_model_count(outcome.model), ==, 3);
    g_assert_cmpstr(kw_model_name(outcome.model, 1), ==, "c0 offset");
    for (int i = 0; i < 4; i++) {
        const KwObject *object = kw_model_object(i < 2 ? result.model : outcome.model, i - i / 2);
        assert_identical(object->result, kw_model_spline(result.model, i % 2));
        g_assert_cmpstr(object->attributes.layer, ==, "cut");
        g_assert_true(kw_rgba_equal(&object->attributes.colour, &source->attributes.colour));
    }
    kw_outcome_clear(&outcome);
}

static void test_command(void) {
    g_autofree char *text = file_text(data_path("faults/rectangle.dxf"));
    scratch_file("a.dxf", text);
    run(0, "offset a.dxf -o b.dxf --distance -1 --corners mitre");
    const Drawing level = {0};
    g_autoptr(KwModel) model = load_model(scratch_path("b.dxf"));
    g_auto(Picture) picture = picture_of(&level, model);
    g_assert_cmpfloat(distance_from(&picture, 41 + 21 * I), <, 1e-12);
    assert_contains(run(2, "offset a.dxf -o b.dxf --distance 1 --corners bevel"), "round or mitre");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/outline/faults", test_faults);
    g_test_add_func("/outline/polygons", test_polygons);
    g_test_add_func("/outline/circles", test_circles);
    g_test_add_func("/outline/grazing", test_grazing);
    g_test_add_func("/outline/loop", test_loop);
    g_test_add_func("/outline/attributes", test_attributes);
    g_test_add_func("/outline/command", test_command);
    add_property("/outline/nested-stars", nested_stars, 24);
    add_property("/outline/skylines", skylines, 24);
    add_property("/outline/scribbles", scribbles, 24);
    add_property("/outline/blobs", blobs, 16);
    add_property("/outline/graphs", graphs, 16);
    return g_test_run();
}
