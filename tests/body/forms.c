// Splines that become planes, cylinders, cones, spheres, tori, lines and circles.
#include "core/base/vector.h"
#include "core/document/bodies.h"
#include "core/measure/locator.h"
#include "core/project/function-project.h"
#include "core/region/trim-curve.h"
#include "core/spline/field.h"
#include "core/spline/primitives.h"
#include "tests/formats/samples.h"
#include "tests/support/cli.h"
#include "tests/support/property.h"

static const double TOLERANCE = 0.004;

// Of about unit size, over the unit square, with uneven parameters.
typedef struct {
    KwFormKind kind;
    double sweep;     // of the first coordinate; negative for the other normal
    double from, to;  // of the second
    double roughness; // the height of waves
    KwPlacement placement;
} Scene;

static void scene_point(const Scene *scene, const double *at, double point[3]) {
    const double u = scene->sweep * (at[0] + 0.05 * sin(2 * G_PI * at[0]));
    const double v = scene->from + (scene->to - scene->from) * at[1] * (0.7 + 0.3 * at[1]);
    const double wave = scene->roughness * sin(6 * G_PI * at[0]) *
                        sin(3 * G_PI * at[1] + (scene->kind < KW_FORM_PLANE));
    const double profiles[KW_FORMS][2] = {
        [KW_FORM_CIRCLE] = {1 + wave, wave / 2},
        [KW_FORM_CYLINDER] = {1 + wave, v},
        [KW_FORM_CONE] = {1 + 0.5 * v + wave, v},
        [KW_FORM_SPHERE] = {(1 + wave) * cos(v), (1 + wave) * sin(v)},
        [KW_FORM_TORUS] = {1 + (0.4 + wave) * cos(v), (0.4 + wave) * sin(v)}};
    const double *profile = profiles[scene->kind];
    const bool flat = scene->kind == KW_FORM_LINE || scene->kind == KW_FORM_PLANE;
    point[0] = flat ? u : profile[0] * cos(u);
    point[1] = flat ? v * (1 + 0.2 * sin(u)) * (scene->kind == KW_FORM_PLANE) : profile[0] * sin(u);
    point[2] = flat ? wave : profile[1];
    kw_place_point(&scene->placement, point);
}

static void evaluate_scene(const KwSamples *samples, double *values, gpointer scene) {
    for (int i = 0; i < samples->count; i++) {
        double at[KW_MAX_DIRECTIONS] = {0};
        kw_samples_parameters(samples, i, at);
        scene_point(scene, at, values + (size_t)3 * i);
    }
}

static KwSpline *spline_of(const Scene *scene) {
    const int directions = scene->kind < KW_FORM_PLANE ? 1 : 2;
    KwKnots *knots[] = {kw_knots_uniform(5, 12), directions > 1 ? kw_knots_uniform(5, 8) : NULL};
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    const size_t count = kw_space_function_count(space);
    g_autoptr(KwSpline) blank = kw_spline_take(space, 3, g_new0(double, 3 * count), NULL);
    KwSpline *spline = kw_function_project(&(KwFunction){3, evaluate_scene, (gpointer)scene}, blank,
                                           NULL, NULL, NULL, NULL);
    const size_t row = space->size[0];
    for (size_t i = 0; fabs(scene->sweep) > 6 && i < count; i += row)
        memcpy(spline->points + 3 * (i + row - 1), spline->points + 3 * i, 3 * sizeof(double));
    return spline;
}

static KwPlacement random_placement(GRand *rand) {
    KwPlacement placement = {0};
    for (int i = 0; i < 12; i++)
        placement.rows[i / 4][i % 4] = g_rand_double_range(rand, -5, 5);
    kw_normalise(placement.rows[0]);
    kw_cross(placement.rows[0], placement.rows[1], placement.rows[2]);
    kw_normalise(placement.rows[2]);
    kw_cross(placement.rows[2], placement.rows[0], placement.rows[1]);
    return placement;
}

