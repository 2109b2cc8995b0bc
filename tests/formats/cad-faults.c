// IGES and STEP as other programs write them, and models that they cannot hold as they are.
#include "core/base/units.h"
#include "core/formats/cad/step-string.h"
#include "core/formats/raw-spline.h"
#include "core/region/trim-curve.h"
#include "tests/formats/samples.h"

#include <math.h>

static const char BUSH[] = "faults/foreign-name.step";
static const char RIB[] = "faults/comment-line.igs";

// A copy in which the first match of `pattern` is replaced.
static const char *changed(const char *path, const char *pattern, const char *new) {
    g_autofree char *given = file_text(path);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_assert_true(g_regex_match(regex, given, 0, &match));
    int start = 0;
    int end = 0;
    g_match_info_fetch_pos(match, 0, &start, &end);
    g_autofree char *text = g_strdup_printf("%.*s%s%s", start, given, new, given + end);
    return scratch_file("changed", text);
}

static void assert_reads_quietly(const char *path, int count, const char *units) {
    g_autoptr(KwModel) model = load_model(path);
    g_assert_cmpint(kw_model_count(model), ==, count);
    g_assert_cmpstr(kw_model_units(model), ==, units);
    g_assert_cmpstr(load_warnings(path), ==, "");
}

static void test_step_strings(void) {
    static const char *const cases[][2] = {
        {"'K\\X2\\01\n5900ED\\X0\\dlo',", "Křídlo"},
        {"'\\X\\E9t\\S\\i',", "été"},
        {"'\\PB\\K\\S\\x\\S\\mdlo',", "Křídlo"},
        {"'\\X4\\0001D6FC\\X0\\\\X2\\D835DEFCD835\\X0\\',", "𝛼𝛼�"},
        {"'Bob's ''part''',", "Bob's 'part'"},
        {"'C:\\dir\\\\x\\X2\\1\\',", "C:\\dir\\x\\X2\\1\\"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *text = cases[i][0];
        g_autofree char *string = kw_step_string(&text);
        g_assert_cmpstr(string, ==, cases[i][1]);
        g_assert_cmpstr(text, ==, ",");
    }
}

// Its part's name has a byte that no encoding explains.
static const char *plain_bush(void) {
    return changed(data_path(BUSH), "Bush [^']*", "Bush");
}

static void test_step_without_alarm(void) {
    static const char *const cases[][2] = {
        {"DATA;", "DATA; /* it's \x81 */"},
        {"FILE_NAME\\('", "FILE_NAME('5', o'("},
        {"DATA;", "DATA;\n#9000 = COLOUR_RGB('',1.,,;"},
        {"DATA;", "DATA;\n#9000 = SURFACE_STYLE_RENDERING($,#9999);\n"
                  "#9001 = STYLED_ITEM('',(#9000),#15);\n#9002 = CARTESIAN_POINT('',(0.,0.,0.));"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_reads_quietly(changed(plain_bush(), cases[i][0], cases[i][1]), 10, "mm");
    g_autoptr(KwModel) foreign = load_model(data_path(BUSH));
    g_assert_cmpint(kw_model_count(foreign), ==, 10);
    assert_contains(load_warnings(data_path(BUSH)), "may have wrong letters");
}

static void test_step_losses(void) {
    const char *warnings = load_warnings(changed(plain_bush(), "#\\d+ = PLANE[^;]*;", ""));
    assert_contains(warnings, "The file is damaged at entity #17: 1 face may be missing or wrong.");
    assert_contains(warnings, "Not read: 1 × face.");
    g_assert_cmpstr(
        load_warnings(changed(plain_bush(), "DATA;", "DATA;\n#9000 = TESSELLATED_SOLID('',(),$);")),
        ==, "Not read: 1 × mesh.");
    g_assert_cmpstr(load_warnings(changed(plain_bush(), "DATA;",
                                          "DATA;\n#9000 = COLOUR_RGB('',1.,0.,0.);\n"
                                          "#9001 = COLOUR_RGB('',0.,0.,1.);")),
                    ==, "");
}

static void test_iges_comments(void) {
    g_autoptr(KwModel) model = load_model(data_path(RIB));
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(model, 0)), ==, 4);
    assert_point(kw_model_spline(model, 0), 0.5, 0, "20 15 0");
    assert_reads_quietly(data_path(RIB), 1, "mm");
    assert_reads_quietly(changed(data_path(RIB), "this is the", "1,2; 9H\xfc\x81\xc3\xa9"), 1,
                         "mm");
    assert_reads_quietly(changed(data_path(RIB), "1.0;     ", "1.0; a,5H"), 1, "mm");
    assert_reads_quietly(changed(data_path(RIB), "the rib", "the rib, edited"), 1, "mm");
    assert_contains(load_warnings(changed(data_path(RIB), "10.0,20", "1x.0,20")),
                    "damaged at line 7");
    assert_contains(load_warnings(changed(data_path(RIB), "1Ha,1.,2,", "1Ha,.5,2,")),
                    "0.5 times its real size");
}

// Each name takes four columns, as its writer counted them.
static void test_iges_names(void) {
    static const char *const cases[][2] = {
        {"Kří", "Kří"}, {"Křío", "Křío"}, {"日本", "日本"}, {"a;b,", "a;b,"}, {"Fl\xfcg", "Flüg"}};
    g_autoptr(KwSpline) line = kw_curve_of_lines((double[]){0, 1}, 1, 2, NULL);
    g_autoptr(KwModel) model = kw_model_new("mm");
    kw_model_add(model, "NAME", line);
    save_warnings(model, "a.igs");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *path = i == 0 ? changed(scratch_path("a.igs"), "4HNAME; ", "5HKří;")
                                  : changed(scratch_path("a.igs"), "NAME", cases[i][0]);
        g_autoptr(KwModel) again = load_model(path);
        g_assert_cmpstr(kw_model_name(again, 0), ==, cases[i][1]);
        g_assert_cmpint(*load_warnings(path) == '\0', ==, g_str_equal(cases[i][0], cases[i][1]));
    }
}

