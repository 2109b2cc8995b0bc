// Extracted surfaces as bodies of NURBS faces.
#include "core/base/vector.h"
#include "core/body/volume.h"
#include "core/document/bodies.h"
#include "core/document/to-faces.h"
#include "core/measure/closest.h"
#include "core/spline/field.h"
#include "tests/support/elements.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"
#include "tests/support/random.h"

static KwModel *model_of(const KwSpline *spline) {
    KwModel *model = kw_model_new(NULL);
    kw_model_add(model, "shape", spline);
    return model;
}

static KwModel *faces_of(const KwSpline *spline) {
    g_autoptr(KwModel) model = model_of(spline);
    g_autoptr(GError) error = NULL;
    KwModel *faces =
        kw_model_apply(model, (const char *[]){"to-tensor", NULL}, NULL, NULL, NULL, &error);
    g_assert_no_error(error);
    return faces;
}

static int points_of(const KwModel *model) {
    int points = 0;
    for (int i = 0; i < kw_model_count(model); i++)
        points += kw_spline_point_count(kw_model_spline(model, i));
    return points;
}

// From the nearest middle of an element of the face.
static KwFoot foot_on(const KwSpline *face, const double point[3]) {
    KwFoot start = {.distance = INFINITY};
    for (int e = 0; e < face->space->elements; e++) {
        const KwElement box = kw_space_element(face->space, e);
        KwFoot foot = {.at = {(box.from[0] + box.to[0]) / 2, (box.from[1] + box.to[1]) / 2}};
        kw_spline_evaluate(face, foot.at, foot.point);
        foot.distance = kw_distance(foot.point, point);
        start = foot.distance < start.distance ? foot : start;
    }
    return kw_foot_on_surface(face, &start, point);
}

// The largest distance from the faces of random points of the surface, as a part of its size.
static double distance_of(GRand *rand, const KwSpline *spline, const KwModel *faces, int samples) {
    double largest = 0;
    for (int k = 0; k < samples; k++) {
        double point[3] = {0};
        const double at[] = {g_rand_double(rand) * spline->space->elements, g_rand_double(rand)};
        kw_spline_evaluate(spline, at, point);
        double least = INFINITY;
        for (int i = 0; i < kw_model_count(faces); i++)
            least = fmin(least, foot_on(kw_model_spline(faces, i), point).distance);
        largest = fmax(largest, least);
    }
    return largest / kw_spline_size(spline);
}

// They must be this many solids. Returns the volume of the first.
static double solid_volume(const KwModel *faces, int solids) {
    g_autoptr(GPtrArray) breps = kw_model_breps(faces);
    g_assert_cmpint(breps->len, ==, solids);
    for (int i = 0; i < solids; i++)
        g_assert_true(((const KwBrep *)breps->pdata[i])->body->solid);
    return kw_brep_volume(breps->pdata[0], false);
}

static void patch_comes_back(GRand *rand) {
    g_autoptr(KwSpline) patch = random_spline(rand, 2, 7, WITH_REPEATS | WITH_WEIGHTS);
    g_autoptr(KwSpline) extracted = extracted_from(patch, g_rand_boolean(rand));
    g_autoptr(KwModel) faces = faces_of(extracted);
    g_assert_cmpint(kw_model_count(faces), ==, 1);
    g_assert_cmpint(points_of(faces), ==, kw_spline_point_count(patch));
    g_autoptr(KwSpline) again = kw_spline_relabel(kw_model_spline(faces, 0), patch->space);
    check_at_most("error", measure(patch, again).bound, 1e-9 * kw_spline_size(patch));
}

