// A step's text means the same one at a time, as in the window, and in a list, as on the command
// line.
#include "core/document/steps.h"

#include "core/document/change.h"
#include "core/spline/primitives.h"
#include "tests/support/cli.h"
#include "tests/support/support.h"

static GArray *ids_from(const KwModel *model, int first) {
    GArray *ids = g_array_new(false, false, sizeof(guint));
    for (int i = first; i < kw_model_count(model); i++)
        g_array_append_vals(ids, &kw_model_object(model, i)->id, 1);
    return ids;
}

// The two patches of shared-edge.kw in inches, after a circle.
static KwModel *sample(void) {
    g_autoptr(KwModel) pair = load_model(data_path("faults/shared-edge.kw"));
    g_autoptr(KwSpline) circle =
        kw_primitive_new(KW_PRIMITIVE_CIRCLE, (const double[]){9, 9, 9}, 1);
    KwModel *model = kw_model_new("in");
    kw_model_add(model, "circle", circle);
    for (int i = 0; i < 2; i++)
        kw_model_put(model, kw_model_object(pair, i));
    return model;
}

static KwModel *one_by_one(const KwModel *model, GArray *ids, char *const *steps, GError **error) {
    KwModel *next = kw_model_ref(model);
    for (; next && *steps; steps++) {
        g_autoptr(KwModel) before = next;
        next = try_typed(before, ids, *steps, error);
    }
    return next;
}

static void test_same_results(void) {
    static const char *const LISTS[] = {
        "simplify 0.01",
        "simplify 0.254mm;elevate all",
        "Simplify 0.254 mm tspline",
        "merge u;simplify 1/100;subdivide v",
        "simplify 0.1;elevate u;simplify 0.01",
        "elevate v;subdivide all",
    };
    g_autoptr(KwModel) model = sample();
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(LISTS); i++) {
        g_auto(GStrv) steps = g_strsplit(LISTS[i / 2], ";", -1);
        g_autoptr(GArray) ids = ids_from(model, i % 2 ? 2 : 0);
        g_autoptr(KwModel) window = one_by_one(model, ids, steps, NULL);
        KwStepsOutcome outcome;
        g_autoptr(KwModel) list =
            kw_model_apply_steps(model, ids, (const char *const *)steps, &outcome, NULL, NULL);
        // With a step on knots, the window takes a neighbour that was not chosen along. A search
        // that follows then meets another edge.
        const bool searches_later = strstr(LISTS[i / 2], ";simplify") != NULL;
        for (int k = i % 2 ? 2 + searches_later : 0; k < kw_model_count(model); k++)
            assert_identical(kw_model_spline(window, k), kw_model_spline(list, k));
        g_assert_cmpfloat(kw_model_gap(list, ids, 1e-9, NULL).width, ==, 0);
        g_assert_cmpfloat(kw_model_gap(window, ids, 1e-9, NULL).width, <=,
                          i % 2 && searches_later ? 0.01 / 4 : 0);
        if (outcome.simplified)
            g_assert_cmpfloat(kw_steps_goal(kw_model_object(window, 2)->steps)->tolerance, ==,
                              0.01);
    }
}

static void test_same_refusals(void) {
    static const char *const CASES[][2] = {
        {"simplify", "positive tolerance"},       {"simplify -1mm", "positive tolerance"},
        {"simplify 0,01", "decimal point"},       {"simplify 1 league", "“league” is not a unit"},
        {"twist;simplify 0.01", "is not a step"}, {"elevate w", "has no direction w"},
        {"to-tspline", "only a surface"},
    };
    g_autoptr(KwModel) model = sample();
    g_autoptr(GArray) ids = ids_from(model, 0);
    g_autoptr(GError) error = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_auto(GStrv) steps = g_strsplit(CASES[i][0], ";", -1);
        g_assert_null(one_by_one(model, ids, steps, &error));
        assert_refused(&error, CASES[i][1]);
        g_assert_null(kw_model_apply_steps(model, ids, (const char *const *)steps,
                                           &(KwStepsOutcome){0}, NULL, &error));
        assert_refused(&error, CASES[i][1]);
    }
    g_assert_null(kw_space_apply_step(kw_model_spline(model, 1)->space, "simplify 0.01", &error));
    assert_refused(&error, "cannot be done on a space alone");
}

// Its neighbour keeps the knots that the two had agreed on.
static void test_other_method_for_one(void) {
    g_autoptr(KwModel) model = sample();
    g_autoptr(GArray) both = ids_from(model, 1);
    g_autoptr(GArray) last = ids_from(model, 2);
    g_auto(GStrv) steps = g_strsplit("simplify 0.01", ";", -1);
    g_autoptr(KwModel) light = one_by_one(model, both, steps, NULL);
    g_autoptr(KwChange) change = kw_change_method(last, KW_METHOD_BEZIER, NULL);
    g_auto(KwOutcome) outcome = kw_change_apply(change, light, NULL, NULL, NULL);
    assert_contains(outcome.note, "The largest gap that opened");
    assert_contains(outcome.note, " in.");
}

static void test_command_line(void) {
    g_autofree char *text = file_text(data_path("faults/shared-edge.kw"));
    scratch_file("pair.kw", text);
    assert_contains(run(0, "apply pair.kw -o step.kw 'simplify 0.01'"), "No gap opened");
    run(0, "simplify pair.kw -o command.kw --tolerance 0.01");
    g_autofree char *step = file_text(scratch_path("step.kw"));
    g_autofree char *command = file_text(scratch_path("command.kw"));
    g_assert_cmpstr(step, ==, command);
    assert_contains(run(0, "apply pair.kw -o out.kw 'simplify 0.01' 'elevate u' --object 1 --json"),
                    "\"gap\": {\"width\": 0}, \"held\": 1");
    assert_contains(run(0, "apply pair.kw -o out.kw 'simplify 0.01' 'merge u' --object 1"),
                    "The largest gap that opened");
    assert_contains(run(1, "apply pair.kw -o out.kw 'simplify 0.01mm'"), "states no unit");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/steps/same-results", test_same_results);
    g_test_add_func("/steps/same-refusals", test_same_refusals);
    g_test_add_func("/steps/other-method-for-one", test_other_method_for_one);
    g_test_add_func("/steps/command-line", test_command_line);
    return g_test_run();
}