static void test_units_written(gconstpointer name) {
    static const char *const units[] = {"µm", "nm", "dm", "m", "yd", "mil", "ftUS"};
    g_autoptr(KwModel) given = load_model(data_path("faults/micrometres.kw"));
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        const KwUnit *unit = kw_unit_named(units[i]);
        g_autoptr(KwModel) model = kw_model_new(unit->name);
        kw_model_add(model, "line", kw_model_spline(given, 0));
        const bool converted = strstr(name, "igs") && !unit->iges;
        g_assert_cmpint(strstr(save_warnings(model, name), "converted") != NULL, ==, converted);
        g_autoptr(KwModel) again = load_model(scratch_path(name));
        const KwUnit *read = kw_unit_named(kw_model_units(again));
        g_assert_cmpint(read != unit, ==, converted);
        g_assert_cmpfloat_with_epsilon(kw_model_spline(again, 0)->points[3] *
                                           (read->millimetres / unit->millimetres),
                                       2, 1e-15);
    }
}

static void test_units_read(void) {
    assert_reads_quietly(changed(data_path(RIB), "2,2HMM", "3,2HDM"), 1, "dm");
    g_autoptr(KwModel) plate = sample_plate();
    save_warnings(plate, "a.step");
    const char *factor = "LENGTH_MEASURE_WITH_UNIT\\([^)]*\\)";
    assert_reads_quietly(changed(scratch_path("a.step"), factor,
                                 "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(3.),#9000);\n"
                                 "#9000 = (CONVERSION_BASED_UNIT('FOOT',#9001) LENGTH_UNIT() "
                                 "NAMED_UNIT(*));\n"
                                 "#9001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(304.8)"),
                         1, "yd");
    const char *path =
        changed(scratch_path("a.step"), factor, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(450.)");
    g_autoptr(KwModel) cubits = load_model(path);
    assert_point(kw_model_spline(cubits, 0), 4, 2, "1800 900 0");
    assert_contains(load_warnings(path), "450 mm, and is converted to millimetres");
}

static void test_full_knots(gconstpointer name) {
    g_autoptr(KwModel) model = load_model(data_path("faults/full-knot.dxf"));
    g_autoptr(KwKnots) knots = knots_of(2, "0 0 0 1 1 1 1 2 2 2", false);
    g_autoptr(KwSpace) space = kw_space_new_tensor(1, &knots, NULL);
    g_autoptr(KwSpline) arcs =
        kw_spline_new(space, 2, 7, (double[]){0, 0, 1, 1, 2, 0, 9, 9, 2, 0, 3, 1, 4, 0},
                      (double[]){1, 0.5, 1, 1, 3, 1, 2}, NULL);
    kw_model_add(model, "arcs", arcs);
    g_autoptr(KwModel) again = through_file(model, name);
    g_assert_cmpint(kw_model_count(again), ==, 2);
    g_assert_cmpint(kw_spline_point_count(kw_model_spline(again, 0)), ==, 7);
    for (int i = 0; i < 2 * 9; i++) {
        const double t = (i >> 1) / 4.0;
        double a[3] = {0};
        double b[3] = {0};
        kw_spline_evaluate(kw_model_spline(model, i % 2), &t, a);
        kw_spline_evaluate(kw_model_spline(again, i % 2), &t, b);
        g_assert_cmpfloat(hypot(a[0] - b[0], a[1] - b[1]), <, 1e-13);
    }
}

// The plate with its trims, in four level tiles.
static KwModel *tiled_plate(KwUv cross, double jump) {
    g_autoptr(KwModel) plate = sample_plate();
    const double u[] = {0, 0, cross.u, cross.u, 4, 4};
    const double v[] = {0, 0, cross.v, cross.v, 2, 2};
    double points[16][3];
    for (int i = 0; i < 16; i++) {
        const int tile = i % 4 / 2 * 2 + i / 8;
        memcpy(points[i], (double[]){u[i % 4 + 1], v[i / 4 + 1], jump * tile}, sizeof points[i]);
    }
    g_autoptr(KwKnots) along = kw_knots_new(1, u, 6, false, NULL);
    g_autoptr(KwKnots) across = kw_knots_new(1, v, 6, false, NULL);
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, (KwKnots *[]){along, across}, NULL);
    g_autoptr(KwSpline) tiles = kw_spline_new(space, 3, 16, points[0], NULL, NULL);
    g_autoptr(KwObject) object = kw_object_with_original(kw_model_object(plate, 0), tiles);
    kw_model_put(plate, object);
    return g_steal_pointer(&plate);
}

