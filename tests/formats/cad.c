// IGES and STEP through the real converter, and its failures through scripts that stand in for it.
#include "core/formats/formats-internal.h"
#include "core/spline/primitives.h"
#include "tests/formats/samples.h"
#include "tests/support/reference.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <sys/stat.h>

static const char EMPTY_STEP[] = "ISO-10303-21;\nEND-ISO-10303-21;\n";

static bool skip_without_converter(void) {
    if (!use_converter())
        g_test_skip("this build has no converter");
    return g_test_failed();
}

static void test_round_trip(gconstpointer name) {
    if (skip_without_converter())
        return;
    g_autoptr(KwModel) model = sample_plate();
    for (KwPrimitive kind = KW_PRIMITIVE_CIRCLE; kind < KW_PRIMITIVE_BLOCK; kind++) {
        g_autoptr(KwSpline) spline = kw_primitive_new(kind, (double[]){0.1, 1.0 / 3, 7}, 2);
        kw_model_add(model, kw_primitive_name(kind), spline);
    }
    g_autoptr(KwSpline) speck = kw_primitive_new(KW_PRIMITIVE_PLANE, (double[]){1, 2, 3}, 0);
    kw_model_add(model, "speck\\", speck);
    g_autoptr(KwModel) again = through_file(model, name);
    g_assert_cmpstr(load_warnings(scratch_path(name)), ==, "");
    g_assert_cmpstr(kw_model_units(again), ==, "in");
    g_assert_cmpint(kw_model_count(again), ==, kw_model_count(model));
    g_assert_cmpstr(kw_model_name(again, 0), ==,
                    strstr(name, "igs") ? "Bezier <a> & \"b\" 'c', #1; ?" : AWKWARD_NAME);
    g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(again, 0)), PLATE_AREA, 3e-4);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwSpline *given = kw_model_spline(model, i);
        const KwSpline *read = kw_model_spline(again, i);
        g_assert_true(kw_space_equal(given->space, read->space));
        g_assert_cmpmem(given->points, 24 * kw_spline_point_count(given), read->points,
                        24 * kw_spline_point_count(read));
        assert_same_shape(given, read);
        if (i > 0) {
            g_assert_cmpstr(kw_model_name(again, i), ==, kw_model_name(model, i));
            g_assert_null(kw_model_object(again, i)->trims);
        }
    }
}

static void test_hard_cases(gconstpointer name) {
    static const char *const files[] = {"unclamped.kw", "half-clamped.kw", "periodic.kw",
                                        "degree-15.kw", "close-knots.kw",  "small-weights.kw"};
    if (skip_without_converter())
        return;
    g_autoptr(KwModel) model = kw_model_new("m");
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(KwSpline) spline = load_spline(files[i], 0);
        kw_model_add(model, files[i], spline);
    }
    g_autoptr(KwModel) again = through_file(model, name);
    g_assert_cmpint(kw_model_count(again), ==, kw_model_count(model));
    for (int i = 0; i < kw_model_count(model); i++)
        assert_same_shape(kw_model_spline(model, i), kw_model_spline(again, i));
}

static void test_degree_limit(void) {
    if (skip_without_converter())
        return;
    g_autoptr(KwSpline) line = kw_primitive_new(KW_PRIMITIVE_LINE, (double[]){0, 0, 0}, 1);
    g_autoptr(KwSpline) high = apply(line, "rebuild u 26 1", 0, 0);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "high", high);
    assert_save_refused(model, "a.step", "object 0 (high): its degree is 26");
}

// In centimetres: a shift, a point, a quarter circle with that shift, and a patch with a comma in
// column 65.
static void test_iges_quirks(void) {
    static const struct {
        int type, matrix;
        const char *label, *parameters[2];
    } entities[] = {
        {124, 0, "", {"124,1.,0.,0.,10.,0.,1.,0.,0.,", "0.,0.,1.,0.;"}},
        {116, 0, "", {"116,1.,2.,", "3.;"}},
        {100, 1, "BÖGEN", {"100,0.,0.,0.,2.D0,0.,", "0.,2.;"}},
        {128,
         0,
         "",
         {"128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,      0,",
          "1,0,1,1,5,0,1,0,1;"}},
    };
    if (skip_without_converter())
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, "%60sS      1\r\n%-72sG      1  \r\n\r\n", "",
                           ",,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,10,2HCM,1,1.,,1.D-6,9.;");
    for (int i = 0; i < 4; i++) {
        g_string_append_printf(text, "%8d%8d%32s%8d%8s00000000D%7d\n", entities[i].type, 2 * i + 1,
                               "", entities[i].matrix, "", 2 * i + 1);
        g_string_append_printf(text, "%8d%16s%8d%8d%*s%s%8sD%7d\n", entities[i].type, "", 2, 0,
                               24 - (int)g_utf8_strlen(entities[i].label, -1), "",
                               entities[i].label, "", 2 * i + 2);
    }
    for (int i = 0; i < 8; i++)
        g_string_append_printf(text, "%-66s%6dP%7d\n", entities[i / 2].parameters[i % 2], i | 1,
                               i + 1);
    assert_load_refused(scratch_file("a.IGS", text->str), "the file ends before its T record");
    g_string_append_printf(text, "%-72sT      1\n", "S      1G      1D      8P      8");

    const char *path = scratch_file("a.IGS", text->str);
    g_autoptr(KwModel) model = load_model(path);
    g_assert_cmpstr(kw_model_units(model), ==, "cm");
    g_assert_cmpstr(kw_model_name(model, 0), ==, "BÖGEN");
    assert_point(kw_model_spline(model, 0), G_PI_2, 0, "10 2 0");
    assert_point(kw_model_spline(model, 1), 1, 1, "1 1 5");
    assert_contains(load_warnings(path), "1 × point");
}