static Scene random_scene(GRand *rand, KwFormKind kind, bool closed, double roughness) {
    Scene scene = {.kind = kind, .roughness = roughness, .placement = random_placement(rand)};
    scene.sweep = closed ? 2 * G_PI : g_rand_double_range(rand, 1, 4);
    scene.sweep *= g_rand_boolean(rand) ? 1 : -1;
    scene.from = g_rand_double_range(rand, -1.2, -0.5);
    scene.to = g_rand_double_range(rand, 0.6, kind == KW_FORM_TORUS ? 3 : 1.2);
    note("%s over %g and %g to %g", kw_form_name(kind), scene.sweep, scene.from, scene.to);
    return scene;
}

// With a triangular hole if it is closed, and else a slanted outline too.
static void trim(KwModel *model, bool closed) {
    static const double OUTLINE[] = {0.05, 0.1, 0.9, 0, 1, 0.8, 0.2, 0.95, 0.05, 0.1};
    static const double HOLE[] = {0.4, 0.4, 0.5, 0.7, 0.6, 0.45, 0.4, 0.4};
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    if (closed)
        kw_loop_list_add_box(loops, (KwUv){0, 0}, (KwUv){1, 1});
    else
        g_ptr_array_add(kw_loop_list_add(loops), kw_curve_of_lines(OUTLINE, 2, 5, NULL));
    g_ptr_array_add(kw_loop_list_add(loops), kw_curve_of_lines(HOLE, 2, 4, NULL));
    g_assert_true(kw_model_set_trims(model, 0, loops, NULL));
}

// Takes `spline`.
static KwModel *model_of(KwSpline *spline) {
    KwModel *model = kw_model_new(NULL);
    kw_model_add(model, "shape", spline);
    kw_spline_unref(spline);
    return model;
}

static GArray *all_of(const KwModel *model) {
    GArray *ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(model); i++)
        g_array_append_vals(ids, &kw_model_object(model, i)->id, 1);
    return ids;
}

static KwModel *typed(const KwModel *model, const char *step) {
    g_autoptr(GArray) ids = all_of(model);
    g_autoptr(GError) error = NULL;
    KwModel *next = try_typed(model, ids, step, &error);
    g_assert_no_error(error);
    return next;
}

static KwModel *changed(const KwModel *model, KwChange *(*change)(GArray *)) {
    g_autoptr(GArray) ids = all_of(model);
    return try_change(model, change(ids), NULL);
}

static KwModel *simplified(const KwModel *model) {
    return typed(model, "simplify 0.004 shape");
}

static KwFormKind kind_of(const KwModel *model, int index) {
    return kw_object_form(kw_model_object(model, index)).kind;
}

// Points of the original are near the result, whose normals are on the same side.
static void check_result(const KwObject *object) {
    const KwForm form = kw_object_form(object);
    g_assert_true(kw_form_holds(&form, object->result));
    check_at_most("bound", object->deviation.bound, TOLERANCE);
    g_autoptr(KwLocator) locator =
        kw_locator_new((KwShape){object->result, kw_object_trims(object)});
    for (int i = 0; i < 40; i++) {
        const double at[] = {(i + 0.5) / 40, fmod(0.3 + 0.618 * i, 1)};
        if (!kw_trims_contain(object->trims, (KwUv){at[0], at[1]}))
            continue;
        const KwTangents own = kw_spline_tangents(object->original, at);
        const KwFoot foot = kw_locator_foot(locator, own.point, NULL);
        double normal[3];
        kw_cross(own.along[0], own.along[1], normal);
        check_at_most("distance", foot.distance, object->deviation.bound + 1e-12);
        check_at_most("turn",
                      form.kind < KW_FORM_PLANE ? kw_angle(own.along[0], foot.tangent)
                                                : kw_angle(normal, foot.normal),
                      0.1);
    }
    if (form.kind < KW_FORM_PLANE)
        return;
    g_autoptr(KwObject) original = kw_object_with_original(object, object->original);
    check_at_most("area", fabs(mesh_area(object) / mesh_area(original) - 1), 0.01);
}

