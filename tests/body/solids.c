// Solids and assemblies from STEP to STEP, judged by Open CASCADE, Gmsh and FreeCAD.
#include "core/document/bodies.h"
#include "core/formats/text/json.h"
#include "tests/body/judge.h"
#include "tests/body/shapes.h"
#include "tests/formats/samples.h"
#include "tests/readers/reader.h"
#include "tests/support/cli.h"

#include <glib/gstdio.h>
#include <math.h>

static const double TOLERANCE = 0.02;

static const char *sample(const char *kind) {
    g_assert_true(use_converter());
    write_sample_solids(kind, scratch_path("in.step"));
    return scratch_path("in.step");
}

static gint64 bytes_of(const char *name) {
    GStatBuf file;
    g_assert_cmpint(g_stat(scratch_path(name), &file), ==, 0);
    return file.st_size;
}

static void assert_same_solids(const Judgement *before, const Judgement *after) {
    g_assert_cmpint(before->valid_solids, >, 0);
    g_assert_cmpint(after->solids, ==, before->solids);
    g_assert_cmpint(after->valid_solids, ==, before->solids);
    g_assert_cmpint(after->faces, ==, before->faces);
    g_assert_cmpint(after->analytic_faces, ==, before->analytic_faces);
    g_assert_cmpint(after->edges, ==, before->edges);
    g_assert_cmpint(after->analytic_edges, ==, before->analytic_edges);
    g_assert_cmpint(after->free_edges, ==, 0);
    g_assert_cmpstr(after->labels, ==, before->labels);
}

static double body_figure(const json_t *report, size_t body, const char *key) {
    return json_number_value(
        json_object_get(json_array_get(json_object_get(report, "bodies"), body), key));
}

static json_t *report_of(const char *arguments) {
    g_autofree char *with_json = g_strconcat(arguments, " --json", NULL);
    json_t *report = json_loads(run(0, with_json), 0, NULL);
    g_assert_nonnull(report);
    return report;
}

static void test_convert(gconstpointer kind) {
    g_auto(Judgement) before = judge(sample(kind));
    run(0, "convert in.step stored.kw");
    g_autoptr(json_t) report = report_of("convert stored.kw out.step");
    g_auto(Judgement) after = judge(scratch_path("out.step"));
    assert_same_solids(&before, &after);
    g_assert_cmpint(after.points, ==, before.points);
    g_assert_cmpfloat_with_epsilon(after.volume / before.volume, 1, 1e-5);
    g_assert_cmpint(bytes_of("out.step"), <, bytes_of("in.step"));

    double volume = 0;
    g_assert_cmpuint(json_array_size(json_object_get(report, "bodies")), ==, before.solids);
    for (int i = 0; i < before.solids; i++)
        volume += body_figure(report, i, "volume");
    g_assert_cmpfloat_with_epsilon(volume / before.volume, 1, 1e-4);

    // The objects keep their numbers and their parameters.
    g_autoptr(KwModel) given = load_model(scratch_path("in.step"));
    g_autoptr(KwModel) again = load_model(scratch_path("out.step"));
    g_assert_cmpint(kw_model_count(again), ==, kw_model_count(given));
    for (int i = 0; i < kw_model_count(given); i++) {
        const KwObject *a = kw_model_object(given, i);
        const KwObject *b = kw_model_object(again, i);
        g_assert_cmpstr(b->name, ==, a->name);
        g_assert_cmpint(b->form.kind, ==, a->form.kind);
        g_assert_true(a->attributes.layer == b->attributes.layer);
        g_assert_cmpfloat_with_epsilon(kw_spline_size(b->result), kw_spline_size(a->result), 1e-2);
    }
}

static void test_simplify(gconstpointer kind) {
    g_auto(Judgement) before = judge(sample(kind));
    g_autoptr(json_t) report = report_of("simplify in.step -o out.step --tolerance 0.02");
    g_auto(Judgement) after = judge(scratch_path("out.step"));
    assert_same_solids(&before, &after);
    g_assert_cmpint(after.points, <, before.points / 3);
    g_assert_cmpint(bytes_of("out.step"), <, bytes_of("in.step") / 2);
    g_assert_cmpfloat(after.gap, <=, TOLERANCE / 4);
    double angle = 0;
    g_assert_cmpint(judge_opened(&before, &after, 1.25, &angle), ==, 0);
    g_assert_cmpfloat(angle, >, 0);
    g_assert_cmpfloat(body_figure(report, 0, "gap"), <=, TOLERANCE / 4);
    g_assert_cmpfloat(body_figure(report, 0, "angle"), <=, 1);

    g_autoptr(KwModel) given = load_model(scratch_path("in.step"));
    g_autoptr(KwModel) light = load_model(scratch_path("out.step"));
    for (int i = 0; i < kw_model_count(given); i++)
        if (kw_model_object(given, i)->form.kind == KW_FORM_SPLINE)
            g_assert_cmpfloat(measure(kw_model_spline(given, i), kw_model_spline(light, i)).max, <=,
                              TOLERANCE);
}