static void test_step_syntax(void) {
    if (skip_without_converter())
        return;
    g_autoptr(KwModel) model = sample_plate();
    save_warnings(model, "a.step");
    g_autofree char *whole = file_text(scratch_path("a.step"));
    g_autoptr(GString) text = g_string_new(whole);
    g_assert_cmpuint(g_string_replace(text, "\\X2\\0027\\X0\\", "''", 0), >, 0);
    g_autoptr(KwModel) doubled = load_model(scratch_file("a.step", text->str));
    g_assert_cmpstr(kw_model_name(doubled, 0), ==, AWKWARD_NAME);

    g_string_replace(text, "DATA;\n", "DATA;\n#9000 = CARTESIAN_POINT('',(1.,2.;\n", 1);
    int number = 1;
    for (const char *c = strstr(text->str, "#9000"); c > text->str; c--)
        number += *c == '\n';
    g_autofree char *line = g_strdup_printf("line %d: ", number);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) damaged = kw_model_load(scratch_file("a.step", text->str), warnings, &error);
    g_assert_true(!damaged || warnings->len > 0);
    assert_contains(error ? error->message : warnings->pdata[0], line);
}

static void stand_in(const char *commands) {
    g_autofree char *script = g_strconcat("#!/bin/sh\n", commands, "\n", NULL);
    const char *path = scratch_file("converter", script);
    g_assert_cmpint(g_chmod(path, 0700), ==, 0);
    g_setenv("KNOTWORK_CONVERTER", path, true);
}

static void test_failures(void) {
    const char *path = scratch_file("a.step", EMPTY_STEP);
    g_setenv("KNOTWORK_CONVERTER", scratch_path("missing"), true);
    assert_load_refused(path, "libocct-data-exchange-dev");
    stand_in("ulimit -c 0; kill -SEGV $$");
    assert_load_refused(path, "the CAD converter crashed");
    g_autoptr(KwModel) model = sample_plate();
    assert_save_refused(model, "b.igs", "the CAD converter crashed");
    stand_in("echo no library >&2; exit 127");
    assert_load_refused(path, "status 127. no library");
}

// The script tells its process through a pipe, so cancelling comes while it runs.
static gpointer cancel_once_running(gpointer cancellable) {
    g_autofree char *path = g_build_filename(scratch_folder(), "pipe", NULL);
    char *process = file_text(path);
    g_cancellable_cancel(cancellable);
    return process;
}

static void test_cancel(void) {
    g_assert_cmpint(mkfifo(scratch_path("pipe"), 0600), ==, 0);
    stand_in("echo $$ > \"${0%/*}/pipe\"; exec sleep 600");
    const char *path = scratch_file("a.step", EMPTY_STEP);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GThread *thread = g_thread_new("cancel", cancel_once_running, cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_null(kw_model_read(path, &(KwIo){.cancellable = cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_autofree char *process = g_thread_join(thread);
    g_assert_cmpint(kill((pid_t)g_ascii_strtoll(process, NULL, 10), 0), ==, -1);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/cad/round-trip/iges", "a.igs", test_round_trip);
    g_test_add_data_func("/cad/round-trip/step", "a.step", test_round_trip);
    g_test_add_data_func("/cad/hard-cases/iges", "a.igs", test_hard_cases);
    g_test_add_data_func("/cad/hard-cases/step", "a.step", test_hard_cases);
    g_test_add_func("/cad/degree-limit", test_degree_limit);
    g_test_add_func("/cad/iges-quirks", test_iges_quirks);
    g_test_add_func("/cad/step-syntax", test_step_syntax);
    g_test_add_func("/cad/failures", test_failures);
    g_test_add_func("/cad/cancel", test_cancel);
    return g_test_run();
}
