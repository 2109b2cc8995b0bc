// Normals, offsets and shells of whole bodies.
#include "core/base/vector.h"
#include "core/body/volume.h"
#include "core/document/bodies.h"
#include "core/document/derive.h"
#include "core/edit/fields/normal-bound.h"
#include "core/edit/offset/extend.h"
#include "core/measure/locator.h"
#include "core/spline/field.h"
#include "core/spline/primitives.h"
#include "tests/formats/samples.h"
#include "tests/support/property.h"

static KwModel *try_shell(const KwModel *model, double thickness, KwShellSide side,
                          GError **error) {
    g_autoptr(KwOptions) options = kw_options_new();
    kw_options_set_side(options, side);
    kw_options_set_solid(options, true);
    return kw_model_thicken(model, thickness, 0, options, NULL, NULL, error);
}

static KwModel *shell_of(const KwModel *model, double thickness, KwShellSide side) {
    g_autoptr(GError) error = NULL;
    KwModel *shell = try_shell(model, thickness, side, &error);
    g_assert_no_error(error);
    return shell;
}

// Of its last body, which is closed to within `gap`.
static double volume_of(const KwModel *model, double gap) {
    g_autoptr(KwModel) stored = through_file(model, "stored.kw");
    g_autoptr(GPtrArray) breps = kw_model_breps(stored);
    const KwBrep *brep = breps->pdata[breps->len - 1];
    g_assert_true(kw_brep_is_closed(brep));
    g_assert_cmpfloat(kw_brep_measure(brep, NULL).gap, <=, gap);
    return kw_brep_volume(brep, false);
}

static void test_plate_with_hole(void) {
    g_autoptr(KwModel) plate = load_model(data_path("faults/plate-with-hole.kw"));
    for (KwShellSide side = KW_SHELL_BOTH; side <= KW_SHELL_BACK; side++) {
        g_autoptr(KwModel) shell = shell_of(plate, 2, side);
        g_assert_cmpint(kw_model_count(shell), ==, 7);
        g_assert_cmpfloat_with_epsilon(volume_of(shell, 1e-3), 2 * (1200 - 25 * G_PI), 0.05);
        g_assert_cmpfloat_with_epsilon(kw_model_spline(shell, 0)->points[2],
                                       side == KW_SHELL_BOTH    ? 21
                                       : side == KW_SHELL_FRONT ? 22
                                                                : 20,
                                       1e-12);
    }
}

// Every point of its skins is half the thickness from the body, also beside the crease, but for the
// mitre on its outer side.
static void test_ridge(void) {
    g_autoptr(KwModel) ridge = load_model(data_path("faults/ridge.kw"));
    g_autoptr(KwModel) shell = shell_of(ridge, 2, KW_SHELL_BOTH);
    g_assert_cmpfloat_with_epsilon(volume_of(shell, 0.005), 3954, 2);
    g_autoptr(KwLocator) left = kw_locator_new((KwShape){kw_model_spline(ridge, 0), NULL});
    g_autoptr(KwLocator) right = kw_locator_new((KwShape){kw_model_spline(ridge, 1), NULL});
    const KwObject *front = kw_model_object(shell, 0);
    for (int i = 0; i <= 100; i++) {
        const double at[] = {0.999 * front->trims->high.u * i / 100, 0.5, 0};
        const KwTangents skin = kw_spline_tangents(front->result, at);
        g_assert_cmpfloat_with_epsilon(fmin(kw_locator_foot(left, skin.point, NULL).distance,
                                            kw_locator_foot(right, skin.point, NULL).distance),
                                       1, 0.005);
    }
}

static void test_mitred_volumes(void) {
    g_autoptr(KwModel) ridge = load_model(data_path("faults/ridge.kw"));
    g_autoptr(KwModel) shell = kw_model_thicken(ridge, 2, 0, NULL, NULL, NULL, NULL);
    g_assert_cmpint(kw_model_count(shell), ==, 2);
    for (int i = 0; i < 6; i++) {
        const KwTangents left =
            kw_spline_tangents(kw_model_spline(shell, 0), (double[]){1, i % 3 / 2.0, i >= 3});
        const KwTangents right =
            kw_spline_tangents(kw_model_spline(shell, 1), (double[]){0, i % 3 / 2.0, i >= 3});
        g_assert_cmpfloat(kw_distance(left.point, right.point), <, 1e-13);
        g_assert_cmpfloat_with_epsilon(fabs(left.point[2]), hypot(1, 0.8), 0.03);
    }
}

