// Other people's files, which are not part of the project.
#include "tests/formats/samples.h"

// With the words of the refusal; docs/formats.md gives the reasons.
static const char *const REFUSED[][2] = {
    {"thbs_face_3levels.xml", "THBSpline2"},
};

static const struct {
    const char *name, *units;
    int objects, trimmed;
} KNOWN[] = {
    {"c172.igs", "in", 6, 0},         {"hammer.iges", "mm", 45, 45},
    {"kcs.iges", "m", 55, 0},         {"777-200LR.stp", "ft", 113, 0},
    {"dm1-id-214.stp", "in", 48, 21}, {"rounded-cube.step", "mm", 7, 2},
    {"hammer.json", NULL, 34, 29},    {"winglet_from_step.g2", NULL, 19, 16},
    {"entities.dxf", NULL, 6, 0},
};

// NULL where the test has to be skipped.
static const char *corpus_path(const char *name) {
    const char *path = g_test_get_filename(G_TEST_DIST, "../../shared/corpus", name, NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        g_test_skip("there is no ../shared/corpus");
    else if (!use_converter() && (g_str_has_prefix(name, "iges") || g_str_has_prefix(name, "step")))
        g_test_skip("this build has no converter");
    return g_test_failed() ? NULL : path;
}

static void check_file(const char *path, const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(REFUSED); i++) {
        if (g_str_equal(name, REFUSED[i][0])) {
            assert_load_refused(path, REFUSED[i][1]);
            return;
        }
    }
    g_autoptr(KwModel) model = load_model(path);
    int trimmed = 0;
    for (int i = 0; i < kw_model_count(model); i++)
        trimmed += kw_model_object(model, i)->trims != NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(KNOWN); i++) {
        if (g_str_equal(name, KNOWN[i].name)) {
            g_assert_cmpstr(kw_model_units(model), ==, KNOWN[i].units);
            g_assert_cmpint(kw_model_count(model), ==, KNOWN[i].objects);
            g_assert_cmpint(trimmed, ==, KNOWN[i].trimmed);
        }
    }
}

static void test_folder(gconstpointer name) {
    const char *path = corpus_path(name);
    if (!path)
        return;
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    g_assert_nonnull(folder);
    int files = 0;
    for (const char *file = NULL; (file = g_dir_read_name(folder)); files++) {
        g_autofree char *child = g_build_filename(path, file, NULL);
        check_file(child, file);
    }
    g_assert_cmpint(files, >, 0);
}

static void test_coarse_hull(void) {
    const char *path = corpus_path("iges/kcs.iges");
    if (!path)
        return;
    g_autoptr(KwModel) hull = load_model(path);
    g_autoptr(KwModel) coarse = kw_model_copy(hull);
    int before = 0;
    int after = 0;
    for (int i = 0; i < kw_model_count(hull); i++) {
        const KwObject *face = kw_model_object(hull, i);
        g_autoptr(GError) error = NULL;
        g_autoptr(KwObject) edited =
            kw_object_with_script(face, "merge all", &face->options, &error);
        g_assert_no_error(error);
        kw_model_put(coarse, edited);
        before += kw_spline_point_count(face->result);
        after += kw_spline_point_count(edited->result);
    }
    g_assert_cmpint(before, ==, 5280);
    g_assert_cmpint(after, <, before / 2);
    g_autoptr(KwModel) again = through_file(coarse, "hull.step");
    g_assert_cmpint(kw_model_count(again), ==, kw_model_count(hull));
    for (int i = 0; i < kw_model_count(hull); i++) {
        const KwDeviation found = measure(kw_model_spline(hull, i), kw_model_spline(again, i));
        const KwObject *edited = kw_model_object(coarse, i);
        g_assert_true(found.exact || found.max <= edited->deviation.bound);
        g_assert_cmpint(kw_spline_point_count(kw_model_spline(again, i)), ==,
                        kw_spline_point_count(edited->result));
        g_assert_true(measure(edited->result, kw_model_spline(again, i)).exact);
    }
}

int main(int argc, char **argv) {
    static const char *const folders[] = {"dxf",        "g2",   "geomdl", "geopdes", "gismo", "iga",
                                          "iga-binary", "iges", "obj",    "step",    "tsm"};
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++) {
        g_autofree char *path = g_strconcat("/corpus/", folders[i], NULL);
        g_test_add_data_func(path, folders[i], test_folder);
    }
    g_test_add_func("/corpus/coarse-hull", test_coarse_hull);
    return g_test_run();
}