static void test_gap_and_angle(void) {
    g_auto(Judgement) before = judge(sample("blob"));
    run(0, "simplify in.step -o loose.step --tolerance 0.1");
    g_autoptr(json_t) report =
        report_of("simplify in.step -o tight.step --tolerance 0.1 --gap 0.001mm --angle 0.05");
    g_auto(Judgement) loose = judge(scratch_path("loose.step"));
    g_auto(Judgement) tight = judge(scratch_path("tight.step"));
    assert_same_solids(&before, &tight);
    double angle = 0;
    double given = 0;
    judge_opened(&before, &before, 1, &given);
    g_assert_cmpint(judge_opened(&before, &tight, given + 0.05, &angle), ==, 0);
    g_assert_cmpfloat(tight.gap, <=, fmax(0.001, before.gap));
    g_assert_cmpfloat(body_figure(report, 0, "gap"), <=, 0.001);
    g_assert_cmpfloat(loose.gap, >, 0.001);
    g_assert_cmpint(loose.points, <, tight.points);

    g_autofree char *step =
        g_strdup(run(0, "apply in.step -o typed.step 'simplify 0.1 gap 0.001mm angle 0.05'"));
    g_assert_cmpint(bytes_of("typed.step"), ==, bytes_of("tight.step"));
    g_assert_true(g_str_has_prefix(step, "body "));
    assert_contains(step, "Bytes: ");
    assert_contains(step, "other analytic shapes: ");
    assert_contains(run(2, "simplify in.step -o a.step --tolerance 1 --gap 0"),
                    "--gap with a positive number");
    assert_contains(run(1, "apply in.step -o a.step 'simplify 1 angle'"),
                    "[gap G] [angle DEGREES]");
}

// An unfinished edit keeps its lighter edges through a file, and Revert brings back the others.
static void test_history(void) {
    g_autoptr(KwModel) given = load_model(sample("assembly"));
    g_autoptr(KwModel) light = kw_model_simplify(given, TOLERANCE, NULL, NULL, NULL, NULL);
    g_autoptr(KwModel) stored = through_file(light, "a.kw");
    save_warnings(light, "direct.step");
    save_warnings(stored, "stored.step");
    g_autofree char *direct = file_text(scratch_path("direct.step"));
    g_autofree char *indirect = file_text(scratch_path("stored.step"));
    g_assert_cmpstr(direct, ==, indirect);

    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(stored); i++)
        g_array_append_vals(ids, &kw_model_object(stored, i)->id, 1);
    g_autoptr(KwModel) reverted = try_change(stored, kw_change_revert(ids), NULL);
    save_warnings(given, "given.step");
    save_warnings(reverted, "reverted.step");
    g_assert_cmpint(bytes_of("reverted.step"), ==, bytes_of("given.step"));
    g_assert_cmpint(bytes_of("direct.step"), <, bytes_of("given.step") / 2);
}

static int count_in(const char *name, const char *entity) {
    g_autofree char *text = file_text(scratch_path(name));
    g_auto(GStrv) parts = g_strsplit(text, entity, -1);
    return (int)g_strv_length(parts) - 1;
}

static void test_choosing(void) {
    static const struct {
        const char *name;
        size_t bodies;
    } CHOICES[] = {{"'Stift ø2'", 4}, {"fasteners", 4}, {"left", 3}, {"bracket", 6}, {"pin:2", 2}};
    g_auto(Judgement) before = judge(sample("assembly"));
    for (size_t i = 0; i < G_N_ELEMENTS(CHOICES); i++) {
        g_autofree char *command =
            g_strconcat("convert in.step part.step --object ", CHOICES[i].name, NULL);
        g_autoptr(json_t) report = report_of(command);
        g_assert_cmpuint(json_array_size(json_object_get(report, "bodies")), ==, CHOICES[i].bodies);
    }
    g_auto(Judgement) pins = judge(scratch_path("part.step"));
    g_assert_cmpint(pins.valid_solids, ==, 2);

    // A part is written once, until one instance is changed alone.
    run(0, "simplify in.step -o both.step --tolerance 0.02");
    run(0, "simplify in.step -o one.step --tolerance 0.02 --object right");
    g_assert_cmpint(count_in("both.step", "MANIFOLD_SOLID_BREP"), ==, 2);
    g_assert_cmpint(count_in("one.step", "MANIFOLD_SOLID_BREP"), ==, 3);
    g_auto(Judgement) after = judge(scratch_path("one.step"));
    assert_same_solids(&before, &after);
}

