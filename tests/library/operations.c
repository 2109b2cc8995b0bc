// What the library promises beyond the command line, whose tests cover the rest.
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static const char *const SUBDIVIDE[] = {"subdivide u", NULL};

// As a .kw file. The caller frees it.
static char *text_of(const KwModel *model) {
    g_assert_true(kw_model_save(model, scratch_path("model.kw"), NULL, NULL));
    return file_text(scratch_path("model.kw"));
}

static void assert_same_file(const KwModel *a, const KwModel *b) {
    g_autofree char *first = text_of(a);
    g_autofree char *second = text_of(b);
    g_assert_cmpstr(first, ==, second);
}

static guint loop_count(const KwModel *model, int index) {
    g_autoptr(GPtrArray) loops = kw_model_trims(model, index);
    return loops->len;
}

static void test_copies_are_whole(void) {
    static const char *const FILES[] = {"version-1.kw", "version-1-edits.kw", "version-1-spaces.kw",
                                        "faults/trimmed-seam.kw", "faults/hole-then-island.obj"};
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autoptr(KwModel) loaded = load_model(data_path(FILES[i]));
        g_autoptr(KwModel) copy = kw_model_new(kw_model_units(loaded));
        for (int k = 0; k < kw_model_count(loaded); k++)
            kw_model_add_from(copy, loaded, k);
        assert_same_file(loaded, copy);
        kw_model_add_from(copy, copy, 0);
        g_assert_cmpint(kw_model_count(copy), ==, kw_model_count(loaded) + 1);
    }
}

static void test_trims(void) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) model = load_model(data_path("faults/hole-then-island.obj"));
    g_autoptr(GPtrArray) loops = kw_model_trims(model, 0);
    g_assert_cmpuint(loops->len, >, 1);

    g_autoptr(KwModel) built = kw_model_select(model, NULL, NULL, NULL);
    g_assert_true(kw_model_set_trims(built, 0, NULL, NULL));
    g_assert_cmpuint(loop_count(built, 0), ==, 0);
    g_assert_true(kw_model_set_trims(built, 0, loops, NULL));
    assert_same_file(model, built);

    g_autoptr(KwModel) fine = kw_model_apply(model, SUBDIVIDE, NULL, NULL, NULL, NULL);
    g_autoptr(KwModel) moved = kw_model_offset(fine, 0.1, 0, NULL, NULL, NULL, NULL);
    g_assert_true(kw_model_set_spline(built, 0, kw_model_spline(moved, 0), NULL));
    g_assert_cmpuint(loop_count(built, 0), ==, loops->len);
    assert_same_file(moved, built);

    g_autoptr(KwSpline) curve = load_spline("quintic.kw", 0);
    g_assert_false(kw_model_set_spline(built, 0, curve, NULL));
    kw_model_add(built, "curve", curve);
    g_assert_false(kw_model_set_trims(built, kw_model_count(built) - 1, loops, &error));
    assert_refused(&error, "only a surface");
    g_ptr_array_add(loops->pdata[0], kw_spline_ref(kw_model_spline(model, 0)));
    g_assert_false(kw_model_set_trims(built, 0, loops, &error));
    assert_refused(&error, "no curve with 2 coordinates");
}

static void test_history(void) {
    static const char *const STEPS[] = {
        "\"steps\": [\"simplify 0.5\", \"insert u 0.25\", \"subdivide u\"]",
        "\"steps\": [\"subdivide u\"]", NULL};
    g_autoptr(KwModel) model = load_model(data_path("version-1-edits.kw"));
    g_autofree char *before = text_of(model);
    g_autoptr(KwOptions) options = kw_options_new();
    kw_options_choose(options, "simplified");
    for (KwHistory history = 0; history <= KW_HISTORY_NONE; history++) {
        kw_options_set_history(options, history);
        g_autoptr(KwModel) edited = kw_model_apply(model, SUBDIVIDE, options, NULL, NULL, NULL);
        g_autofree char *text = text_of(edited);
        g_assert_cmpint(kw_spline_point_count(kw_model_spline(edited, 1)), ==, 5);
        assert_contains(text, "insert u 1 from 0 to 1");
        if (STEPS[history])
            assert_contains(text, STEPS[history]);
        else
            g_assert_null(strstr(text, "subdivide"));
    }
    g_autofree char *after = text_of(model);
    g_assert_cmpstr(before, ==, after);
}

static void test_fields(void) {
    g_autoptr(KwSpline) plain = load_spline("quintic.kw", 0);
    const int count = kw_spline_point_count(plain);
    g_autofree double *values = g_new0(double, (size_t)4 * count);
    values[5] = 7;
    g_autoptr(KwSpline) first = kw_spline_with_field_values(plain, "a", 1, values, NULL);
    g_autoptr(KwSpline) second = kw_spline_with_field_values(first, "a", 4, values, NULL);
    g_assert_cmpint(kw_spline_field_count(plain), ==, 0);
    g_assert_cmpint(kw_spline_field_count(second), ==, 1);
    g_assert_cmpstr(kw_spline_field_name(second, 0), ==, "a");
    int width = 0;
    const double *stored = kw_spline_field_values(second, 0, &width);
    g_assert_cmpint(width, ==, 4);
    for (int i = 0; i < 4 * count; i++)
        g_assert_cmpfloat(stored[i], ==, values[i]);
    values[0] = NAN;
    g_assert_null(kw_spline_with_field_values(plain, "a", 1, values, NULL));
}