static void faces(GRand *rand) {
    const KwFormKind kind = g_rand_int_range(rand, KW_FORM_PLANE, KW_FORM_TORUS + 1);
    const bool closed = kind != KW_FORM_PLANE && g_rand_boolean(rand);
    const Scene scene = random_scene(rand, kind, closed, 0.8 * TOLERANCE);
    g_autoptr(KwModel) model = model_of(spline_of(&scene));
    const bool trimmed = g_rand_boolean(rand);
    if (trimmed)
        trim(model, closed);
    g_autoptr(KwModel) light = simplified(model);
    const KwObject *object = kw_model_object(light, 0);
    g_assert_cmpstr(kw_form_name(kind_of(light, 0)), ==, kw_form_name(kind));
    g_assert_true(kw_object_trims(object) || !(trimmed || kind == KW_FORM_PLANE));
    g_assert_true(object->recognised.opposed == (kind != KW_FORM_PLANE && scene.sweep < 0));
    if (kind != KW_FORM_PLANE && kind != KW_FORM_CONE)
        check_at_most("radius", fabs(object->recognised.sizes[0] - 1), 0.05);
    check_result(object);
}

static void curves(GRand *rand) {
    const KwFormKind kind = g_rand_int_range(rand, KW_FORM_LINE, KW_FORM_CIRCLE + 1);
    const Scene scene =
        random_scene(rand, kind, kind == KW_FORM_CIRCLE && g_rand_boolean(rand), 0.8 * TOLERANCE);
    g_autoptr(KwModel) model = model_of(spline_of(&scene));
    g_autoptr(KwModel) light = simplified(model);
    g_assert_cmpint(kind_of(light, 0), ==, kind);
    check_result(kw_model_object(light, 0));
    for (int side = 0; side < 2; side++) {
        double ends[2][3];
        kw_curve_end(kw_model_spline(model, 0), side, ends[0]);
        kw_curve_end(kw_model_spline(light, 0), side, ends[1]);
        check_at_most("end", kw_distance(ends[0], ends[1]), 1e-14);
    }
}

static void near_misses(GRand *rand) {
    const int kind = g_rand_int_range(rand, KW_FORM_LINE, KW_FORM_TORUS);
    const Scene scene =
        random_scene(rand, kind + (kind >= KW_FORM_ELLIPSE), false, 1.5 * TOLERANCE);
    g_autoptr(KwModel) model = model_of(spline_of(&scene));
    g_autoptr(KwModel) light = simplified(model);
    g_assert_cmpint(kind_of(light, 0), ==, KW_FORM_SPLINE);
    check_at_most("bound", kw_model_object(light, 0)->deviation.bound, TOLERANCE);
}

// With their seams and poles.
static void test_exact(void) {
    static const KwFormKind KINDS[] = {KW_FORM_LINE,     KW_FORM_CIRCLE, KW_FORM_PLANE,
                                       KW_FORM_CYLINDER, KW_FORM_SPHERE, KW_FORM_TORUS};
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (KwPrimitive primitive = 0; primitive < KW_PRIMITIVE_BLOCK; primitive++) {
        const KwPlacement placement = random_placement(rand);
        g_autoptr(KwSpline) upright = kw_primitive_new(primitive, (double[3]){0}, 1);
        g_autoptr(KwSpline) placed = kw_spline_placed(upright, &placement);
        g_autoptr(KwModel) model =
            model_of(apply(placed, "elevate all; insert u 0.3", KW_METHOD_AUTO, KW_BOUNDARY_KEEP));
        g_autoptr(KwModel) light = simplified(model);
        const KwObject *object = kw_model_object(light, 0);
        g_assert_cmpint(kind_of(light, 0), ==, KINDS[primitive]);
        g_assert_cmpfloat(object->deviation.max, <, 1e-9);
        g_assert_null(kw_object_trims(object));
        check_result(object);

        g_autoptr(KwModel) kept = typed(model, "simplify 0.004 shape splines");
        g_autoptr(KwModel) equal = typed(model, "simplify 0.004");
        g_assert_cmpint(kind_of(kept, 0), ==, KW_FORM_SPLINE);
        g_assert_cmpint(kind_of(equal, 0), ==, KW_FORM_SPLINE);
    }
}