static void test_edits(void) {
    g_auto(Judgement) before = judge(sample("primitives"));
    run(0, "apply in.step -o exact.step 'elevate all' --object 0");
    g_auto(Judgement) exact = judge(scratch_path("exact.step"));
    g_assert_cmpint(exact.valid_solids, ==, before.solids);
    g_assert_cmpint(exact.analytic_faces, ==, before.analytic_faces - 1);
    g_assert_cmpint(exact.analytic_edges, ==, before.analytic_edges);

    g_autoptr(KwModel) whole = load_model(sample("blob"));
    g_autoptr(KwModel) open = kw_model_copy(whole);
    kw_model_remove(open, kw_model_object(open, 0)->id);
    assert_contains(save_warnings(open, "open.step"),
                    "lacks faces, and is written as an open shell");
    g_auto(Judgement) shell = judge(scratch_path("open.step"));
    g_assert_cmpint(shell.solids, ==, 0);
    g_assert_cmpint(shell.faces, ==, kw_model_count(open));

    g_autoptr(KwModel) coarse =
        kw_model_apply(whole, (const char *[]){"rebuild all 1 1", NULL}, NULL, NULL, NULL, NULL);
    assert_contains(save_warnings(coarse, "coarse.step"), "CAD systems may refuse so wide a gap");
}

static void test_unread(void) {
    g_autofree char *whole = file_text(sample("blob"));
    g_autoptr(GString) text = g_string_new(whole);
    g_string_replace(text, "DATA;", "DATA;\n#90000 = DATUM('','',#4,.F.,'A');", 1);
    g_assert_cmpstr(load_warnings(scratch_file("a.step", text->str)), ==, "");
    g_autoptr(KwModel) given = load_model(scratch_path("a.step"));
    g_autoptr(KwModel) stored = through_file(given, "a.kw");
    assert_contains(save_warnings(stored, "b.step"), "not kept: dimensions and tolerances");
}

static void test_sewn_box(void) {
    g_assert_true(use_converter());
    g_autoptr(KwModel) box = load_model(data_path("faults/box-of-six.kw"));
    save_warnings(box, "box.step");
    g_auto(Judgement) solid = judge(scratch_path("box.step"));
    g_assert_cmpint(solid.valid_solids, ==, 1);
    g_assert_cmpint(solid.edges, ==, 12);
    g_assert_cmpfloat_with_epsilon(solid.volume, 1, 1e-9);
}

// The faces of a solid without their joins, as IGES has them, give the solid again.
static void test_sewn_again(gconstpointer kind) {
    g_auto(Judgement) before = judge(sample(kind));
    run(0, "convert in.step loose.g2");
    g_autoptr(json_t) report = report_of("simplify loose.g2 -o out.step --tolerance 0.02");
    g_auto(Judgement) after = judge(scratch_path("out.step"));
    g_assert_cmpint(after.valid_solids, ==, before.solids);
    g_assert_cmpint(after.faces, ==, before.faces);
    g_assert_cmpfloat_with_epsilon(after.volume / before.volume, 1, 1e-3);
    g_assert_cmpfloat(body_figure(report, 0, "gap"), <=, TOLERANCE / 4);
}

static void test_other_programs(void) {
    sample("assembly");
    run(0, "simplify in.step -o out.step --tolerance 0.02");
    const char *meshed = read_with_program((const char *[]){"gmsh", "-3", "-clmax", "8", "-o",
                                                            scratch_path("out.msh"),
                                                            scratch_path("out.step"), NULL});
    if (!meshed)
        return;
    assert_contains(meshed, "3D Meshing 6 volumes");
    g_assert_null(strstr(meshed, "Error"));
    g_assert_null(strstr(meshed, "No elements"));

    g_setenv("KNOTWORK_SOLIDS", scratch_path("out.step"), true);
    g_setenv("HOME", scratch_folder(), true);
    const char *cut = read_with_program((const char *[]){
        "freecadcmd", g_test_get_filename(G_TEST_DIST, "body", "cut-solids.py", NULL), NULL});
    if (cut)
        assert_contains(cut, "cut 6 of 6 solids");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/solids/convert/primitives", "primitives", test_convert);
    g_test_add_data_func("/solids/convert/assembly", "assembly", test_convert);
    g_test_add_data_func("/solids/simplify/blob", "blob", test_simplify);
    g_test_add_data_func("/solids/simplify/assembly", "assembly", test_simplify);
    g_test_add_func("/solids/gap-and-angle", test_gap_and_angle);
    g_test_add_func("/solids/history", test_history);
    g_test_add_func("/solids/choosing", test_choosing);
    g_test_add_func("/solids/edits", test_edits);
    g_test_add_func("/solids/unread", test_unread);
    g_test_add_func("/solids/sewn/box", test_sewn_box);
    g_test_add_data_func("/solids/sewn/assembly", "assembly", test_sewn_again);
    g_test_add_func("/solids/other-programs", test_other_programs);
    return g_test_run();
}
