// Solids whose faces and edges have been turned into splines become analytic again, as Open CASCADE
// sees them.
#include "core/document/bodies.h"
#include "tests/body/judge.h"
#include "tests/body/shapes.h"
#include "tests/formats/samples.h"
#include "tests/support/cli.h"

// Writes in.step, and as splines.kw the same without its forms.
static Judgement sample(const char *kind) {
    g_assert_true(use_converter());
    write_sample_solids(kind, scratch_path("in.step"));
    run(0, "convert in.step in.kw");
    g_autofree char *stored = file_text(scratch_path("in.kw"));
    g_autoptr(GRegex) forms = g_regex_new(",\\s*\"form\": {[^}]*}", 0, 0, NULL);
    g_autofree char *bare = g_regex_replace_literal(forms, stored, -1, 0, "", 0, NULL);
    scratch_file("bare.kw", bare);
    run(0, "apply bare.kw -o splines.kw 'elevate all'");
    run(0, "convert splines.kw splines.step");
    g_auto(Judgement) splines = judge(scratch_path("splines.step"));
    g_assert_cmpint(splines.analytic_faces, ==, 0);
    return judge(scratch_path("in.step"));
}

static void assert_restored(const Judgement *before, const char *name) {
    g_auto(Judgement) after = judge(scratch_path(name));
    g_assert_cmpint(after.valid_solids, ==, before->solids);
    g_assert_cmpint(after.faces, ==, before->faces);
    g_assert_cmpint(after.analytic_faces, >=, before->analytic_faces);
    g_assert_cmpint(after.edges, ==, before->edges);
    g_assert_cmpint(after.analytic_edges, >=, before->analytic_edges);
    g_assert_cmpfloat_with_epsilon(after.volume / before->volume, 1, 1e-3);
    g_assert_cmpfloat(after.gap, <=, 0.005);
    g_assert_cmpint(judge_opened(before, &after, 1.25, &(double){0}), ==, 0);
}

static void test_primitives(void) {
    g_auto(Judgement) before = sample("primitives");
    assert_contains(run(0, "simplify splines.kw -o out.step --tolerance 0.02 --metric shape"),
                    "1 cone, 2 spheres, 1 torus, ");
    assert_restored(&before, "out.step");
}

// The instances of a part follow it, through a file and through Accept.
static void test_assembly(void) {
    g_auto(Judgement) before = sample("assembly");
    g_autoptr(KwModel) given = load_model(scratch_path("splines.kw"));
    g_autoptr(KwModel) light = kw_model_apply(given, (const char *[]){"simplify 0.02 shape", NULL},
                                              NULL, NULL, NULL, NULL);
    g_assert_true(kw_object_is_recognised(kw_model_object(light, kw_model_count(light) - 1)));
    save_warnings(light, "direct.step");
    assert_restored(&before, "direct.step");

    g_autoptr(KwModel) stored = through_file(light, "a.kw");
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(stored); i++)
        g_array_append_vals(ids, &kw_model_object(stored, i)->id, 1);
    g_autoptr(KwModel) accepted = try_change(stored, kw_change_accept(ids), NULL);
    save_warnings(accepted, "accepted.step");
    assert_restored(&before, "accepted.step");
    g_autofree char *text = file_text(scratch_path("accepted.step"));
    g_auto(GStrv) parts = g_strsplit(text, "MANIFOLD_SOLID_BREP", -1);
    g_assert_cmpuint(g_strv_length(parts), ==, 3);

    g_autoptr(GPtrArray) breps = kw_model_breps(stored);
    for (guint k = 0; k < breps->len; k++)
        g_assert_cmpfloat(kw_brep_measure(breps->pdata[k], NULL).gap, <=, 0.005);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/form-solids/primitives", test_primitives);
    g_test_add_func("/form-solids/assembly", test_assembly);
    return g_test_run();
}