// Waves on a plane that rises by little more than the tolerance are no cylinder, and a torus must
// not cross its axis.
static void test_absurd(void) {
    Scene scene = {KW_FORM_CYLINDER, 0.01, 0, 0.01, 0, KW_IN_PLACE};
    for (int rough = 0; rough < 2; rough++) {
        scene.roughness = rough * 3e-6;
        g_autoptr(KwModel) model = model_of(spline_of(&scene));
        g_autoptr(KwModel) light =
            typed(model, rough ? "simplify 0.00001 shape" : "simplify 0.000005 shape");
        g_assert_cmpint(kind_of(light, 0) == KW_FORM_CYLINDER, ==, !rough);
    }
    g_autoptr(KwSpline) torus = kw_primitive_new(KW_PRIMITIVE_TORUS, (double[3]){0}, 4);
    g_autoptr(KwSpline) lemon = kw_spline_relabel(torus, torus->space);
    for (int i = 0; i < 3 * 81; i++)
        lemon->points[i] -= i % 3 < 2 ? 0.55 * torus->points[i % 27] : 0;
    g_autoptr(KwModel) model = model_of(g_steal_pointer(&lemon));
    g_autoptr(KwModel) light = simplified(model);
    g_assert_cmpint(kind_of(light, 0), ==, KW_FORM_SPLINE);
}

// A flat sheet and one that leaves it smoothly. The flat one is steep at their edge by `bend`.
static void test_smooth_join(void) {
    for (int bent = 0; bent < 2; bent++) {
        g_autoptr(KwModel) model = kw_model_new(NULL);
        for (int side = -1; side <= 1; side += 2) {
            KwKnots *knots[] = {knots_of(2, "0 0 0 0.1 0.2 1 1 1", false), kw_knots_uniform(1, 1)};
            g_autoptr(KwSpace) space = kw_space_take(2, knots);
            double points[10][3];
            for (int i = 0; i < 10; i++) {
                points[i][0] = side * (double[]){0, 0.05, 0.15, 0.6, 1}[i % 5];
                points[i][1] = side * (i < 5 ? -1 : 1);
                points[i][2] = (i % 5 == 1) * side * bent * 0.002 +
                               (side > 0 && i % 5 == 3) * (i < 5 ? 0.3 : 0.6);
            }
            g_autoptr(KwSpline) sheet = kw_spline_new(space, 3, 10, (double *)points, NULL, NULL);
            kw_model_add(model, "sheet", sheet);
        }
        g_autoptr(KwModel) light = typed(model, "simplify 0.004 gap 0.004 shape");
        g_assert_cmpint(kind_of(light, 0), ==, bent ? KW_FORM_SPLINE : KW_FORM_PLANE);
        g_autoptr(KwBrep) brep = kw_model_brep(light);
        g_assert_cmpint(brep->join_count, ==, 7);
        g_assert_cmpfloat(kw_brep_measure(brep, NULL).opening, <=, G_PI / 180);
        g_autoptr(KwModel) loose = typed(model, "simplify 0.004 gap 0.004 angle 5 shape");
        g_assert_cmpint(kind_of(loose, 0), ==, KW_FORM_PLANE);
    }
}

static KwModel *trimmed_cone(void) {
    const Scene scene = {KW_FORM_CONE, -2, -1, 1, TOLERANCE / 2, KW_IN_PLACE};
    g_autoptr(KwSpline) spline = spline_of(&scene);
    KwModel *model = model_of(kw_spline_with_field(spline, "place", spline));
    trim(model, false);
    return model;
}

static void test_fields(void) {
    g_autoptr(KwModel) model = trimmed_cone();
    g_autoptr(KwModel) light = simplified(model);
    const KwSpline *result = kw_model_spline(light, 0);
    g_assert_cmpint(kind_of(light, 0), ==, KW_FORM_CONE);
    g_autoptr(KwSpline) field = kw_spline_of_field(result, kw_spline_find_field(result, "place"));
    g_assert_cmpfloat(measure(result, field).max, <, 5 * TOLERANCE);
}

static void assert_same_trims(const KwTrims *a, const KwTrims *b) {
    g_assert_cmpint(a->count, ==, b->count);
    for (int i = 0; i < a->count; i++)
        for (guint k = 0; k < a->loops[i].curves->len; k++)
            assert_identical(a->loops[i].curves->pdata[k], b->loops[i].curves->pdata[k]);
}

