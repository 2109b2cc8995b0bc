#include "core/base/vector.h"
#include "core/spline/unstructured.h"
#include "tests/formats/samples.h"
#include "tests/formats/tsm-sample.h"
#include "tests/support/property.h"
#include "tests/support/tspline.h"

// The sample's text, with the first `old` replaced unless that is NULL.
static const char *sample_file(const Sample *sample, const char *old, const char *new) {
    g_autofree char *given = sample_text(sample, NULL);
    g_autoptr(GString) text = g_string_new(given);
    g_assert_true(!old || g_string_replace(text, old, new, 1) == 1);
    return scratch_file("mesh.tsm", text->str);
}

// Joins cells in pairs. None joins at the origin, where the reader starts its parameters.
static void join_cells(Sample *sample, GRand *rand) {
    bool joined[MOST_CELLS][MOST_CELLS] = {{true}};
    for (int k = g_rand_int_range(rand, 0, 12); k > 0; k--) {
        const int d = g_rand_int_range(rand, 0, 2);
        const int a[] = {g_rand_int_range(rand, 0, sample->cells[0]),
                         g_rand_int_range(rand, 0, sample->cells[1])};
        int b[] = {a[0], a[1]};
        b[d] = (a[d] + 1) % sample->cells[d];
        if (joined[a[0]][a[1]] || joined[b[0]][b[1]] || (b[d] == 0 && !sample->closed[d]))
            continue;
        joined[a[0]][a[1]] = joined[b[0]][b[1]] = true;
        sample->faces[b[0]][b[1]] = sample->faces[a[0]][a[1]];
    }
}

// The place at `share` of the face that has a cell, in both directions.
static void place_on_face(const Sample *sample, const int cell[2], double share, double at[2]) {
    for (int d = 0; d < 2; d++) {
        const double *knots = sample->knots[d];
        double ends[] = {knots[cell[d]], knots[cell[d] + 1]};
        for (int side = 0; side < 2; side++) {
            int next[] = {cell[0], cell[1]};
            next[d] = (cell[d] + sample->cells[d] + 2 * side - 1) % sample->cells[d];
            if (sample->faces[next[0]][next[1]] == sample->faces[cell[0]][cell[1]])
                ends[side] += (2 * side - 1) * (knots[next[d] + 1] - knots[next[d]]);
        }
        at[d] = ends[0] + share * (ends[1] - ends[0]);
    }
}

// To the nearest place at `share` from a corner of any face.
static double distance_to_faces(const KwSpline *spline, double share, const double point[3]) {
    const KwUMesh *mesh = kw_space_ubasis(spline->space)->mesh;
    double least = INFINITY;
    for (int k = 0; k < 4 * (int)mesh->faces->len; k++) {
        const KwArea *box = &kw_uface(mesh, k / 4)->box;
        double place[2];
        double at[2];
        double own[3];
        for (int d = 0; d < 2; d++)
            place[d] =
                box->from[d] + (k >> d & 1 ? share : 1 - share) * (box->to[d] - box->from[d]);
        kw_space_parameters_on(spline->space, k / 4, place, at);
        kw_spline_evaluate(spline, at, own);
        least = fmin(least, kw_distance(own, point));
    }
    return least;
}

static void check_faces(GRand *rand, const Sample *sample, const KwSpline *spline) {
    for (int k = 0; k < 20; k++) {
        const int cell[] = {g_rand_int_range(rand, 0, sample->cells[0]),
                            g_rand_int_range(rand, 0, sample->cells[1])};
        const double share = g_rand_double(rand);
        double at[2];
        double point[3];
        place_on_face(sample, cell, share, at);
        sample_point(sample, at, point);
        check_at_most("distance", distance_to_faces(spline, share, point), 1e-12);
    }
}

static void keeps_the_shape(GRand *rand) {
    Sample sample = sample_grid(g_rand_int_range(rand, 4, 8), g_rand_int_range(rand, 4, 8));
    sample.weighted = g_rand_boolean(rand);
    for (int d = 0; d < 2; d++) {
        sample.closed[d] = g_rand_int_range(rand, 0, 3) == 0;
        for (int k = 1; k <= sample.cells[d]; k++) {
            const bool repeats = k == 3 && sample.cells[d] > 4 && g_rand_boolean(rand);
            sample.knots[d][k] =
                sample.knots[d][k - 1] + (repeats ? 0 : g_rand_double_range(rand, 0.2, 2));
        }
    }
    join_cells(&sample, rand);
    g_autofree char *text = sample_text(&sample, rand);
    g_autoptr(KwModel) model = load_model(scratch_file("random.tsm", text));
    const KwSpline *spline = kw_model_spline(model, 0);
    if (kw_space_ubasis(spline->space)) {
        g_assert_true(sample.closed[0] || sample.closed[1]);
        check_faces(rand, &sample, spline);
        return;
    }
    assert_suitable(spline->space);
    for (int k = 0; k < 20; k++) {
        const double at[] = {g_rand_double(rand) * sample.knots[0][sample.cells[0]],
                             g_rand_double(rand) * sample.knots[1][sample.cells[1]]};
        double points[2][3];
        sample_point(&sample, at, points[0]);
        kw_spline_evaluate(spline, at, points[1]);
        check_at_most("distance", kw_distance(points[0], points[1]), 1e-12);
    }
}