// Each face has parameters of its own, and faces any way.
static KwModel *prism_of(GRand *rand, int sides, double twist) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(1, 1), kw_knots_uniform(1, 1)});
    for (int k = 0; k < sides; k++) {
        const int swap = g_rand_boolean(rand);
        double points[4][3];
        for (int i = 0; i < 4; i++) {
            const double angle = twist + 2 * G_PI * (k + (swap ? i / 2 : i % 2)) / sides;
            memcpy(points[i], (double[]){cos(angle), sin(angle), swap ? i % 2 : i / 2},
                   sizeof points[i]);
        }
        g_autoptr(KwSpline) face = kw_spline_new(space, 3, 4, points[0], NULL, NULL);
        kw_model_add(model, "side", face);
    }
    return kw_model_sewn(model);
}

static void mitred_tubes(GRand *rand) {
    const int sides = g_rand_int_range(rand, 3, 9);
    const double thickness = g_rand_double_range(rand, 0.01, 0.4);
    note("%d sides, %g thick", sides, thickness);
    g_autoptr(KwModel) tube = prism_of(rand, sides, g_rand_double(rand));
    g_autoptr(KwModel) shell = shell_of(tube, thickness, KW_SHELL_BOTH);
    g_assert_cmpint(kw_model_count(shell), ==, 4 * sides);
    check_at_most(
        "volume",
        fabs(volume_of(shell, 1e-3 * thickness) / (2 * sides * sin(G_PI / sides) * thickness) - 1),
        1e-3);
}

static void test_box(void) {
    g_autoptr(KwModel) box = load_model(data_path("faults/box-of-six.kw"));
    for (int way = -1; way <= 1; way += 2) {
        g_autoptr(KwModel) moved = kw_model_offset(box, way * 0.1, 0, NULL, NULL, NULL, NULL);
        g_assert_cmpint(kw_model_count(moved), ==, 6);
        g_assert_cmpfloat_with_epsilon(volume_of(moved, 1e-6), pow(1 + way * 0.2, 3), 1e-5);
    }
    g_autoptr(KwModel) hollow = shell_of(box, 0.1, KW_SHELL_BACK);
    g_assert_cmpint(kw_model_count(hollow), ==, 12);
    g_assert_cmpfloat_with_epsilon(volume_of(hollow, 1e-6), 1 - pow(0.8, 3), 1e-5);

    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < 6; i++)
        g_array_append_vals(ids, &kw_model_object(box, i)->id, 1);
    g_autoptr(KwModel) added = try_change(box, kw_change_add_shell(ids, 0.2, KW_SHELL_BOTH), NULL);
    g_assert_cmpint(kw_model_count(added), ==, 18);
    g_assert_cmpfloat_with_epsilon(volume_of(added, 1e-6), pow(1.2, 3) - pow(0.8, 3), 1e-5);
}

static void check_advice(const KwModel *model, double thickness, KwShellSide side, double most) {
    g_autoptr(GError) error = NULL;
    g_assert_null(try_shell(model, thickness, side, &error));
    assert_contains(error->message, "cross itself");
    assert_contains(error->message, "a thickness of ");
    const double advised = g_ascii_strtod(strstr(error->message, "a thickness of ") + 15, NULL);
    g_assert_cmpfloat(advised, <=, most);
    g_assert_cmpfloat(advised, >, most / 2);
    g_autoptr(KwModel) shell = shell_of(model, advised, side);
    g_assert_cmpfloat(volume_of(shell, 0.01 * advised), >, 0);
}

static void test_too_thick(void) {
    g_autoptr(KwModel) box = load_model(data_path("faults/box-of-six.kw"));
    check_advice(box, 0.6, KW_SHELL_BACK, 0.5);
    check_advice(box, 3, KW_SHELL_BOTH, 1);
    g_autoptr(KwModel) ball = kw_model_new(NULL);
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, (double[]){0, 0, 0}, 1);
    kw_model_add(ball, "ball", sphere);
    check_advice(ball, 3, KW_SHELL_BACK, 1.02);
}

// A sheet that curls round until its ends are 0.1 apart, with no radius below 0.3.
static void test_far_crossing(void) {
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(3, 21), kw_knots_uniform(1, 1)});
    double points[48][3];
    for (int i = 0; i < 48; i++) {
        const double turns = 1.25 * kw_knots_greville(space->knots[0], i % 24);
        const double radius = 1 + 0.1 * turns;
        memcpy(points[i],
               (double[]){radius * cos(2 * G_PI * turns), radius * sin(2 * G_PI * turns), i >= 24},
               sizeof points[i]);
    }
    g_autoptr(KwSpline) spiral = kw_spline_new(space, 3, 48, points[0], NULL, NULL);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "spiral", spiral);
    check_advice(model, 0.15, KW_SHELL_BOTH, 0.11);
    g_autoptr(KwReport) report = kw_report_new();
    g_autoptr(KwModel) volume = kw_model_thicken(model, 0.15, 0, NULL, report, NULL, NULL);
    g_assert_nonnull(volume);
    g_assert_nonnull(strstr(kw_report_warnings(report)[0], "crosses itself near"));
}