static void tspline_is_one_face(GRand *rand) {
    g_autoptr(KwSpline) plain = unit_grid(2, 3, 6);
    g_autoptr(KwSpace) space = try_steps(
        plain->space,
        "subdivide all in 0 to 0.5 by 0 to 0.5; subdivide all in 0.25 to 0.5 by 0.25 to 0.5", NULL);
    g_autoptr(KwSpline) local = project(plain, space, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    const int moved = g_rand_int_range(rand, 0, kw_spline_point_count(local));
    double point[3];
    kw_spline_point(local, moved, point);
    point[2] = 0.02;
    g_autoptr(KwSpline) bent = kw_spline_with_point(local, moved, point, 1.1, NULL);
    g_autoptr(KwSpline) extracted = extracted_from(bent, false);
    g_autoptr(KwSpline) mixed = scrambled(rand, extracted, 0, 0);
    g_autoptr(KwModel) faces = faces_of(mixed);
    g_autoptr(KwSpace) tensor = try_steps(space, "to-tensor", NULL);
    g_assert_cmpint(kw_model_count(faces), ==, 1);
    g_assert_cmpint(points_of(faces), ==, kw_space_function_count(tensor));
    check_at_most("distance", distance_of(rand, mixed, faces, 10), 1e-9);
}

static void stars_make_a_solid(GRand *rand) {
    const int valence = g_rand_int_range(rand, 3, 9);
    g_autoptr(KwSpline) plain = star_surface(valence, g_rand_int_range(rand, 1, 3), rand);
    g_autoptr(KwSpline) once = scrambled(rand, plain, 0.2, 0.05);
    g_autoptr(KwSpline) twice = scrambled(rand, once, 0.1, 0);
    g_autoptr(KwModel) few = faces_of(plain);
    g_autoptr(KwModel) faces = faces_of(twice);
    g_assert_cmpint(kw_model_count(few), <=, 2L * valence);
    g_assert_cmpint(kw_model_count(faces), <=, 2L * valence);
    g_assert_cmpfloat(solid_volume(few, 1), >, 0.5);
    check_at_most("volume", fabs(solid_volume(faces, 1) / solid_volume(few, 1) - 1), 1e-4);
    check_at_most("distance", distance_of(rand, plain, faces, 6), 1e-9);
}

static void holes_stay_open(GRand *rand) {
    g_autoptr(KwSpline) closed = star_surface(g_rand_int_range(rand, 3, 7), 2, NULL);
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (int e = 0; e < closed->space->elements; e++)
        if (e > 0 && g_rand_double(rand) > 0.04)
            add_part(elements, kw_extracted_at(closed->space, e), 0, 0, 1, 0);
    g_autoptr(KwSpline) holed = with_elements(closed, elements);
    g_autoptr(KwSpline) mixed = scrambled(rand, holed, 0.3, 0);
    g_autoptr(KwModel) faces = faces_of(mixed);
    g_autoptr(GPtrArray) breps = kw_model_breps(faces);
    g_assert_cmpint(breps->len, ==, 1);
    g_assert_false(kw_brep_is_closed(breps->pdata[0]));
    g_assert_cmpint(kw_model_count(faces), <, holed->space->elements / 2);
    check_at_most("distance", distance_of(rand, holed, faces, 6), 1e-9);
}

// Only the first line beside a star point is less than C2.
static void test_smoothness(void) {
    g_autoptr(KwSpline) surface = star_surface(5, 3, NULL);
    g_autoptr(KwModel) faces = faces_of(surface);
    g_assert_cmpint(kw_model_count(faces), ==, 10);
    g_assert_cmpint(points_of(faces), <=, 10L * 15 * 15);
    g_assert_null(kw_model_spline(faces, 0)->weights);
}

static void test_closed_patches(void) {
    for (KwPrimitive kind = KW_PRIMITIVE_SPHERE; kind <= KW_PRIMITIVE_TORUS; kind++) {
        g_autoptr(KwSpline) shape = shape_of(kind);
        g_autoptr(KwModel) model = model_of(shape);
        g_assert_true(kw_model_save(model, scratch_path("a.iga"), NULL, NULL));
        g_autoptr(KwModel) extracted = load_model(scratch_path("a.iga"));
        g_autoptr(KwModel) faces = faces_of(kw_model_spline(extracted, 0));
        g_autoptr(KwModel) sewn = kw_model_sewn(model);
        g_assert_cmpint(points_of(faces), ==, kw_spline_point_count(shape));
        g_assert_cmpfloat_with_epsilon(solid_volume(faces, 1), solid_volume(sewn, 1), 1e-9);
    }
}

static void test_coincident_sheets(void) {
    g_autoptr(KwSpline) surface = star_surface(3, 1, NULL);
    g_autoptr(KwModel) model = model_of(surface);
    kw_model_add(model, "again", surface);
    g_assert_true(kw_model_save(model, scratch_path("a.iga"), NULL, NULL));
    g_autoptr(KwModel) both = load_model(scratch_path("a.iga"));
    g_autoptr(KwModel) faces = faces_of(kw_model_spline(both, 0));
    g_assert_cmpint(kw_model_count(faces), ==, 12);
    g_assert_cmpfloat(solid_volume(faces, 2), >, 0);
}

// Each element of the diagonal is cut into strips, whose lines would cross the whole face.
static void test_local_refinement(void) {
    g_autoptr(KwSpline) plain = unit_grid(2, 3, 16);
    g_autoptr(KwSpline) extracted = extracted_from(plain, false);
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (int e = 0; e < 256; e++)
        for (int k = 0, n = e % 17 == 0 || e % 17 == 1 ? 16 : 1; k < n; k++)
            add_part(elements, kw_extracted_at(extracted->space, e), e % 17 == 1, (double)k / n,
                     (k + 1.0) / n, 0);
    g_autoptr(KwSpline) refined = with_elements(extracted, elements);
    g_autoptr(KwModel) faces = faces_of(refined);
    g_autoptr(GPtrArray) breps = kw_model_breps(faces);
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_assert_cmpint(breps->len, ==, 1);
    g_assert_cmpint(kw_model_count(faces), <=, 32);
    g_assert_cmpint(points_of(faces), <, 256 * 256 / 6);
    g_assert_cmpfloat(distance_of(rand, refined, faces, 10), <, 1e-9);
}

static void test_few_digits(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    g_autoptr(KwSpline) plain = star_surface(5, 2, NULL);
    g_autoptr(KwSpline) rough = scrambled(rand, plain, 0.2, 0);
    for (int e = 0; e < rough->space->elements; e++) {
        const KwExtractedElement *element = kw_extracted_at(rough->space, e);
        for (int i = 0; i < 16 * element->count; i++)
            element->matrix[i] = round(element->matrix[i] * 1e7) / 1e7;
    }
    g_autoptr(KwObject) object = kw_object_new("rough", rough);
    g_autoptr(KwModel) faces = kw_model_new(NULL);
    g_autofree char *note = NULL;
    g_assert_true(kw_model_put_faces(faces, object, false, &note, NULL, NULL));
    assert_contains(note, "The elements of rough are up to");
    g_assert_cmpint(kw_model_count(faces), ==, 10);
    g_assert_cmpfloat(solid_volume(faces, 1), >, 0);
    g_assert_cmpfloat(distance_of(rand, rough, faces, 10), <, 1e-6);
}

static void test_fields(void) {
    g_autoptr(KwSpline) bare = star_surface(5, 1, NULL);
    g_autoptr(KwSpline) field = project_formula("x - 2*y, 7", bare, (KwFunctionOptions){0});
    g_autoptr(KwSpline) surface = kw_spline_with_field(bare, "heat", field);
    g_autoptr(KwModel) faces = faces_of(surface);
    for (int i = 0; i < kw_model_count(faces); i++) {
        const KwSpline *face = kw_model_spline(faces, i);
        g_autoptr(KwSpline) heat = kw_spline_of_field(face, kw_spline_find_field(face, "heat"));
        g_assert_cmpfloat(formula_error("x - 2*y, 7", face, heat).max, <, 1e-7);
    }
}

static void test_steps(void) {
    g_autoptr(KwSpline) surface = star_surface(3, 0, NULL);
    g_autoptr(KwSpline) grid = unit_grid(2, 2, 1);
    g_autoptr(KwModel) model = model_of(surface);
    kw_model_add(model, "grid", grid);
    g_autoptr(GError) error = NULL;
    const char *steps[] = {"elevate u", "to-tensor", "insert v 0.5", NULL};
    g_assert_null(kw_model_apply(model, steps, NULL, NULL, NULL, &error));
    assert_refused(&error, "the step “to-tensor”");

    g_autoptr(KwReport) report = kw_report_new();
    g_autoptr(KwModel) edited = kw_model_apply(model, steps + 1, NULL, report, NULL, NULL);
    g_assert_cmpint(points_of(edited), ==, 6 * 4 * 5 + 3 * 4);
    g_assert_cmpstr(kw_model_name(edited, 1), ==, "grid");
    g_assert_cmpstr(kw_model_name(edited, 6), ==, "shape, face 6");
    g_assert_cmpfloat(kw_report_figure(report, 6, KW_FIGURE_SOURCE), ==, 0);

    g_autoptr(GArray) ids = kw_ids_of(kw_model_object(model, 0)->id);
    g_autoptr(KwModel) changed = try_typed(model, ids, "to-tensor", NULL);
    g_assert_cmpint(points_of(changed), ==, 6 * 16 + 9);
    assert_history(kw_model_object(changed, 0), "");
}

static KwModel *shell_of(const KwSpline *surface, double thickness) {
    g_autoptr(KwModel) model = model_of(surface);
    g_autoptr(KwOptions) options = kw_options_new();
    kw_options_set_solid(options, true);
    return kw_model_thicken(model, thickness, 0, options, NULL, NULL, NULL);
}

static void test_hollow_solid(void) {
    g_autoptr(KwSpline) surface = star_surface(4, 1, NULL);
    g_autoptr(KwModel) shell = shell_of(surface, 0.01);
    g_assert_cmpint(kw_model_count(shell), ==, 16);
    const double volume = solid_volume(shell, 1);
    g_assert_true(volume > 0.03 && volume < 0.09);
}

// A roof stays the one patch that it is, but its shell is mitred at the ridge.
static void test_crease(void) {
    g_autoptr(KwSpline) plain = unit_grid(2, 2, 1);
    g_autoptr(KwSpline) roof = apply(plain, "insert u 0.5; roughen u 0.5", 0, 0);
    for (int i = 0; i < kw_spline_point_count(roof); i++) {
        g_autoptr(KwSpline) before = roof;
        double point[3];
        kw_spline_point(before, i, point);
        point[2] = -fabs(point[0] - 0.5);
        roof = kw_spline_with_point(before, i, point, 1, NULL);
    }
    g_autoptr(KwSpline) extracted = extracted_from(roof, false);
    g_autoptr(KwModel) faces = faces_of(extracted);
    g_autoptr(KwModel) shell = shell_of(extracted, 0.1);
    g_assert_cmpint(kw_model_count(faces), ==, 1);
    g_assert_cmpfloat_with_epsilon(solid_volume(shell, 1), 0.1 * G_SQRT2, 1e-6);
}

// Jumps, and knot intervals down to rounding.
static void any_patch_reopens(GRand *rand) {
    g_autoptr(KwSpline) patch = random_spline(rand, 2, 4, WITH_ANYTHING);
    g_autoptr(KwSpline) extracted = extracted_from(patch, false);
    g_autoptr(KwModel) faces = faces_of(extracted);
    check_at_most("faces an element", (double)kw_model_count(faces) / patch->space->elements, 1);
    g_assert_true(kw_model_save(faces, scratch_path("a.kw"), NULL, NULL));
    g_autoptr(KwModel) again = load_model(scratch_path("a.kw"));
    g_assert_cmpint(points_of(again), ==, points_of(faces));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/faces/patch", patch_comes_back, 60);
    add_property("/faces/any-patch", any_patch_reopens, 60);
    add_property("/faces/tspline", tspline_is_one_face, 4);
    add_property("/faces/stars", stars_make_a_solid, 8);
    add_property("/faces/holes", holes_stay_open, 6);
    g_test_add_func("/faces/smoothness", test_smoothness);
    g_test_add_func("/faces/closed-patches", test_closed_patches);
    g_test_add_func("/faces/coincident-sheets", test_coincident_sheets);
    g_test_add_func("/faces/local-refinement", test_local_refinement);
    g_test_add_func("/faces/few-digits", test_few_digits);
    g_test_add_func("/faces/fields", test_fields);
    g_test_add_func("/faces/steps", test_steps);
    g_test_add_func("/faces/hollow-solid", test_hollow_solid);
    g_test_add_func("/faces/crease", test_crease);
    return g_test_run();
}