static void test_warnings(void) {
    Sample sample = sample_grid(4, 4);
    sample.faces[2][3] = sample.faces[1][3];
    g_autoptr(KwModel) model = load_model(sample_file(&sample, NULL, NULL));
    g_assert_cmpstr(kw_model_units(model), ==, "mm");
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(model, 0)), ==, 47);
    g_assert_null(kw_model_spline(model, 0)->weights);
    g_assert_cmpstr(load_warnings(sample_file(&sample, NULL, NULL)), ==, "");
    assert_contains(load_warnings(sample_file(&sample, "degree", "105sym 0\r\n105sym 1\r\ndegree")),
                    "2 × symmetry setting");

    sample.faces[3][2] = sample.faces[3][1];
    const char *warnings = load_warnings(sample_file(&sample, NULL, NULL));
    assert_contains(warnings, "not analysis-suitable, and is refined from 45 to");
    assert_contains(warnings, "the largest error found is ");
    sample.closed[0] = true;
    g_assert_cmpstr(load_warnings(sample_file(&sample, NULL, NULL)), ==, "");
    sample.knots[0][2] = sample.knots[0][1];
    assert_contains(load_warnings(sample_file(&sample, NULL, NULL)), "cut open");
}

static void assert_unstructured(const char *path, int points) {
    g_autoptr(KwModel) model = load_model(path);
    g_assert_nonnull(kw_space_ubasis(kw_model_spline(model, 0)->space));
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(model, 0)), ==, points);
}

static void assert_straight(const KwSpline *spline, double u, double v, int d) {
    double bend[3];
    kw_spline_derivative(spline, (double[]){u, v}, (int[]){2 - 2 * d, 2 * d}, bend);
    g_assert_cmpfloat(kw_length(bend), <, 1e-11);
}

static void test_subdivision(void) {
    Sample sample = sample_grid(3, 2);
    sample.handles = false;
    sample.knots[0][1] = 0.5;
    // The edges north from (2, 0) and (2, 1).
    g_autoptr(KwModel) model = load_model(sample_file(&sample, "degree", "100edges 9 25\ndegree"));
    const KwSpline *spline = kw_model_spline(model, 0);
    g_assert_cmpint(kw_spline_point_count(spline), ==, 8 * 5);
    assert_point(spline, 0, 0, "0 0 0");
    assert_straight(spline, 0, 0.3, 0);
    assert_straight(spline, 2 - 1e-14, 0.3, 0);
    assert_straight(spline, 2.5, 1.3, 0);
    assert_straight(spline, 0.7, 2, 1);

    // A crease that ends inside, a rounded corner, and a creased vertex.
    assert_unstructured(sample_file(&sample, "degree", "100edges 9\ndegree"), 4 * 3);
    assert_unstructured(sample_file(&sample, "100verts 0", ""), 4 * 3);
    assert_unstructured(sample_file(&sample, "100verts 0", "100verts 0 5"), 4 * 3);
    assert_load_refused(sample_file(&sample, "SUBD_CREASES", "MULTIPLE_KNOTS"), "not clamped");
    assert_contains(load_warnings(sample_file(&sample, "0.001 millimeters", "1 meters")), "unit");
}

static void test_refusals(void) {
    static const char *const cases[][3] = {
        {"degree 3", "degree 5", "line 3: this T-mesh cannot be edited, because it is not cubic"},
        {"degree 3", "ec 0 1", "not clamped; export it as .iga"},
        {"e 0 1", "e 0 2", "opposite sides of face 0 differ"},
        {"e 0 1", "e 0 -1", "line 8: the knot interval is negative"},
        {"e 0 1", "e", "line 7: there is no edge 0"},
        {"e 0 1", "e 0 x", "line 8: expected a knot interval"},
        {"v 0 EAST", "v 0 UP", "expected NORTH"},
        {"v 0 EAST", "v 4 EAST", "does not start at this vertex"},
        {"0m gvp 0", "0m gv 0", "no grip for this vertex"},
        {"0m cg 1", "# cg 1", "not clamped"},
    };
    Sample sample = sample_grid(3, 3);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_load_refused(sample_file(&sample, cases[i][0], cases[i][1]), cases[i][2]);
    assert_contains(load_warnings(sample_file(&sample, "0 0 0 0\ne 0 1", "0 0 0 1\ne 0 1")),
                    "approximate");
    assert_contains(load_warnings(sample_file(&sample, "0m cg 0 4 1", "0m cg 0 4 2")),
                    "approximate");
    sample.faces[2][2] = -1;
    sample.handles = false;
    assert_unstructured(sample_file(&sample, NULL, NULL), 4 * 4 - 1);
}