static void test_tmesh(void) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwSpline) spline = load_spline("tspline-2x3.kw", 0);
    const KwSpace *space = kw_spline_space(spline);
    g_autoptr(GArray) lines = kw_space_tmesh_lines(space);
    g_autoptr(GArray) anchors = kw_space_tmesh_anchors(space);
    KwIndexLine *line = &g_array_index(lines, KwIndexLine, 0);
    KwAnchor *anchor = &g_array_index(anchors, KwAnchor, 0);
    const int count = (int)lines->len;
    g_autoptr(KwSpace) built =
        kw_space_new_tmesh(space->knots, line, count, anchor, (int)anchors->len, NULL);
    g_assert_true(kw_space_equal(space, built));

    anchor->from[0] = -1;
    g_assert_null(kw_space_new_tmesh(space->knots, line, count, anchor, (int)anchors->len, &error));
    assert_refused(&error, "anchor");
    line->index = -1;
    g_assert_null(kw_space_new_tmesh(space->knots, line, count, NULL, 0, &error));
    assert_refused(&error, "leaves the index space");

    g_autoptr(KwSpline) tensor = load_spline("two-patches.kw", 0);
    g_assert_null(kw_space_tmesh_lines(kw_spline_space(tensor)));
    g_assert_null(kw_space_tmesh_anchors(kw_spline_space(tensor)));
}

static void test_reports(void) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) model = load_model(data_path("version-1-edits.kw"));
    g_autoptr(KwReport) report = kw_report_new();
    g_autoptr(KwModel) lifted = kw_model_lift_normals(model, NULL, report, NULL, NULL);
    g_assert_cmpint(kw_report_count(report), ==, 2);
    g_assert_cmpfloat(kw_report_figure(report, 0, KW_FIGURE_SOURCE), ==, 1);
    g_assert_cmpfloat(kw_report_figure(report, 0, KW_FIGURE_BOUND), >=,
                      kw_report_figure(report, 0, KW_FIGURE_MAX));
    g_assert_true(isnan(kw_report_figure(report, 0, KW_FIGURE_POLYGON)));
    assert_contains(kw_report_warnings(report)[0], "for lack of normals");
    g_autoptr(KwModel) unreported = kw_model_lift_normals(model, NULL, NULL, NULL, NULL);
    assert_same_file(lifted, unreported);

    g_assert_true(kw_model_compare(model, lifted, NULL, report, NULL, NULL));
    g_assert_cmpint(kw_report_count(report), ==, 3);
    g_assert_cmpfloat(kw_report_figure(report, KW_REPORT_WHOLE, KW_FIGURE_MAX), <, 1e-12);
    g_assert_null(kw_report_warnings(report)[0]);

    g_assert_null(kw_model_fit(model, 0.1, NULL, report, NULL, &error));
    assert_refused(&error, "object 0 (block): only a polygon");
    g_assert_cmpint(kw_report_count(report), ==, 0);
}

static void test_bad_lengths(void) {
    static const double WRONG[] = {-1, NAN, INFINITY, 0};
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    g_autoptr(KwModel) points = kw_model_load_points(data_path("faults/bend.csv"), NULL, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(WRONG); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(kw_model_simplify(model, WRONG[i], NULL, NULL, NULL, &error));
        assert_refused(&error, "positive");
        g_assert_null(kw_model_fit(points, WRONG[i], NULL, NULL, NULL, &error));
        assert_refused(&error, "positive");
        g_assert_null(kw_model_thicken(model, WRONG[i], 0, NULL, NULL, NULL, &error));
        assert_refused(&error, "must be");
    }
    g_assert_null(kw_model_offset(model, NAN, 0, NULL, NULL, NULL, NULL));
    g_assert_null(kw_model_offset(model, 1, -1, NULL, NULL, NULL, NULL));
}

static void assert_cancelled(bool succeeded, GError **error) {
    g_assert_false(succeeded);
    g_assert_error(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_clear_error(error);
}

static void test_cancelling(void) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    g_autoptr(KwReport) report = kw_report_new();
    g_autoptr(GCancellable) stop = g_cancellable_new();
    g_cancellable_cancel(stop);
    assert_cancelled(kw_model_apply(model, SUBDIVIDE, NULL, report, stop, &error), &error);
    assert_cancelled(kw_model_simplify(model, 0.1, NULL, report, stop, &error), &error);
    assert_cancelled(kw_model_compare(model, model, NULL, report, stop, &error), &error);
    assert_cancelled(kw_model_thicken(model, 0.1, 0, NULL, report, stop, &error), &error);
    assert_cancelled(kw_study("sine", report, stop, &error), &error);
    assert_cancelled(kw_study("cone", report, stop, &error), &error);
    assert_cancelled(kw_model_export(model, scratch_path("a.stl"), NULL, NULL, NULL, stop, &error),
                     &error);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/operations/copies-are-whole", test_copies_are_whole);
    g_test_add_func("/operations/trims", test_trims);
    g_test_add_func("/operations/history", test_history);
    g_test_add_func("/operations/fields", test_fields);
    g_test_add_func("/operations/tmesh", test_tmesh);
    g_test_add_func("/operations/reports", test_reports);
    g_test_add_func("/operations/bad-lengths", test_bad_lengths);
    g_test_add_func("/operations/cancelling", test_cancelling);
    return g_test_run();
}