static void test_trimmed_jumps(gconstpointer name) {
    static const struct {
        KwUv cross;
        double jump;
        int pieces;
    } cases[] = {{{1, 1}, 0, 1}, {{1, 1}, 1, 4}, {{1.2, 0.7}, 1, 4}, {{2, 1.1}, 1, 4}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(KwModel) model = tiled_plate(cases[i].cross, cases[i].jump);
        g_assert_cmpint(strstr(save_warnings(model, name), "as 4 pieces") != NULL, ==,
                        cases[i].pieces == 4);
        g_autoptr(KwModel) again = load_model(scratch_path(name));
        g_assert_cmpint(kw_model_count(again), ==, cases[i].pieces);
        double area = 0;
        for (int k = 0; k < cases[i].pieces; k++) {
            area += mesh_area(kw_model_object(again, k));
            g_assert_cmpfloat(kw_model_spline(again, k)->points[2], ==, k * cases[i].jump);
        }
        g_assert_cmpfloat_with_epsilon(area, PLATE_AREA, 5e-4);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cad-faults/step-strings", test_step_strings);
    if (!use_converter())
        return g_test_run();
    g_test_add_func("/cad-faults/step-without-alarm", test_step_without_alarm);
    g_test_add_func("/cad-faults/step-losses", test_step_losses);
    g_test_add_func("/cad-faults/iges-comments", test_iges_comments);
    g_test_add_func("/cad-faults/iges-names", test_iges_names);
    g_test_add_func("/cad-faults/units-read", test_units_read);
    g_test_add_data_func("/cad-faults/units-written/iges", "a.igs", test_units_written);
    g_test_add_data_func("/cad-faults/units-written/step", "a.step", test_units_written);
    g_test_add_data_func("/cad-faults/full-knots/iges", "a.igs", test_full_knots);
    g_test_add_data_func("/cad-faults/full-knots/step", "a.step", test_full_knots);
    g_test_add_data_func("/cad-faults/trimmed-jumps/iges", "a.igs", test_trimmed_jumps);
    g_test_add_data_func("/cad-faults/trimmed-jumps/step", "a.step", test_trimmed_jumps);
    return g_test_run();
}
