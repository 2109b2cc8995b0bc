// Simplifying in a document: shared edges, gaps, the history and files.
#include "core/document/change.h"
#include "core/document/simplify.h"
#include "core/spline/extracted.h"
#include "tests/simplify/shapes.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

#include <math.h>

static GArray *all_ids(const KwModel *model) {
    GArray *ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(model); i++)
        g_array_append_vals(ids, &kw_model_object(model, i)->id, 1);
    return ids;
}

static KwModel *changed(const KwModel *model, KwChange *change) {
    g_autoptr(GError) error = NULL;
    KwModel *next = try_change(model, change, &error);
    g_assert_no_error(error);
    return next;
}

static KwModel *simplified(const KwModel *model, GArray *ids, KwSimplifyGoal goal,
                           KwSimplifySummary *summary) {
    g_autoptr(KwChange) change = kw_change_simplify(ids, goal);
    g_autoptr(GError) error = NULL;
    KwSimplifyProgress progress = {0};
    g_auto(KwOutcome) outcome = kw_change_apply(change, model, &progress, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpint(progress.done, ==, KW_SIMPLIFY_DONE);
    if (summary)
        *summary = outcome.summary;
    return g_steal_pointer(&outcome.model);
}

// The largest distance across the joint of a pair, at equal parameters.
static double opening(const KwModel *model, bool flip) {
    double most = 0;
    for (int i = 0; i <= 200; i++) {
        const double v = i / 200.0;
        const double w = i % 11 / 10.0;
        double p[3];
        double q[3];
        kw_spline_evaluate(kw_model_spline(model, 0), (const double[]){1, v, w}, p);
        kw_spline_evaluate(kw_model_spline(model, 1), (const double[]){0, flip ? 1 - v : v, w}, q);
        most = fmax(most, hypot(hypot(p[0] - q[0], p[1] - q[1]), p[2] - q[2]));
    }
    return most;
}

static void check_shut(GRand *rand, int directions) {
    const bool flip = g_rand_boolean(rand);
    g_autoptr(KwModel) given = pair_of(rand, directions, flip);
    g_autoptr(GArray) ids = all_ids(given);
    g_autoptr(KwModel) model = g_rand_boolean(rand)
                                   ? changed(given, kw_change_boundary(ids, KW_BOUNDARY_TANGENTS))
                                   : kw_model_ref(given);
    const KwSimplifyGoal goal = {.tolerance = pow(10, g_rand_double_range(rand, -2.5, -1)),
                                 .tspline = g_rand_boolean(rand)};
    KwSimplifySummary summary;
    g_autoptr(KwModel) next = simplified(model, ids, goal, &summary);
    check_at_most("opening", opening(next, flip), 1e-12);
    check_at_most("gap", summary.gap.width, 0);
    check_at_most("bound", summary.bound / goal.tolerance, 1);
    g_assert_cmpint(summary.points, <, summary.points_before);
    g_assert_cmpint(summary.held, ==, 0);
}

static void edges_stay_shut(GRand *rand) {
    check_shut(rand, 2);
}

static void faces_stay_shut(GRand *rand) {
    check_shut(rand, 3);
}

static void unchosen_neighbour(GRand *rand) {
    const bool flip = g_rand_boolean(rand);
    g_autoptr(KwModel) model = pair_of(rand, 2, flip);
    g_autoptr(GArray) ids = kw_ids_of(kw_model_object(model, 1)->id);
    KwSimplifySummary summary;
    g_autoptr(KwModel) next = simplified(
        model, ids, (KwSimplifyGoal){.tolerance = 0.01, .tspline = g_rand_boolean(rand)}, &summary);
    g_assert_true(kw_model_object(next, 0) == kw_model_object(model, 0));
    check_at_most("opening", opening(next, flip), 1e-12);
    g_assert_cmpint(summary.points, <, summary.points_before);
    g_assert_cmpint(summary.held, ==, 1);
}

// From the edge of the left patch to the nearest of many chords of that of the right.
static double widest_gap(const KwModel *model) {
    enum {
        CHORDS = 500
    };
    double chain[CHORDS + 1][3];
    for (int k = 0; k <= CHORDS; k++)
        kw_spline_evaluate(kw_model_spline(model, 1), (const double[]){0, 1.0 * k / CHORDS},
                           chain[k]);
    double most = 0;
    for (int i = 0; i <= 200; i++) {
        double p[3];
        kw_spline_evaluate(kw_model_spline(model, 0), (const double[]){1, i / 200.0}, p);
        double least = INFINITY;
        for (int k = 0; k < CHORDS; k++) {
            double sums[3] = {0};
            for (int c = 0; c < 3; c++) {
                sums[0] += (p[c] - chain[k][c]) * (p[c] - chain[k][c]);
                sums[1] += (p[c] - chain[k][c]) * (chain[k + 1][c] - chain[k][c]);
                sums[2] += (chain[k + 1][c] - chain[k][c]) * (chain[k + 1][c] - chain[k][c]);
            }
            const double part = CLAMP(sums[1] / sums[2], 0, 1);
            least = fmin(least, sums[0] - 2 * part * sums[1] + part * part * sums[2]);
        }
        most = fmax(most, least);
    }
    return sqrt(most);
}

static void other_knots_open_a_gap(GRand *rand) {
    g_autoptr(KwModel) pair = pair_of(rand, 2, false);
    g_autoptr(KwSpline) right =
        apply(kw_model_spline(pair, 1), "insert v 0.3", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "left", kw_model_spline(pair, 0));
    kw_model_add(model, "right", right);
    g_autoptr(GArray) ids = all_ids(model);
    KwSimplifySummary summary;
    g_autoptr(KwModel) next = simplified(model, ids, (KwSimplifyGoal){.tolerance = 0.01}, &summary);
    const double expected = widest_gap(next);
    check_at_most("gap off", fabs(summary.gap.width - expected), 0.05 * expected + 1e-5);
    g_assert_true(summary.gap.width == 0 || summary.gap.ids[0] != summary.gap.ids[1]);
}

static void assert_steps(const KwModel *model, const char *expected) {
    assert_history(kw_model_object(model, 0), expected);
}

static KwModel *reopened(const KwModel *model) {
    g_assert_true(kw_model_save(model, scratch_path("saved.kw"), NULL, NULL));
    return load_model(scratch_path("saved.kw"));
}

static void history(GRand *rand) {
    g_autoptr(KwModel) model = pair_of(rand, 2, false);
    g_autoptr(GArray) ids = all_ids(model);
    const bool tspline = g_rand_boolean(rand);
    g_autoptr(KwModel) merged = changed(model, step_change(ids, "merge all"));
    g_autoptr(KwModel) coarse = simplified(merged, ids, (KwSimplifyGoal){.tolerance = 0.1}, NULL);
    assert_steps(coarse, "simplify 0.1");
    g_autoptr(KwModel) fine =
        simplified(coarse, ids, (KwSimplifyGoal){.tolerance = 0.01, .tspline = tspline}, NULL);
    assert_steps(fine, tspline ? "simplify 0.01 tspline" : "simplify 0.01");
    const KwObject *object = kw_model_object(fine, 0);
    g_assert_true(object->original == kw_model_spline(model, 0));
    check_at_most("bound", object->deviation.bound, 0.01);

    // Searching again would be for one object alone, and so find other knots.
    g_autoptr(KwModel) edited = changed(fine, step_change(ids, "insert u 0.123"));
    check_at_most("rms", kw_model_object(edited, 0)->deviation.rms / object->deviation.rms, 1.1);
    g_autoptr(KwModel) loaded = reopened(edited);
    assert_identical(kw_model_spline(loaded, 0), kw_model_spline(edited, 0));
    g_autoptr(KwModel) back =
        changed(loaded, kw_change_drop_step(kw_model_object(loaded, 0)->id, 1));
    assert_identical(kw_model_spline(back, 0), object->result);

    g_autoptr(KwModel) plain = changed(fine, kw_change_drop_step(object->id, 0));
    g_assert_true(kw_model_spline(plain, 0) == object->original);
    g_assert_null(kw_model_object(plain, 0)->simplified);
}

static void other_options(GRand *rand) {
    g_autoptr(KwModel) model = pair_of(rand, 2, true);
    g_autoptr(GArray) ids = all_ids(model);
    g_autoptr(KwModel) first = simplified(model, ids, (KwSimplifyGoal){.tolerance = 0.01}, NULL);
    g_autoptr(KwModel) second = changed(first, kw_change_boundary(ids, KW_BOUNDARY_TANGENTS));
    g_autoptr(KwModel) third = changed(second, kw_change_method(ids, KW_METHOD_BEZIER, NULL));
    assert_steps(third, "simplify 0.01");
    for (int i = 0; i < 2; i++) {
        const KwObject *object = kw_model_object(third, i);
        g_assert_cmpint(object->options.boundary, ==, KW_BOUNDARY_TANGENTS);
        g_assert_cmpint(object->report.method, ==, KW_METHOD_BEZIER);
        check_at_most("bound", measure(object->original, object->result).bound, 0.01);
    }
    check_at_most("opening", opening(third, true), 1e-12);
}

static void trade_off(GRand *rand) {
    g_autoptr(KwModel) model = pair_of(rand, 2, false);
    g_autoptr(GArray) ids = all_ids(model);
    KwTradeOff curve;
    g_assert_true(kw_model_trade_off(model, ids, &curve, NULL, NULL));
    for (int k = 1; k < KW_TRADE_OFF_STEPS; k++) {
        g_assert_cmpfloat(curve.tolerances[k], >, curve.tolerances[k - 1]);
        g_assert_cmpint(curve.points[k], <=, MIN(curve.points[k - 1], curve.points_before));
    }
    const int k = g_rand_int_range(rand, 4, KW_TRADE_OFF_STEPS);
    KwSimplifySummary summary;
    kw_model_unref(
        simplified(model, ids, (KwSimplifyGoal){.tolerance = curve.tolerances[k]}, &summary));
    check_at_most("estimate off", fabs(log2((double)curve.points[k] / summary.points)), 1);
}

static void test_refusals(void) {
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    const KwObject *object = kw_model_object(model, 0);
    g_autoptr(GError) error = NULL;
    static const char *const refused[][2] = {
        {"positive tolerance", "simplify"},
        {"positive tolerance", "simplify 0"},
        {"positive tolerance", "simplify 1 quickly"},
        {"first step", "merge u;simplify 1"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_assert_null(kw_object_with_script(object, refused[i][1], &object->options, &error));
        assert_refused(&error, refused[i][0]);
    }

    g_autoptr(GArray) elements = kw_extracted_elements_new();
    KwExtractedElement element = {
        {1, 1}, 4, g_memdup2((const int[]){0, 1, 2, 3}, 4 * sizeof(int)), g_new0(double, 16)};
    for (size_t i = 0; i < 4; i++)
        element.matrix[5 * i] = 1;
    g_array_append_val(elements, element);
    g_autoptr(KwSpace) space = kw_space_new_extracted(4, elements, NULL);
    g_autoptr(KwSpline) spline = kw_spline_new(space, 1, 4, element.matrix, NULL, NULL);
    kw_model_add(model, "imported", spline);
    g_autoptr(GArray) ids = all_ids(model);
    g_assert_null(
        try_change(model, kw_change_simplify(ids, (KwSimplifyGoal){.tolerance = 1}), &error));
    assert_refused(&error, "imported: ");
    g_array_set_size(ids, 2);
    kw_model_unref(simplified(model, ids, (KwSimplifyGoal){.tolerance = 1}, NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/simplify/edges-stay-shut", edges_stay_shut, 12);
    add_property("/simplify/faces-stay-shut", faces_stay_shut, 2);
    add_property("/simplify/unchosen-neighbour", unchosen_neighbour, 6);
    add_property("/simplify/other-knots-open-a-gap", other_knots_open_a_gap, 6);
    add_property("/simplify/history", history, 4);
    add_property("/simplify/other-options", other_options, 2);
    add_property("/simplify/trade-off", trade_off, 2);
    g_test_add_func("/simplify/model-refusals", test_refusals);
    return g_test_run();
}
