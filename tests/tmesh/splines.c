// T-splines as files, as elements, and under projection.
#include "core/formats/text/json.h"
#include "core/project/convert.h"
#include "core/spline/field.h"
#include "core/spline/sample.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"
#include "tests/support/tspline.h"

#include <math.h>

static void check_samples(const KwSpline *spline, const json_t *samples) {
    for (size_t i = 0; i < json_array_size(samples); i++) {
        int count = 0;
        g_autofree double *at =
            kw_json_numbers(json_object_get(json_array_get(samples, i), "at"), "", &count, NULL);
        g_autofree double *expected =
            kw_json_numbers(json_object_get(json_array_get(samples, i), "point"), "", &count, NULL);
        double point[3];
        kw_spline_evaluate(spline, at, point);
        for (int c = 0; c < 3; c++)
            g_assert_cmpfloat_with_epsilon(point[c], expected[c], 1e-13);
    }
}

static void test_independent_values(void) {
    g_autofree char *text = file_text(data_path("expected-tsplines.json"));
    g_autoptr(json_t) cases = kw_json_parse(text, NULL);
    const char *name = NULL;
    json_t *expected = NULL;
    int seen = 0;
    json_object_foreach(cases, name, expected) {

        g_autoptr(KwModel) model = load_model(data_path(name));
        const KwSpline *spline = kw_model_spline(model, 0);
        assert_suitable(spline->space);
        g_assert_cmpfloat(kw_spline_point_count(spline), ==,
                          json_number_value(json_object_get(expected, "points")));
        g_assert_cmpfloat(kw_space_element_count(spline->space), ==,
                          json_number_value(json_object_get(expected, "elements")));
        check_samples(spline, json_object_get(expected, "samples"));

        g_assert_true(kw_model_save(model, scratch_path("copy.kw"), NULL, NULL));
        g_autoptr(KwModel) copy = load_model(scratch_path("copy.kw"));
        assert_identical(spline, kw_model_spline(copy, 0));
        seen++;
    }
    g_assert_cmpint(seen, ==, 8);
}

// Degree 1 on indices 0 to 5, where the anchors are the vertices from 1 to 4.
static KwModel *load_mesh(const char *lines, const char *anchors, GError **error) {
    g_autofree char *text = g_strdup_printf(
        "{\"format\": \"knotwork\", \"version\": 1, \"objects\": [{\"kind\": \"tspline\", "
        "\"degrees\": [1, 1],"
        "\"knots\": [[0, 0, 1, 2, 3, 3], [0, 0, 1, 2, 3, 3]], \"lines\": %s, \"anchors\": %s,"
        "\"points\": [[0], [1], [2], [3]]}]}",
        lines, anchors);
    return kw_model_load(scratch_file("mesh.kw", text), NULL, error);
}

