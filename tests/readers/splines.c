// Our spline files in the programs that they are for, and theirs in ours.
#include "core/base/vector.h"
#include "core/formats/text/scanner.h"
#include "tests/formats/blocks.h"
#include "tests/readers/reader.h"
#include "tests/support/random.h"
#include "tests/support/support.h"

enum {
    SAMPLES = 7, // that the scripts print for each object
    EACH_KIND = 4,
};

static KwModel *sample_model(int directions) {
    static const Features KINDS[] = {0, WITH_WEIGHTS, WITH_PERIODIC, WITH_UNCLAMPED,
                                     WITH_WEIGHTS | WITH_PERIODIC | WITH_UNCLAMPED | WITH_REPEATS};
    KwModel *model = kw_model_new("mm");
    if (directions < 3) {
        g_autoptr(KwSpline) periodic =
            load_spline(directions == 1 ? "faults/periodic-loop.kw" : "faults/periodic-tube.kw", 0);
        kw_model_add(model, "periodic", periodic);
    }
    g_autoptr(GRand) rand = g_rand_new_with_seed(directions);
    for (size_t i = 0; i < EACH_KIND * G_N_ELEMENTS(KINDS); i++) {
        g_autoptr(KwSpline) spline =
            random_spline(rand, directions, 6 - directions, KINDS[i / EACH_KIND]);
        kw_model_add(model, "random", spline);
    }
    return model;
}

static const char *saved(const KwModel *model, const char *name) {
    g_autoptr(GError) error = NULL;
    kw_model_save(model, scratch_path(name), NULL, &error);
    g_assert_no_error(error);
    return scratch_path(name);
}

// `output` has the number of an object, parameters and a point on each line.
static void assert_same_points(const KwModel *model, int directions, const char *output) {
    KwScanner scanner = kw_scanner_of(output);
    for (int i = 0; i < SAMPLES * kw_model_count(model); i++) {
        double line[1 + KW_MAX_DIRECTIONS + 3];
        g_assert_true(kw_scanner_fill(&scanner, "", line, 1 + directions + 3, NULL));
        g_assert_cmpint((int)line[0], ==, i / SAMPLES);
        double ours[3] = {0};
        kw_spline_evaluate(kw_model_spline(model, i / SAMPLES), line + 1, ours);
        g_assert_cmpfloat(kw_distance(ours, line + 1 + directions), <, 1e-11);
    }
    g_assert_true(kw_scanner_at_end(&scanner));
}

static void test_ezdxf_reads(void) {
    g_autoptr(KwModel) model = sample_model(1);
    const char *output = read_with_python("ezdxf", "readers/read-dxf.py",
                                          (const char *[]){saved(model, "a.dxf"), NULL});
    if (output)
        assert_same_points(model, 1, output);
}

static void test_octave_reads(gconstpointer data) {
    const int directions = GPOINTER_TO_INT(data);
    g_autoptr(KwModel) model = sample_model(directions);
    const char *output = read_with_octave("nurbs", "readers/read-geopdes.m",
                                          (const char *[]){saved(model, "a.txt"), NULL});
    if (output)
        assert_same_points(model, directions, output);
}

static void test_octave_joins(gconstpointer data) {
    const int directions = GPOINTER_TO_INT(data);
    g_autoptr(GRand) rand = g_rand_new_with_seed(directions);
    g_autoptr(KwModel) model = random_blocks(rand, directions, directions == 3 ? 3 : 4);
    const char *path = saved(model, "a.txt");
    const char *theirs = read_with_octave("nurbs", "readers/find-interfaces.m",
                                          (const char *[]){path, scratch_path("b.txt"), NULL});
    g_autofree char *ours = file_text(path);
    if (theirs)
        g_assert_cmpstr(strstr(ours, "INTERFACE 1\n"), ==, theirs);
    for (int way = 0; directions == 3 && way < 8; way++) {
        g_autofree char *flags = g_strdup_printf("\n%d %d %d\nINTERFACE", way & 1 ? -1 : 1,
                                                 way & 2 ? -1 : 1, way & 4 ? -1 : 1);
        assert_contains(ours, flags);
    }
}

static void test_ezdxf_writes(void) {
    static const char *const CASES[][4] = {
        {"R2000", "cp932", "asc", "図面表 ř"},
        {"R2004", "cp1251", "bin", "Крыло ř"},
        {"R2007", "cp1252", "asc", "Křídlo 図"},
        {"R2018", "cp932", "bin", "Křídlo 図"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const char *const *given = CASES[i];
        const char *path = scratch_path("a.dxf");
        if (!read_with_python("ezdxf", "readers/write-dxf.py",
                              (const char *[]){path, given[0], given[1], given[2], given[3], NULL}))
            return;
        g_autoptr(KwModel) model = load_model(path);
        g_assert_cmpint(kw_model_count(model), ==, 1);
        g_assert_cmpstr(kw_model_name(model, 0), ==, given[3]);
        g_assert_cmpstr(kw_model_units(model), ==, "m");
        g_assert_cmpmem(kw_model_spline(model, 0)->points + 9, 24, ((double[]){4, 0.1, -1}), 24);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/splines/ezdxf-reads", test_ezdxf_reads);
    g_test_add_func("/splines/ezdxf-writes", test_ezdxf_writes);
    g_test_add_data_func("/splines/octave-reads-curves", GINT_TO_POINTER(1), test_octave_reads);
    g_test_add_data_func("/splines/octave-reads-surfaces", GINT_TO_POINTER(2), test_octave_reads);
    g_test_add_data_func("/splines/octave-reads-volumes", GINT_TO_POINTER(3), test_octave_reads);
    g_test_add_data_func("/splines/octave-joins-curves", GINT_TO_POINTER(1), test_octave_joins);
    g_test_add_data_func("/splines/octave-joins-surfaces", GINT_TO_POINTER(2), test_octave_joins);
    g_test_add_data_func("/splines/octave-joins-volumes", GINT_TO_POINTER(3), test_octave_joins);
    return g_test_run();
}
