#include "tests/support/support.h"

#include "core/base/number.h"
#include "core/edit/steps/text.h"
#include "core/spline/field.h"

#include <glib/gstdio.h>
#include <string.h>

const char *data_path(const char *name) {
    return g_test_get_filename(G_TEST_DIST, "data", name, NULL);
}

// GLib's own G_TEST_OPTION_ISOLATE_DIRS leaks, which LeakSanitizer would report.
static char *scratch;

// For `./run fuzz`: copies a scratch file to the folder for its extension under KNOTWORK_SEEDS.
static void keep_as_seed(const char *path) {
    const char *seeds = g_getenv("KNOTWORK_SEEDS");
    const char *dot = strrchr(strrchr(path, '/'), '.');
    g_autofree char *bytes = NULL;
    gsize length = 0;
    if (!seeds || !dot || !g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
        !g_file_get_contents(path, &bytes, &length, NULL))
        return;
    g_autofree char *extension = g_ascii_strdown(dot + 1, -1);
    g_autofree char *folder = g_build_filename(seeds, extension, NULL);
    g_autofree char *name = g_compute_checksum_for_data(G_CHECKSUM_SHA1, (guchar *)bytes, length);
    g_autofree char *seed = g_build_filename(folder, name, NULL);
    g_mkdir_with_parents(folder, 0777);
    g_assert_true(g_file_set_contents_full(seed, bytes, (gssize)length, G_FILE_SET_CONTENTS_NONE,
                                           0666, NULL));
}

static void remove_tree(const char *path) {
    keep_as_seed(path);
    g_autoptr(GDir) folder = g_remove(path) != 0 ? g_dir_open(path, 0, NULL) : NULL;
    if (!folder)
        return;
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    g_rmdir(path);
}

static void remove_scratch(gpointer data G_GNUC_UNUSED) {
    remove_tree(scratch);
    g_clear_pointer(&scratch, g_free);
}

const char *scratch_folder(void) {
    if (!scratch) {
        scratch = g_dir_make_tmp("knotwork-test-XXXXXX", NULL);
        g_assert_nonnull(scratch);
        g_test_queue_destroy(remove_scratch, NULL);
    }
    return scratch;
}

const char *scratch_path(const char *name) {
    char *path = g_build_filename(scratch_folder(), name, NULL);
    g_test_queue_free(path);
    return path;
}

const char *scratch_file(const char *name, const char *text) {
    const char *path = scratch_path(name);
    g_assert_true(
        g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
    keep_as_seed(path);
    return path;
}

char *file_text(const char *path) {
    char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

KwModel *load_model(const char *path) {
    g_autoptr(GError) error = NULL;
    KwModel *model = kw_model_load(path, NULL, &error);
    g_assert_no_error(error);
    return model;
}

KwSpline *load_spline(const char *name, int index) {
    g_autoptr(KwModel) model = load_model(data_path(name));
    return kw_spline_ref(kw_model_spline(model, index));
}

int parse_numbers(const char *text, double *values, int capacity) {
    g_auto(GStrv) words = g_regex_split_simple(" +", text, 0, 0);
    const int count = (int)g_strv_length(words);
    g_assert_cmpint(count, <=, capacity);
    for (int i = 0; i < count; i++)
        g_assert_true(kw_number_parse(words[i], &values[i]));
    return count;
}

KwKnots *knots_of(int degree, const char *text, bool periodic) {
    double values[64];
    const int length = parse_numbers(text, values, G_N_ELEMENTS(values));
    g_autoptr(GError) error = NULL;
    KwKnots *knots = kw_knots_new(degree, values, length, periodic, &error);
    g_assert_no_error(error);
    return knots;
}

KwSpace *try_steps(const KwSpace *space, const char *steps, GError **error) {
    g_auto(GStrv) list = g_strsplit(steps, ";", -1);
    return kw_space_apply_steps(space, (const char *const *)list, error);
}

KwStep step_of(const char *text) {
    KwStep step;
    g_assert_true(kw_step_parse(text, kw_typed_in(NULL), &step, NULL));
    return step;
}

char *steps_text(KwSteps steps) {
    GString *all = g_string_new(NULL);
    for (int i = 0; i < steps.count; i++) {
        g_autofree char *text = kw_step_to_text(&steps.at[i]);
        g_string_append_printf(all, i ? "; %s" : "%s", text);
    }
    return g_string_free(all, false);
}

void assert_history(const KwObject *object, const char *expected) {
    g_autofree char *actual = steps_text(object->steps);
    g_assert_cmpstr(actual, ==, expected);
}

KwModel *try_change(const KwModel *model, KwChange *change, GError **error) {
    KwModel *next = kw_change_apply(change, model, NULL, error);
    kw_change_free(change);
    return next;
}

KwModel *try_typed(const KwModel *model, GArray *ids, const char *text, GError **error) {
    KwStep step;
    return kw_step_parse(text, kw_typed_in(kw_model_units(model)), &step, error)
               ? try_change(model, kw_change_step(ids, &step), error)
               : NULL;
}

KwChange *step_change(GArray *ids, const char *text) {
    const KwStep step = step_of(text);
    return kw_change_step(ids, &step);
}

KwSpline *project(const KwSpline *spline, const KwSpace *space, KwMethod method,
                  KwBoundary boundary) {
    g_autoptr(GError) error = NULL;
    KwSpline *result =
        kw_spline_project(spline, space, &(KwProjectOptions){method, boundary}, NULL, NULL, &error);
    g_assert_no_error(error);
    return result;
}

KwSpline *apply(const KwSpline *spline, const char *steps, KwMethod method, KwBoundary boundary) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwSpace) space = try_steps(spline->space, steps, &error);
    g_assert_no_error(error);
    return project(spline, space, method, boundary);
}

KwDeviation measure(const KwSpline *a, const KwSpline *b) {
    g_autoptr(GError) error = NULL;
    KwDeviation deviation = {0};
    kw_spline_measure(a, b, &deviation, NULL, &error);
    g_assert_no_error(error);
    return deviation;
}

void assert_identical(const KwSpline *a, const KwSpline *b) {
    g_assert_true(kw_space_equal(a->space, b->space));
    const int bytes = kw_spline_point_count(a) * (int)sizeof(double);
    g_assert_cmpmem(a->points, bytes * a->dimension, b->points, bytes * b->dimension);
    g_assert_cmpmem(a->weights, a->weights ? bytes : 0, b->weights, b->weights ? bytes : 0);
    g_assert_cmpint(kw_spline_field_count(a), ==, kw_spline_field_count(b));
    for (int i = 0; i < kw_spline_field_count(a); i++) {
        const KwField *first = kw_spline_field(a, i);
        const KwField *second = kw_spline_field(b, i);
        g_assert_cmpstr(first->name, ==, second->name);
        g_assert_cmpmem(first->values, bytes * first->width, second->values, bytes * second->width);
    }
}

void assert_contains(const char *text, const char *words) {
    if (!strstr(text, words))
        g_test_fail_printf("expected “%s” in “%s”", words, text);
}

void assert_refused(GError **error, const char *words) {
    assert_contains(*error ? (*error)->message : "(nothing was refused)", words);
    g_clear_error(error);
}