static void test_bad_meshes(void) {
    static const char *const cases[][3] = {
        {"{\"u\": [[2, 0, 3]]}", "[]",
         "not a partition into rectangles: a u line ends at index (2, 3), u = 1, v = 2"},
        {"{\"u\": [[2, 0, 3]], \"v\": [[3, 0, 2]]}", "[]", "not a partition"},
        {"{\"u\": [[2, 0, 2], [3, 0, 5]], \"v\": [[2, 0, 5], [3, 3, 5]]}", "[]",
         "not analysis-suitable: the extensions of the T-junctions at index (2, 2), u = 1, v = 1, "
         "and at index (3, 3)"},
        {"{\"u\": [[2, 1, 5]]}", "[]", "does not run through all its lines"},
        {"{\"u\": [[9, 0, 5]]}", "[]", "leaves the index space"},
        {"{\"u\": [[2, 0.5, 5]]}", "[]", "not a whole number"},
        {"{}", "[[1, 1, 1, 1]]", "has 4 anchors, but 1 are listed"},
        {"{}", "[[1, 1, 1, 1], [4, 4, 1, 1], [1, 1, 4, 4], [2, 2, 4, 4]]",
         "anchor 3, [2, 2, 4, 4], is no anchor"},
        {"{}", "[[1, 1, 1, 1], [4, 4, 1, 1], [1, 1, 4, 4], [1, 1, 4, 4]]", "listed twice"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(load_mesh(cases[i][0], cases[i][1], &error));
        assert_refused(&error, cases[i][2]);
    }
}

static void test_anchors_in_any_order(void) {
    g_autoptr(KwModel) model =
        load_mesh("{}", "[[4, 4, 4, 4], [1, 1, 1, 1], [1, 1, 4, 4], [4, 4, 1, 1]]", NULL);
    const KwSpline *spline = kw_model_spline(model, 0);
    double value = 0;
    kw_spline_evaluate(spline, (const double[]){3, 0}, &value);
    g_assert_cmpfloat(value, ==, 3);
    g_autoptr(KwSpline) fine =
        apply(spline, "elevate all; insert u 1.5", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) back = project(fine, spline->space, KW_METHOD_L2, KW_BOUNDARY_FREE);
    assert_same_shape(spline, fine);
    assert_same_shape(spline, back);
}

static KwSpline *random_tspline(GRand *rand, int least, int most, double spread) {
    const int p = g_rand_int_range(rand, least, most + 1);
    g_autoptr(KwSpace) space =
        random_tspline_space(rand, p, g_rand_int_range(rand, least, most + 1), 8);
    return random_points(rand, space, spread);
}

static KwSpace *changed(GRand *rand, const KwSpace *space, StepChoice choice, int steps) {
    KwSpace *now = kw_space_ref(space);
    while (steps > 0) {
        g_autofree char *step = random_mesh_step(rand, now, choice);
        KwSpace *next = kw_space_apply_step(now, step, NULL);
        if (next) {
            note(" then %s;", step);
            kw_space_unref(now);
            now = next;
            steps--;
        }
    }
    return now;
}

static void operators(GRand *rand) {
    g_autoptr(KwSpline) spline = random_tspline(rand, 1, 3, 0);
    const KwSpace *space = spline->space;
    g_autofree double *totals = g_new0(double, space->tspline->count);
    for (int e = 0; e < kw_space_element_count(space); e++) {
        const KwElement element = kw_space_element(space, e);
        const int n = element.functions;
        double c[256];
        double r[256];
        double weights[16];
        int functions[16];
        kw_space_extraction(space, e, c);
        kw_space_reconstruction(space, e, r);
        kw_space_averaging_weights(space, e, weights);
        kw_space_element_functions(space, e, functions);
        for (int i = 0; i < n * n; i++) {
            double sum = 0;
            double size = 0;
            for (int k = 0; k < n; k++) {
                sum += c[i / n * n + k] * r[k * n + i % n];
                size += fabs(c[i / n * n + k] * r[k * n + i % n]);
            }
            check_at_most("C R - I", fabs(sum - (i / n == i % n)) / fmax(size, 1), 1e-14);
        }
        for (int a = 0; a < n; a++)
            totals[functions[a]] += weights[a];
    }
    for (int i = 0; i < space->tspline->count; i++)
        check_at_most("sum of weights - 1", fabs(totals[i] - 1), 1e-14);
}

static void samples_and_derivatives(GRand *rand) {
    g_autoptr(KwSpline) spline = random_tspline(rand, 1, 4, 2);
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(spline, NULL);
    assert_same_shape(spline, tensor);
    const double at[] = {0, 0.2, g_rand_double(rand), 1};
    for (int along = KW_SAMPLE_POINTS; along < 2; along++) {
        g_autofree double *samples =
            kw_spline_sample(spline, &(KwLattice){{at, at}, {4, 4}}, along);
        for (int i = 0; i < 16; i++) {
            const double place[] = {at[i % 4], at[i / 4]};
            const int orders[] = {along == 0, along == 1};
            double own[3] = {0};
            double expected[3] = {0};
            kw_spline_derivative(spline, place, orders, own);
            kw_spline_derivative(tensor, place, orders, expected);
            check_at_most("derivative", fabs(own[0] - expected[0]) / (1 + fabs(expected[0])),
                          1e-11);
            check_at_most("sample", fabs(samples[3 * i] - expected[0]) / (1 + fabs(expected[0])),
                          1e-11);
        }
    }
}

static void without_junctions(GRand *rand) {
    g_autoptr(KwSpline) tensor = random_spline(rand, 2, 4, WITH_REPEATS);
    g_autoptr(KwSpace) target = random_change(rand, tensor->space);
    const KwProjectOptions options = {g_rand_int_range(rand, 1, 3), g_rand_int_range(rand, 0, 3)};
    note(" %s %s", kw_method_name(options.method), kw_boundary_name(options.boundary));
    g_autoptr(KwSpace) mesh = kw_space_apply_step(target, "to-tspline", NULL);
    g_autoptr(KwSpline) expected = kw_spline_project(tensor, target, &options, NULL, NULL, NULL);
    g_autoptr(KwSpline) result = kw_spline_project(tensor, mesh, &options, NULL, NULL, NULL);
    g_assert_true(!expected == !result);
    if (!result)
        return;
    g_assert_cmpstr(kw_space_kind(result->space), ==, "tspline");
    check_at_most("from the tensor result",
                  reference_distance(expected, result) / kw_spline_size(expected), 1e-11);
    const KwDeviation a = measure(tensor, expected);
    const KwDeviation b = measure(tensor, result);
    check_at_most("rms", fabs(a.rms - b.rms) / kw_spline_size(expected), 1e-11);
}

static void same_steps_as_tensor(GRand *rand) {
    static const char *const steps[] = {"subdivide all",         "merge all",     "elevate u 2",
                                        "elevate all; reduce v", "roughen u all", "smooth v all",
                                        "rebuild u 2 3"};
    g_autoptr(KwSpline) spline = random_spline(rand, 2, 4, WITH_REPEATS);
    g_autoptr(KwSpace) mesh = try_steps(spline->space, "to-tspline", NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        g_autoptr(KwSpace) tensor = try_steps(spline->space, steps[i], NULL);
        g_autoptr(KwSpace) expected = try_steps(tensor, "to-tspline", NULL);
        g_autoptr(KwSpace) result = try_steps(mesh, steps[i], NULL);
        note(" %s;", steps[i]);
        check_at_most("another mesh", !kw_space_equal(expected, result), 0);
    }
}

static void refinement_undone(GRand *rand) {
    g_autoptr(KwSpline) source = random_tspline(rand, 1, 5, g_rand_boolean(rand) ? 2 : 0);
    g_autoptr(KwSpace) space = changed(rand, source->space, ONLY_REFINING, 2);
    g_autoptr(KwSpline) fine = project(source, space, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) back =
        project(fine, source->space, g_rand_int_range(rand, 0, 3), g_rand_int_range(rand, 0, 2));
    assert_same_shape(source, back);
    check_at_most("not measured as exact", !measure(fine, back).exact, 0);
}

// The error of the best fit is orthogonal to every function.
static void least_squares(GRand *rand) {
    g_autoptr(KwSpline) source = random_tspline(rand, 1, 3, 0);
    g_autoptr(KwSpace) space = changed(rand, source->space, ANY_STEP, 3);
    g_autoptr(KwSpline) result = project(source, space, KW_METHOD_L2, KW_BOUNDARY_FREE);
    g_autoptr(KwSpline) other = project(source, space, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    const double least = measure(source, result).rms;
    const double between = measure(result, other).rms;
    check_at_most("Pythagoras",
                  fabs(hypot(least, between) - measure(source, other).rms) / (1 + between), 1e-13);
}

// The paper's three steps with the public element operators, on the exact tensor form of the
// source.
static void add_contributions(const KwSpline *source, const KwSpace *space, int e, double *points) {
    const KwElement element = kw_space_element(space, e);
    const int n = element.functions;
    KwKnots *knots[2];
    for (int d = 0; d < 2; d++) {
        double ends[8];
        for (int i = 0; i < 8; i++)
            ends[i] = i <= element.degree[d] ? element.from[d] : element.to[d];
        knots[d] = kw_knots_new(element.degree[d], ends, 2 * element.degree[d] + 2, false, NULL);
    }

    long double rows[16 * 17] = {0};
    g_autoptr(GArray) us = reference_quadrature(source->space->knots[0], knots[0], 4);
    g_autoptr(GArray) vs = reference_quadrature(source->space->knots[1], knots[1], 4);
    for (guint g = 0; g < us->len * vs->len; g++) {
        const Node nodes[] = {g_array_index(us, Node, g % us->len),
                              g_array_index(vs, Node, g / us->len)};
        long double basis[2][KW_MAX_ORDER];
        long double point[3];
        reference_point(source, (long double[]){nodes[0].at, nodes[1].at}, point);
        for (int d = 0; d < 2; d++)
            reference_basis(knots[d], nodes[d].at, basis[d]);
        const int order = element.degree[0] + 1;
        for (int k = 0; k < n * (n + 1); k++) {
            const int i = k / (n + 1);
            const int j = k % (n + 1);
            rows[k] += nodes[0].weight * nodes[1].weight * basis[0][i % order] *
                       basis[1][i / order] *
                       (j < n ? basis[0][j % order] * basis[1][j / order] : point[0]);
        }
    }
    reference_solve(n, rows);
    kw_knots_unref(knots[0]);
    kw_knots_unref(knots[1]);

    double r[256];
    double weights[16];
    int functions[16];
    kw_space_reconstruction(space, e, r);
    kw_space_averaging_weights(space, e, weights);
    kw_space_element_functions(space, e, functions);
    for (int k = 0; k < n * n; k++)
        points[functions[k % n]] += weights[k % n] * r[k] * (double)rows[k / n * (n + 1) + n];
}

static void papers_operator(GRand *rand) {
    g_autoptr(KwSpline) source = random_tspline(rand, 1, 3, 0);
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(source, NULL);
    g_autoptr(KwSpace) space = changed(rand, source->space, ONLY_LOCAL, 4);
    g_autoptr(KwSpline) result = project(source, space, KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    g_autofree double *expected = g_new0(double, space->tspline->count);
    for (int e = 0; e < kw_space_element_count(space); e++)
        add_contributions(tensor, space, e, expected);
    for (int i = 0; i < space->tspline->count; i++)
        check_at_most("from the paper's operator",
                      fabs(result->points[i * result->dimension] - expected[i]) /
                          kw_spline_size(result),
                      1e-9);
}

static void boundary_rule(GRand *rand) {
    g_autoptr(KwSpline) source = random_tspline(rand, 2, 4, g_rand_boolean(rand) ? 6 : 0);
    g_autoptr(KwSpace) space = changed(rand, source->space, ANY_STEP, 3);
    const KwMethod method = g_rand_int_range(rand, 0, 3);
    g_autoptr(KwSpline) result = project(source, space, method, KW_BOUNDARY_KEEP);
    for (int i = 0; result->weights && i < kw_spline_point_count(result); i++)
        g_assert_cmpfloat(result->weights[i], >, 0);
    for (int side = 0; side < 4; side++) {
        g_autoptr(KwSpline) before = kw_spline_face(source, side / 2, side % 2);
        g_autoptr(KwSpline) now = kw_spline_face(result, side / 2, side % 2);
        g_autoptr(KwSpline) alone = project(before, now->space, method, KW_BOUNDARY_KEEP);
        assert_same_shape(alone, now);
    }
}

static void test_tangents(void) {
    g_autoptr(KwSpline) source = load_spline("tspline-3x3.kw", 0);
    g_autoptr(KwSpline) result = apply(source, "remove v 1 from 0 to 7; remove v 6 from 0 to 7",
                                       KW_METHOD_AUTO, KW_BOUNDARY_TANGENTS);
    g_assert_false(measure(source, result).exact);
    for (int corner = 0; corner < 8; corner++) {
        const double at[] = {7 * (corner & 1), 7 * (corner >> 1 & 1)};
        const int orders[] = {corner < 4, corner >= 4};
        double slopes[2][3];
        kw_spline_derivative(source, at, orders, slopes[0]);
        kw_spline_derivative(result, at, orders, slopes[1]);
        g_assert_cmpfloat_with_epsilon(slopes[0][2], slopes[1][2], 1e-12);
    }
}

static void test_far_points_stay(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    g_autoptr(KwSpline) small = load_spline("two-patches.kw", 0);
    g_autoptr(KwSpace) space = try_steps(small->space, "rebuild all 3 20", NULL);
    g_autoptr(KwSpline) source = random_points(rand, space, 1.5);
    g_autoptr(KwSpline) result =
        apply(source, "remove u 0.1 from 0 to 0.2", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    // The rows of control points above the change are the last ones in both.
    const int rest = 10 * 23;
    const int width = source->dimension;
    g_assert_cmpmem(source->points + (kw_spline_point_count(source) - rest) * width,
                    sizeof(double) * rest * width,
                    result->points + (kw_spline_point_count(result) - rest) * width,
                    sizeof(double) * rest * width);
}

static void fields_follow(GRand *rand) {
    g_autoptr(KwSpline) source = random_tspline(rand, 2, 3, g_rand_boolean(rand) ? 1.5 : 0);
    const int count = kw_spline_point_count(source);
    double *values = g_new(double, count);
    for (int i = 0; i < count; i++)
        values[i] = 2.5;
    kw_spline_attach_field(source, "level", 1, values);
    g_autoptr(KwSpace) space = changed(rand, source->space, ANY_STEP, 3);
    g_autoptr(KwSpline) result = project(source, space, KW_METHOD_L2, KW_BOUNDARY_KEEP);
    for (int i = 0; i < kw_spline_point_count(result); i++)
        check_at_most("a constant field", fabs(kw_spline_field(result, 0)->values[i] - 2.5), 1e-10);
}

static void any_surface_converts(GRand *rand) {
    g_autoptr(KwSpline) source = random_spline(rand, 2, 7, WITH_ANYTHING);
    g_autoptr(KwSpline) mesh = apply(source, "to-tspline", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    assert_same_shape(source, mesh);
    g_autoptr(KwSpace) space = changed(rand, mesh->space, ONLY_REFINING, 3);
    g_autoptr(KwSpline) fine = project(source, space, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwSpline) tensor = apply(fine, "to-tensor", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_assert_cmpstr(kw_space_kind(tensor->space), ==, "tensor");
    assert_same_shape(source, fine);
    assert_same_shape(source, tensor);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tspline/independent-values", test_independent_values);
    g_test_add_func("/tspline/bad-meshes", test_bad_meshes);
    g_test_add_func("/tspline/anchors-in-any-order", test_anchors_in_any_order);
    g_test_add_func("/tspline/tangents", test_tangents);
    g_test_add_func("/tspline/far-points-stay", test_far_points_stay);
    add_property("/tspline/operators", operators, 10);
    add_property("/tspline/samples", samples_and_derivatives, 10);
    add_property("/tspline/without-junctions", without_junctions, 40);
    add_property("/tspline/same-steps-as-tensor", same_steps_as_tensor, 20);
    add_property("/tspline/refinement-undone", refinement_undone, 20);
    add_property("/tspline/least-squares", least_squares, 20);
    add_property("/tspline/papers-operator", papers_operator, 8);
    add_property("/tspline/boundary-rule", boundary_rule, 20);
    add_property("/tspline/fields-follow", fields_follow, 10);
    add_property("/tspline/any-surface-converts", any_surface_converts, 20);
    return g_test_run();
}
