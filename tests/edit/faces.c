// Extracted surfaces as bodies of NURBS faces.
#include "core/base/vector.h"
#include "core/basis/bernstein.h"
#include "core/body/volume.h"
#include "core/document/bodies.h"
#include "core/document/to-faces.h"
#include "core/measure/closest.h"
#include "core/spline/extracted.h"
#include "core/spline/field.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"
#include "tests/support/random.h"

#include <string.h>

typedef struct {
    GArray *points; // three numbers each
    GArray *quads;  // four points each, anticlockwise from outside
} Cage;

static void clear_cage(Cage *cage) {
    g_array_unref(cage->points);
    g_array_unref(cage->quads);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cage, clear_cage)

static int add_mean(const Cage *cage, const int *corners, int count) {
    double mean[3] = {0};
    for (int i = 0; i < 3 * count; i++)
        mean[i % 3] += g_array_index(cage->points, double, 3 * corners[i / 3] + i % 3) / count;
    return (int)g_array_append_vals(cage->points, mean, 3)->len / 3 - 1;
}

static gpointer edge_key(int from, int to) {
    return GSIZE_TO_POINTER((gsize)from * 1000003 + to);
}

static void quarter(Cage *cage) {
    g_autoptr(GArray) old = cage->quads;
    g_autoptr(GHashTable) middles = g_hash_table_new(NULL, NULL);
    cage->quads = g_array_new(false, false, sizeof(int));
    for (guint q = 0; q < old->len; q += 4) {
        const int *corners = &g_array_index(old, int, q);
        int on[4];
        for (int k = 0; k < 4; k++) {
            const int ends[] = {corners[k], corners[(k + 1) % 4]};
            on[k] = GPOINTER_TO_INT(g_hash_table_lookup(middles, edge_key(ends[1], ends[0])));
            on[k] = on[k] ? on[k] : add_mean(cage, ends, 2);
            g_hash_table_insert(middles, edge_key(ends[0], ends[1]), GINT_TO_POINTER(on[k]));
        }
        const int centre = add_mean(cage, corners, 4);
        for (int k = 0; k < 4; k++)
            g_array_append_vals(cage->quads, (int[]){corners[k], on[k], centre, on[(k + 3) % 4]},
                                4);
    }
}

// A trapezohedron: two points of this valence, and twice that many faces and points of valence 3.
static Cage cage_of(int valence, int levels) {
    Cage cage = {g_array_new(false, false, sizeof(double)), g_array_new(false, false, sizeof(int))};
    const int n = 2 * valence;
    for (int i = 0; i < n; i++) {
        const double angle = i * G_PI / valence;
        g_array_append_vals(cage.points, (double[]){cos(angle), sin(angle), i % 2 ? -0.2 : 0.2}, 3);
        const int next[] = {(i + 1) % n, (i + 2) % n};
        g_array_append_vals(
            cage.quads,
            i % 2 ? (int[]){n + 1, next[1], next[0], i} : (int[]){n, i, next[0], next[1]}, 4);
    }
    g_array_append_vals(cage.points, (double[]){0, 0, 1, 0, 0, -1}, 6);
    for (int i = 0; i < levels; i++)
        quarter(&cage);
    return cage;
}

static void add_term(KwExtractedElement *element, int function, int polynomial, double factor) {
    int a = 0;
    while (a < element->count && element->functions[a] != function)
        a++;
    element->count = MAX(element->count, a + 1);
    element->functions[a] = function;
    element->matrix[16 * a + polynomial] += factor;
}

// The bicubic patches of Loop and Schaefer. A corner is 4 × quad + its place in that.
static GArray *elements_of(const Cage *cage) {
    static const int AT[4][4] = {{0, 1, 4, 5}, {3, 7, 2, 6}, {15, 14, 11, 10}, {12, 8, 13, 9}};
    const int *quads = (const int *)cage->quads->data;
    g_autoptr(GHashTable) corners = g_hash_table_new(NULL, NULL);
    g_autofree int *valences = g_new0(int, cage->points->len);
    for (int c = 0; c < (int)cage->quads->len; c++) {
        g_hash_table_insert(corners, edge_key(quads[c], quads[c / 4 * 4 + (c + 1) % 4]),
                            GINT_TO_POINTER(c));
        valences[quads[c]]++;
    }
    GArray *elements = kw_extracted_elements_new();
    for (int first = 0; first < (int)cage->quads->len; first += 4) {
        KwExtractedElement element = {{3, 3}, 0, g_new0(int, 32), g_new0(double, 32UL * 16)};
        for (int k = 0; k < 4; k++) {
            const int n = valences[quads[first + k]];
            for (int i = 0, c = first + k; i < n; i++) {
                const double shares[] = {1.0 / n, (i == 0 || i == n - 1) / 2.0, (i < 2) / 2.0,
                                         i == 0};
                for (int j = 0; j < 16; j++)
                    add_term(&element, quads[c / 4 * 4 + (c + j) % 4], AT[k][j / 4],
                             shares[j / 4] * (int[]){n, 2, 1, 2}[j % 4] / (n + 5));
                c = GPOINTER_TO_INT(g_hash_table_lookup(
                    corners, edge_key(quads[c], quads[c / 4 * 4 + (c + 3) % 4])));
            }
        }
        g_array_append_val(elements, element);
    }
    return elements;
}