static void test_parts(void) {
    Sample sample = sample_grid(3, 1);
    sample.faces[1][0] = -1;
    sample.handles = false;
    g_autoptr(KwModel) model =
        load_model(sample_file(&sample, "degree", "100verts 1 2 5 6\ndegree"));
    g_assert_cmpint(kw_model_count(model), ==, 2);
}

static void survives_damage(GRand *rand) {
    Sample sample = sample_grid(4, 4);
    sample.handles = g_rand_boolean(rand);
    sample.closed[0] = g_rand_boolean(rand);
    sample.closed[1] = g_rand_boolean(rand);
    join_cells(&sample, rand);
    for (int k = 1; k <= 4 && g_rand_boolean(rand); k++)
        sample.knots[0][k] = sample.knots[0][k - 1] + g_rand_int_range(rand, 0, 2);
    g_autofree char *text = sample_text(&sample, rand);
    for (int k = g_rand_int_range(rand, 0, 3); k > 0; k--)
        text[g_rand_int_range(rand, 0, (int)strlen(text))] = "0123#"[g_rand_int_range(rand, 0, 5)];
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) model = kw_model_load(scratch_file("damaged.tsm", text), NULL, &error);
    check_at_most("neither read nor refused", !model == !error, 0);
}

static void middle_of(const KwSpline *spline, int index, double point[3]) {
    const KwElement element = kw_space_element(spline->space, index);
    kw_spline_evaluate(
        spline,
        (double[]){(element.from[0] + element.to[0]) / 2, (element.from[1] + element.to[1]) / 2},
        point);
}

// From the Bézier points of an element to the nearest of those of the element with the same middle.
static double distance_to_twin(const KwSpline *spline, int index, const KwSpline *other) {
    g_autoptr(KwSpline) patch = kw_spline_element_patch(spline, index);
    for (int e = 0; e < other->space->elements; e++) {
        double middles[2][3];
        middle_of(spline, index, middles[0]);
        middle_of(other, e, middles[1]);
        if (kw_distance(middles[0], middles[1]) > 1e-6)
            continue;
        g_autoptr(KwSpline) twin = kw_spline_element_patch(other, e);
        double largest = 0;
        for (int i = 0; i < 16; i++) {
            double nearest = INFINITY;
            for (int j = 0; j < 16; j++)
                nearest = fmin(nearest, kw_distance(patch->points + 3 * i, twin->points + 3 * j));
            largest = fmax(largest, nearest);
        }
        return largest;
    }
    return INFINITY;
}

// A binary .iga holds its T-mesh as text, between the lengths of a block.
static const char *embedded_mesh(const char *path) {
    g_autofree char *bytes = NULL;
    gsize length = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    const char *at = bytes;
    while (strncmp(at, "#TS0200", strlen("#TS0200")) != 0)
        g_assert_true(++at < bytes + length);
    guint64 size = 0;
    memcpy(&size, at - sizeof size, sizeof size);
    g_autofree char *text = g_strndup(at, GUINT64_FROM_LE(size));
    return scratch_file("embedded.tsm", text);
}

static void test_pairs(void) {
    static const char *const names[] = {"single-elem.iga",   "sphere.iga",       "all-creased.iga",
                                        "simple-corner.iga", "stadium-seat.iga", "tetrahedron.iga",
                                        "weighted-box.iga"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *path =
            g_test_get_filename(G_TEST_DIST, "../../shared/corpus/iga-binary", names[i], NULL);
        if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
            g_test_skip("there is no ../shared/corpus");
            return;
        }
        g_autoptr(KwModel) extraction = load_model(path);
        g_autoptr(KwModel) mesh = load_model(embedded_mesh(path));
        const KwSpline *given = kw_model_spline(extraction, 0);
        g_assert_cmpint(kw_model_spline(mesh, 0)->space->elements, ==, given->space->elements);
        double largest = 0;
        for (int e = 0; e < given->space->elements; e++)
            largest = fmax(largest, distance_to_twin(given, e, kw_model_spline(mesh, 0)));
        g_test_message("%s: %g of %g", names[i], largest, kw_spline_size(given));
        g_assert_cmpfloat(largest, <, 1e-14 * kw_spline_size(given));
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/tsm/keeps-the-shape", keeps_the_shape, 40);
    g_test_add_func("/tsm/warnings", test_warnings);
    g_test_add_func("/tsm/subdivision", test_subdivision);
    g_test_add_func("/tsm/refusals", test_refusals);
    g_test_add_func("/tsm/parts", test_parts);
    add_property("/tsm/survives-damage", survives_damage, 100);
    g_test_add_func("/tsm/pairs", test_pairs);
    return g_test_run();
}