static void test_history(void) {
    g_autoptr(KwModel) model = trimmed_cone();
    g_autoptr(KwModel) light = simplified(model);
    g_autoptr(KwModel) stored = through_file(light, "a.kw");
    const KwObject *object = kw_model_object(light, 0);
    g_autoptr(KwObject) again = kw_object_measured(kw_model_object(stored, 0), NULL, NULL);
    g_assert_nonnull(again);
    g_assert_cmpint(kind_of(stored, 0), ==, KW_FORM_CONE);
    assert_identical(again->original, object->original);
    assert_same_trims(again->trims, object->trims);
    assert_same_trims(kw_object_trims(again), kw_object_trims(object));
    check_result(again);
    save_warnings(stored, "b.kw");
    g_autofree char *first = file_text(scratch_path("a.kw"));
    g_autofree char *second = file_text(scratch_path("b.kw"));
    g_assert_cmpstr(first, ==, second);

    g_autoptr(GString) text = g_string_new(first);
    g_string_replace(text, "\"edit\"", "\"ignored\"", 1);
    g_autoptr(KwModel) plain = load_model(scratch_file("c.kw", text->str));
    g_autoptr(KwModel) accepted = changed(stored, kw_change_accept);
    g_autoptr(KwModel) exported = through_file(light, "a.obj");
    g_autoptr(KwModel) reverted = changed(stored, kw_change_revert);
    for (int i = 0; i < 2; i++) {
        const KwObject *done = kw_model_object(i ? plain : accepted, 0);
        g_assert_cmpint(done->form.kind, ==, KW_FORM_CONE);
        assert_same_trims(done->trims, kw_object_trims(object));
    }
    g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(exported, 0)), mesh_area(object),
                                   1e-3);
    g_assert_cmpint(kind_of(reverted, 0), ==, KW_FORM_SPLINE);
    assert_same_trims(kw_object_trims(kw_model_object(reverted, 0)), object->trims);

    g_string_replace(g_string_assign(text, first), "\"cone\"", "\"torus\"", 0);
    assert_load_refused(scratch_file("d.kw", text->str), "its “form”");
}

static void test_later_steps(void) {
    g_autoptr(KwModel) model = trimmed_cone();
    g_autoptr(KwModel) light = simplified(model);
    g_autoptr(KwModel) finer = typed(light, "elevate all");
    g_autoptr(KwModel) stored = through_file(finer, "a.kw");
    g_autoptr(KwModel) back = typed(stored, "reduce all");
    g_assert_cmpint(kind_of(stored, 0), ==, KW_FORM_SPLINE);
    assert_same_trims(kw_object_trims(kw_model_object(stored, 0)),
                      kw_object_trims(kw_model_object(light, 0)));
    g_assert_cmpfloat_with_epsilon(kw_model_object(finer, 0)->deviation.max /
                                       kw_model_object(light, 0)->deviation.max,
                                   1, 0.15);
    g_assert_cmpint(kind_of(back, 0), ==, KW_FORM_CONE);
}

static void test_command_line(void) {
    g_autoptr(KwModel) model = trimmed_cone();
    save_warnings(model, "cone.kw");
    assert_contains(run(0, "simplify cone.kw -o a.vtu --tolerance 0.004 --metric shape"),
                    "Splines that became analytic: 1 cone.");
    g_autoptr(json_t) report =
        run_json("simplify cone.kw -o a.kw --tolerance 0.004 --metric shape --json", 1);
    g_assert_cmpstr(json_string_value(json_object_get(report, "form")), ==, "cone");
    g_assert_null(strstr(
        run(0, "simplify cone.kw -o a.kw --tolerance 0.004 --metric shape --keep-splines --json"),
        "\"form\""));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/forms/faces", faces, 20);
    add_property("/forms/curves", curves, 20);
    add_property("/forms/near-misses", near_misses, 10);
    g_test_add_func("/forms/exact", test_exact);
    g_test_add_func("/forms/absurd", test_absurd);
    g_test_add_func("/forms/smooth-join", test_smooth_join);
    g_test_add_func("/forms/fields", test_fields);
    g_test_add_func("/forms/command-line", test_command_line);
    g_test_add_func("/forms/history", test_history);
    g_test_add_func("/forms/later-steps", test_later_steps);
    return g_test_run();
}