// With one weight for all, unless there is `rand`.
static KwSpline *star_surface(int valence, int levels, GRand *rand) {
    g_auto(Cage) cage = cage_of(valence, levels);
    const int count = (int)cage.points->len / 3;
    g_autofree double *weights = g_new0(double, count);
    for (int i = 0; i < count; i++)
        weights[i] = rand ? g_rand_double_range(rand, 0.8, 1.25) : 3;
    g_autoptr(GArray) elements = elements_of(&cage);
    g_autoptr(KwSpace) space = kw_space_new_extracted(count, elements, NULL);
    return kw_spline_new(space, 3, count, (const double *)cage.points->data, weights, NULL);
}

// Appends the part of an element from `from` to `to` in its direction `d`, which becomes u.
static void add_part(GArray *elements, const KwExtractedElement *given, int d, double from,
                     double to, int raised) {
    const int size[] = {given->degree[d] + 1, given->degree[!d] + 1};
    const int steps[] = {d ? size[1] : 1, d ? 1 : size[0]};
    const size_t polynomials = (size_t)(size[0] + raised) * (size[1] + raised);
    const KwExtractedElement part = {{size[0] - 1 + raised, size[1] - 1 + raised},
                                     given->count,
                                     g_memdup2(given->functions, given->count * sizeof(int)),
                                     g_new0(double, given->count *polynomials)};
    double matrix[KW_MAX_ORDER * KW_MAX_ORDER];
    kw_bernstein_interval(size[0] - 1, from, to, matrix);
    for (int a = 0; a < given->count; a++) {
        g_auto(KwNet) net = {.size = {size[0], size[1], 1}, .width = 1};
        net.values = g_new0(double, kw_net_length(&net));
        for (int j = 0; j < size[0] * size[1]; j++)
            for (int k = 0; k < size[0]; k++)
                net.values[j] +=
                    matrix[j % size[0] * size[0] + k] *
                    given->matrix[a * size[0] * size[1] + k * steps[0] + j / size[0] * steps[1]];
        kw_bezier_net_elevate(&net, part.degree);
        memcpy(part.matrix + a * polynomials, net.values, polynomials * sizeof(double));
    }
    g_array_append_val(elements, part);
}

static KwSpline *with_elements(const KwSpline *spline, GArray *elements) {
    g_autoptr(KwSpace) space =
        kw_space_new_extracted(kw_spline_point_count(spline), elements, NULL);
    return kw_spline_relabel(spline, space);
}

// The same surface, with its elements turned, some cut in two or raised, and all shuffled.
static KwSpline *scrambled(GRand *rand, const KwSpline *spline, double cut, double raised) {
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (int e = 0; e < spline->space->elements; e++) {
        const int d = g_rand_boolean(rand);
        const double start = g_rand_boolean(rand);
        const double at = g_rand_double(rand) < cut ? g_rand_int_range(rand, 1, 6) / 6.0 : start;
        const int more = g_rand_double(rand) < raised;
        if (at != start)
            add_part(elements, kw_extracted_at(spline->space, e), d, start, at, 0);
        add_part(elements, kw_extracted_at(spline->space, e), d, at, 1 - start, more);
    }
    KwExtractedElement *all = (KwExtractedElement *)elements->data;
    for (int e = 1; e < (int)elements->len; e++) {
        const KwExtractedElement own = all[e];
        const int other = g_rand_int_range(rand, 0, e + 1);
        all[e] = all[other];
        all[other] = own;
    }
    return with_elements(spline, elements);
}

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
        plain->space, "subdivide all in 0 to 0.5 by 0 to 0.5; subdivide all in 0.25 to 0.5 by 0.25 to 0.5", NULL);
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
    g_assert_true(kw_model_put_faces(faces, object, &note, NULL, NULL));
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

static void test_hollow_solid(void) {
    g_autoptr(KwSpline) surface = star_surface(4, 1, NULL);
    g_autoptr(KwModel) model = model_of(surface);
    g_autoptr(KwOptions) options = kw_options_new();
    kw_options_set_solid(options, true);
    g_autoptr(KwModel) shell = kw_model_thicken(model, 0.01, 0, options, NULL, NULL, NULL);
    g_assert_cmpint(kw_model_count(shell), ==, 16);
    const double volume = solid_volume(shell, 1);
    g_assert_true(volume > 0.03 && volume < 0.09);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/faces/patch", patch_comes_back, 60);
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
    return g_test_run();
}