static void test_normals_outwards(void) {
    g_autoptr(KwModel) box = load_model(data_path("faults/box-of-six.kw"));
    g_autoptr(KwOptions) options = kw_options_new();
    for (int flip = 0; flip < 2; flip++) {
        kw_options_set_flip(options, flip);
        g_autoptr(KwReport) report = kw_report_new();
        g_autoptr(KwModel) lifted = kw_model_lift_normals(box, options, report, NULL, NULL);
        g_assert_cmpfloat(kw_report_figure(report, KW_REPORT_WHOLE, KW_FIGURE_BOUND), <, 1e-11);
        for (int i = 0; i < 6; i++) {
            const KwSpline *face = kw_model_spline(lifted, i);
            double way[3];
            kw_subtract(face->points, (double[]){0.5, 0.5, 0.5}, way);
            g_assert_cmpfloat_with_epsilon(kw_dot(way, kw_spline_field(face, 0)->values, 3),
                                           flip ? -0.5 : 0.5, 1e-12);
        }
    }
}

// Two halves of one wavy sheet, of which the second faces the other way.
static void test_smooth_join(void) {
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(2, 1), kw_knots_uniform(2, 1)});
    g_autoptr(KwModel) model = kw_model_new(NULL);
    for (int half = -1; half <= 1; half += 2) {
        double points[9][3];
        for (int i = 0; i < 9; i++)
            memcpy(points[i],
                   (double[]){half * (i % 3), (i - i % 3) / 3.0,
                              (i / 3 == 1) + (i % 3 == 2) * (1.5 + half)},
                   sizeof points[i]);
        g_autoptr(KwSpline) face = kw_spline_new(space, 3, 9, points[0], NULL, NULL);
        kw_model_add(model, "half", face);
    }
    g_autoptr(KwModel) lifted = kw_model_lift_normals(model, NULL, NULL, NULL, NULL);
    g_autoptr(KwModel) moved = kw_model_offset(model, 0.1, 0, NULL, NULL, NULL, NULL);
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(moved, 1)), ==, 9);
    for (size_t i = 0; i < 27; i += 9) {
        g_assert_cmpfloat(kw_distance(kw_spline_field(kw_model_spline(lifted, 0), 0)->values + i,
                                      kw_spline_field(kw_model_spline(lifted, 1), 0)->values + i),
                          <, 1e-15);
        g_assert_cmpfloat(kw_distance(kw_model_spline(moved, 0)->points + i,
                                      kw_model_spline(moved, 1)->points + i),
                          <, 1e-15);
    }
}

// A graph, so that it has no poles; or a curve in a plane.
static KwSpline *random_graph(GRand *rand, int directions) {
    KwKnots *knots[2] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = kw_knots_uniform(g_rand_int_range(rand, 1, 5), g_rand_int_range(rand, 1, 4));
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    const size_t count = kw_space_function_count(space);
    double *points = g_new0(double, 3 * count);
    double *weights = g_rand_boolean(rand) ? g_new0(double, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        points[3 * i] = kw_knots_greville(knots[0], (int)i % space->size[0]);
        points[3 * i + 1] =
            directions > 1 ? kw_knots_greville(knots[1], (int)i / space->size[0]) : 0;
        points[3 * i + 2] = g_rand_double_range(rand, 5, 5.2);
        if (weights)
            weights[i] = g_rand_double_range(rand, 0.8, 1.25);
    }
    return kw_spline_take(space, 3, points, weights);
}

static void bound_holds(GRand *rand) {
    g_autoptr(KwSpline) spline = random_graph(rand, g_rand_int_range(rand, 1, 3));
    g_autoptr(KwSpline) lifted = kw_normals_lift(spline, NULL, NULL, NULL, NULL);
    KwFieldError sampled;
    kw_normals_measure(spline, lifted, &sampled, NULL, NULL);
    const double bound = kw_normals_bound(spline, lifted, (KwBoundOptions){0}, &sampled, NULL);
    check_at_most("looseness", bound - 1.1 * sampled.max, 1e-11);
    enum {
        TICKS = 61
    };
    double ticks[TICKS];
    for (int i = 0; i < TICKS; i++)
        ticks[i] = (i + g_rand_double(rand)) / TICKS;
    const KwLattice lattice = {{ticks, ticks},
                               {TICKS, spline->space->directions > 1 ? TICKS : 1, 1}};
    g_autofree double *exact = kw_normals_sample(spline, &lattice, NULL);
    for (size_t i = 0; i < (size_t)TICKS * lattice.count[1]; i++) {
        double vector[3];
        kw_spline_evaluate(lifted, (double[]){ticks[i % TICKS], ticks[i / TICKS]}, vector);
        check_at_most("excess", kw_distance(vector, exact + 3 * i) - bound, 0);
    }
}

