// The libFuzzer targets. KNOTWORK_FUZZ names one: steps, formula, csv, or a format's extension.
#include "core/edit/fields/formula.h"
#include "core/edit/step.h"
#include "core/edit/steps/text.h"
#include "core/formats/formats.h"
#include "core/formats/kw/kw.h"
#include "core/formats/points/points.h"
#include "core/formats/text/json-packed.h"
#include "core/formats/text/json.h"
#include "core/spline/spline-private.h"

#include <glib/gstdio.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Steps may lawfully make millions of functions, which would leave time for few inputs.
enum {
    MOST_FUNCTIONS = 400,
    MOST_SPANS = 40,
};

// Either a result, or a refusal that the window can show.
static void check_outcome(gconstpointer result, const GError *error) {
    g_assert_true(result ? !error : error && g_utf8_validate(error->message, -1, NULL));
}

static void apply_steps(const KwSpace *start, char *const *steps) {
    g_autoptr(KwSpace) space = kw_space_ref(start);
    for (; *steps && space && kw_space_function_count(space) <= MOST_FUNCTIONS; steps++) {
        KwStep step;
        if (kw_step_parse(*steps, kw_typed_in(NULL), &step, NULL) && step.kind == KW_STEP_REBUILD &&
            step.spans > MOST_SPANS)
            return;
        g_autoptr(KwSpace) before = space;
        g_autoptr(GError) error = NULL;
        space = kw_space_apply_step(before, *steps, &error);
        check_outcome(space, error);
    }
}

// On an open curve, a periodic one, and a surface of both.
static void fuzz_steps(const char *text) {
    static const double OPEN[] = {0, 0, 0, 0, 0.25, 0.5, 0.5, 1, 1, 1, 1};
    static const double LOOP[] = {-2, -1, 0, 1, 2, 3, 4, 5, 6};
    g_autoptr(KwKnots) open = kw_knots_new(3, OPEN, G_N_ELEMENTS(OPEN), false, NULL);
    g_autoptr(KwKnots) loop = kw_knots_new(2, LOOP, G_N_ELEMENTS(LOOP), true, NULL);
    KwKnots *const starts[][2] = {{open}, {loop}, {open, open}, {loop, open}};
    g_auto(GStrv) steps = g_strsplit(text, ";", -1);
    for (size_t i = 0; i < G_N_ELEMENTS(starts); i++) {
        g_autoptr(KwSpace) space = kw_space_new_tensor(starts[i][1] ? 2 : 1, starts[i], NULL);
        apply_steps(space, steps);
    }
}

static void fuzz_formula(const char *text) {
    g_autoptr(GError) error = NULL;
    int position = 0;
    g_autoptr(KwFormula) formula = kw_formula_new(text, &position, &error);
    check_outcome(formula, error);
    g_assert_true(position >= 0 && position <= (int)strlen(text));
}

// Whatever opens must also reopen once it is saved.
static void fuzz_model(const char *path, GPtrArray *warnings) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) model = kw_model_load(path, warnings, &error);
    check_outcome(model, error);
    if (!model)
        return;
    g_autoptr(GString) saved = g_string_new(NULL);
    kw_native_write(model, saved);
    g_autoptr(KwModel) again = kw_native_read(saved->str, &(KwIo){0}, &error);
    g_assert_no_error(error);
    g_assert_cmpint(kw_model_count(again), ==, kw_model_count(model));
}

// Packing lists must not let anything pass that Jansson refuses.
static void fuzz_packing(const char *text) {
    g_autoptr(json_t) packed = kw_json_load_packed(text, 0);
    g_autoptr(json_t) plain = packed ? json_loads(text, JSON_DECODE_INT_AS_REAL, NULL) : NULL;
    g_assert_true(!packed == !plain);
}

static void fuzz_file(const char *extension, const char *bytes, size_t size) {
    g_autofree char *path =
        g_strdup_printf("%s/knotwork-fuzz-%d.%s", g_get_tmp_dir(), (int)getpid(), extension);
    g_assert_true(
        g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    if (g_str_equal(extension, "csv")) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GPtrArray) points = kw_points_load(path, warnings, &error);
        check_outcome(points, error);
    } else {
        fuzz_model(path, warnings);
    }
    for (guint i = 0; i < warnings->len; i++)
        g_assert_true(g_utf8_validate(warnings->pdata[i], -1, NULL));
    g_unlink(path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *target = g_getenv("KNOTWORK_FUZZ");
    g_assert_nonnull(target);
    g_autofree char *text = g_strndup((const char *)data, size);
    if (g_str_equal(target, "json"))
        fuzz_packing(text);
    if (g_str_equal(target, "steps"))
        fuzz_steps(text);
    else if (g_str_equal(target, "formula"))
        fuzz_formula(text);
    else
        fuzz_file(target, (const char *)data, size);
    return 0;
}