static void extension_keeps_shape(GRand *rand) {
    g_autoptr(KwSpline) surface = random_graph(rand, 2);
    g_autoptr(KwSpline) extended =
        kw_surface_extended(surface, (double[2][2]){{0.02, 0.03}, {0.01, 0.02}});
    g_assert_cmpfloat(kw_knots_start(extended->space->knots[0]), ==, -0.02);
    g_assert_cmpfloat(kw_knots_end(extended->space->knots[1]), ==, 1.02);
    for (int i = 0; i < 20; i++) {
        const double at[] = {g_rand_double(rand), g_rand_double(rand), 0};
        check_at_most("move",
                      kw_distance(kw_spline_tangents(surface, at).point,
                                  kw_spline_tangents(extended, at).point),
                      1e-13);
    }
}

// A cubic face through the places that `shape` gives for its control points.
static void add_face(KwModel *model, void (*shape)(double u, double v, double point[3])) {
    enum {
        SPANS = 8,
        SIZE = SPANS + 3
    };
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(3, SPANS), kw_knots_uniform(3, SPANS)});
    const double *t = space->knots[0]->values;
    double points[SIZE][SIZE][3];
    for (int j = 0; j < SIZE; j++)
        for (int i = 0; i < SIZE; i++)
            shape((t[i + 1] + t[i + 2] + t[i + 3]) / 3, (t[j + 1] + t[j + 2] + t[j + 3]) / 3,
                  points[j][i]);
    g_autoptr(KwSpline) face = kw_spline_new(space, 3, SIZE * SIZE, points[0][0], NULL, NULL);
    kw_model_add(model, "face", face);
}

// A flat of bottom that runs out in a point, the bilge beside it, and above that a side whose lower
// edge bulges away by five times what sewing bridges.
static void flat_of_bottom(double u, double v, double point[3]) {
    memcpy(point, (double[]){u, 0.01 * u * v, 0}, 3 * sizeof *point);
}

static void bilge(double u, double v, double point[3]) {
    memcpy(point, (double[]){u, 0.01 * u + pow(v, 3), 0.5 * pow(v, 3)}, 3 * sizeof *point);
}

static void topside(double u, double v, double point[3]) {
    memcpy(point, (double[]){u, 1 + 0.01 * u, 0.5 + v + 0.005 * u * (1 - u) * (1 - v)},
           3 * sizeof *point);
}

static void test_sliver_and_crack(void) {
    g_autoptr(KwModel) loose = kw_model_new(NULL);
    add_face(loose, flat_of_bottom);
    add_face(loose, bilge);
    add_face(loose, topside);
    g_autoptr(KwModel) hull = kw_model_sewn(loose);
    g_autoptr(GPtrArray) before = kw_model_breps(hull);
    g_assert_cmpint(before->len, ==, 2);
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < 3; i++)
        g_array_append_vals(ids, &kw_model_object(hull, i)->id, 1);
    g_autoptr(KwChange) change = kw_change_add_shell(ids, 0.004, KW_SHELL_BOTH);
    g_autoptr(GError) error = NULL;
    g_auto(KwOutcome) outcome = kw_change_apply(change, hull, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_nonnull(strstr(outcome.note, "smoothed"));
    g_assert_nonnull(strstr(outcome.note, "given faces are up to 0.0012"));
    g_assert_true(outcome.spot.known);
    g_assert_cmpfloat(kw_length(outcome.spot.at), <, 0.5);
    g_autoptr(GPtrArray) after = kw_model_breps(outcome.model);
    g_assert_cmpint(after->len, ==, 3);
    g_assert_cmpfloat_with_epsilon(volume_of(outcome.model, 0.0013) / 0.004,
                                   0.005 + hypot(1, 0.5) + 1, 0.01);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/skins/plate-with-hole", test_plate_with_hole);
    g_test_add_func("/skins/ridge", test_ridge);
    g_test_add_func("/skins/mitred-volumes", test_mitred_volumes);
    g_test_add_func("/skins/box", test_box);
    g_test_add_func("/skins/too-thick", test_too_thick);
    g_test_add_func("/skins/sliver-and-crack", test_sliver_and_crack);
    g_test_add_func("/skins/far-crossing", test_far_crossing);
    g_test_add_func("/skins/normals-outwards", test_normals_outwards);
    g_test_add_func("/skins/smooth-join", test_smooth_join);
    add_property("/skins/mitred-tubes", mitred_tubes, 8);
    add_property("/skins/bound-holds", bound_holds, 30);
    add_property("/skins/extension-keeps-shape", extension_keeps_shape, 20);
    return g_test_run();
}
