// Interfaces, boundaries and subdomains in the files of GeoPDEs and G+Smo.
#include "core/base/vector.h"
#include "core/formats/text/scanner.h"
#include "tests/formats/blocks.h"
#include "tests/formats/samples.h"

#define SQUARE(xs, ys) "1 1\n2 2\n0 0 1 1\n0 0 1 1\n" xs "\n" ys "\n1 1 1 1\n"
#define TWO_SQUARES(counts)                                                                        \
    "# nurbs mesh v.2.1\n2 2 2 " counts "\n" SQUARE("0 1 0 1", "0 0 1 1")                          \
        SQUARE("1 2 1 2", "0 0 1 1")
#define JOINT "INTERFACE 1\n1 2\n2 1\n1\n"

// What a saved file has from the first of `words` on, with a space for all white space.
static void assert_ending(const KwModel *model, const char *name, const char *words) {
    save_warnings(model, name);
    g_autofree char *text = file_text(scratch_path(name));
    g_autoptr(GRegex) blanks = g_regex_new("\\s+", 0, 0, NULL);
    g_autofree char *flat = g_regex_replace_literal(blanks, text, -1, 0, " ", 0, NULL);
    g_autofree char *start = g_strndup(words, strcspn(words, " "));
    g_assert_cmpstr(strstr(g_strchomp(flat), start), ==, words);
}

static int count_in(const char *name, const char *word) {
    g_autofree char *text = file_text(scratch_path(name));
    g_auto(GStrv) parts = g_strsplit(text, word, -1);
    return (int)g_strv_length(parts) - 1;
}

static void assert_counts(const KwModel *model, int interfaces, int boundaries,
                          const char *warning) {
    const char *warnings = save_warnings(model, "a.txt");
    if (warning)
        assert_contains(warnings, warning);
    else
        g_assert_null(strstr(warnings, "atches"));
    g_assert_cmpint(count_in("a.txt", "INTERFACE"), ==, interfaces);
    g_assert_cmpint(count_in("a.txt", "BOUNDARY"), ==, boundaries);
}

// Of degree 1, with `rows` points along u and two along each other direction.
static void add_patch(KwModel *model, int directions, int rows, const char *points) {
    double values[64];
    const int count = parse_numbers(points, values, G_N_ELEMENTS(values));
    static const char *const KNOTS[] = {"0 0 1 1", "0 0 1 2 2", "0 0 1 2 3 3"};
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = knots_of(1, KNOTS[d ? 0 : rows - 2], false);
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    g_autoptr(KwSpline) spline = kw_spline_new(space, 3, count / 3, values, NULL, NULL);
    g_assert_nonnull(spline);
    kw_model_add(model, "patch", spline);
}

static KwModel *changed(const KwModel *model, const char *step) {
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(model); i++)
        g_array_append_val(ids, kw_model_object(model, i)->id);
    KwModel *next = try_typed(model, ids, step, NULL);
    g_assert_nonnull(next);
    return next;
}

static void test_three_patches(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/three-patches.kw"));
    assert_counts(model, 2, 8, NULL);
    assert_ending(
        model, "a.xml",
        "<interfaces> 0 4 1 3 0 1 1 1 1 2 2 1 0 1 1 1 </interfaces> <boundary> 0 1 0 2 0 3 "
        "1 1 1 4 2 2 2 3 2 4 </boundary> </MultiPatch> </xml>");
}

// `line` is an interface of G+Smo's. It must take a point of the first side to itself, and the way
// out of the first patch to the way into the second.
static void assert_maps(const KwModel *model, int directions, const double *line) {
    const KwSpline *splines[] = {kw_model_spline(model, (int)line[0]),
                                 kw_model_spline(model, (int)line[2])};
    const int sides[] = {(int)line[1] - 1, (int)line[3] - 1};
    double at[2][KW_MAX_DIRECTIONS] = {{0}};
    for (int d = 0; d < directions; d++) {
        const int other = (int)line[4 + d];
        const bool across = d == sides[0] / 2;
        const double own = across ? sides[0] % 2 : 0.15 + 0.1 * d;
        const double shifted = across ? 1 - own : own;
        at[0][d] = own * kw_knots_end(splines[0]->space->knots[d]);
        at[1][other] = (line[4 + directions + d] != 0 ? shifted : 1 - shifted) *
                       kw_knots_end(splines[1]->space->knots[other]);
        g_assert_cmpint(across, ==, other == sides[1] / 2);
    }
    double points[2][3];
    for (int k = 0; k < 2; k++)
        kw_spline_evaluate(splines[k], at[k], points[k]);
    g_assert_cmpfloat(kw_distance(points[0], points[1]), <, 1e-12);
}

static void test_orientations(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (int directions = 1, layer = 1; directions <= 3; directions++, layer *= 4) {
        g_autoptr(KwModel) model = random_blocks(rand, directions, 4);
        assert_counts(model, 3 * directions * layer, 2 * directions * layer, NULL);
        g_assert_cmpstr(load_warnings(scratch_path("a.txt")), ==, "");
        g_assert_cmpstr(save_warnings(model, "a.xml"), ==, "");
        g_assert_cmpstr(load_warnings(scratch_path("a.xml")), ==, "");
        g_autofree char *text = file_text(scratch_path("a.xml"));
        KwScanner scanner = kw_scanner_of(strstr(text, "<interfaces>") + strlen("<interfaces>"));
        for (int i = 0; i < 3 * directions * layer; i++) {
            double line[4 + 2 * KW_MAX_DIRECTIONS];
            g_assert_true(kw_scanner_fill(&scanner, "", line, 4 + 2 * directions, NULL));
            assert_maps(model, directions, line);
        }
    }
}

static void test_closed(void) {
    static const char *const RINGS[] = {
        "1 0 0 0 1 0 -1 -1 0 1 0 0",
        " 2 0 0 0 2 0 -2 -2 0 2 0 0",
        " 1 0 1 0 1 1 -1 -1 1 1 0 1 2 0 1 0 2 1 -2 -2 1 2 0 1",
    };
    g_autoptr(GString) points = g_string_new(NULL);
    for (int directions = 1; directions <= 3; directions++) {
        g_autoptr(KwModel) model = kw_model_new(NULL);
        add_patch(model, directions, 4, g_string_append(points, RINGS[directions - 1])->str);
        assert_counts(model, 1, 2 * directions - 2, "interface with itself");
        g_assert_cmpint(count_in("a.txt", "INTERFACE 1\n1 1\n1 2\n"), ==, 1);
    }
    g_autoptr(KwModel) tube = load_model(data_path("faults/periodic-tube.kw"));
    assert_counts(tube, 1, 2, NULL);
    assert_contains(save_warnings(tube, "a.xml"), "periodic or unclamped knots");

    // The closed sides of two rings, which run against each other.
    g_autoptr(KwModel) rings = kw_model_new(NULL);
    add_patch(rings, 2, 4, "1 0 0 0 1 0 -1 -1 0 1 0 0 2 0 0 0 2 0 -2 -2 0 2 0 0");
    add_patch(rings, 2, 4, "2 0 0 -2 -2 0 0 2 0 2 0 0 3 0 0 -3 -3 0 0 3 0 3 0 0");
    assert_counts(rings, 3, 2, NULL);
    g_assert_cmpint(count_in("a.txt", "1 4\n2 3\n-1\n"), ==, 1);
}

// Sides without an area are boundaries, although the wedges have them in common.
static void test_wedges(void) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    add_patch(model, 3, 2, "0 0 0 1 0 0 0 0 0 0 1 0 0 0 1 1 0 1 0 0 1 0 1 1");
    add_patch(model, 3, 2, "0 0 0 0 1 0 0 0 0 -1 0 0 0 0 1 0 1 1 0 0 1 -1 0 1");
    assert_counts(model, 1, 10, NULL);
}

static void test_not_conforming(void) {
    g_autoptr(KwModel) flat = kw_model_new(NULL);
    add_patch(flat, 2, 2, "0 0 0 2 0 0 0 1 0 2 1 0");
    add_patch(flat, 2, 2, "0 1 0 1 1 0 0 2 0 1 2 0");
    add_patch(flat, 2, 2, "1 1 0 2 1 0 1 2 0 2 2 0");
    assert_counts(flat, 1, 10, "T-junction), as objects 0 and");

    g_autoptr(KwModel) stack = kw_model_new(NULL);
    add_patch(stack, 3, 2, "0 0 0 9 0 0 0 9 0 9 9 0 0 0 1 9 0 1 0 9 1 9 9 1");
    add_patch(stack, 3, 2, "2 2 1 3 2 1 2 3 1 3 3 1 2 2 2 3 2 2 2 3 2 3 3 2");
    assert_counts(stack, 0, 12, "T-junction), as objects 0 and 1");

    g_autoptr(KwModel) knots = kw_model_new(NULL);
    add_patch(knots, 3, 2, "0 0 0 4 0 0 0 1 0 4 1 0 0 0 1 4 0 1 0 1 1 4 1 1");
    add_patch(knots, 3, 3,
              "0 0 1 1 0 1 4 0 1 0 1 1 1 1 1 4 1 1 0 0 2 1 0 2 4 0 2 0 1 2 1 1 2 4 1 2");
    assert_counts(knots, 1, 10, "1 of 1 interfaces, as between objects 0 and 1: their knots");

    g_autoptr(KwModel) points = kw_model_new(NULL);
    add_patch(points, 2, 3, "0 0 0 1 0 0 4 0 0 0 1 0 1 1 0 4 1 0");
    add_patch(points, 2, 3, "0 1 0 3 1 0 4 1 0 0 2 0 3 2 0 4 2 0");
    assert_counts(points, 1, 6, "their control points or weights differ");

    g_autoptr(KwModel) fork = kw_model_new(NULL);
    add_patch(fork, 1, 2, "0 0 0 1 0 0");
    add_patch(fork, 1, 2, "1 0 0 2 1 0");
    add_patch(fork, 1, 2, "2 -1 0 1 0 0");
    assert_counts(fork, 2, 3, "More than two patches meet in one side of object 0");
}

static void test_named_boundaries(void) {
    const char *path = data_path("faults/two-patches.xml");
    g_assert_cmpstr(load_warnings(path), ==, "");
    g_autoptr(KwModel) model = load_model(path);
    g_autoptr(KwModel) elevated = changed(model, "elevate all");
    g_autoptr(KwModel) native = through_file(elevated, "a.kw");
    assert_ending(
        native, "a.txt",
        "INTERFACE 1 1 2 2 1 1 BOUNDARY 1 inlet 1 1 1 BOUNDARY 2 wall 5 1 3 1 4 2 2 2 3 2 4");
    g_autoptr(KwModel) again = load_model(scratch_path("a.txt"));
    assert_ending(
        again, "a.xml",
        "<interfaces> 0 2 1 1 0 1 1 1 </interfaces> <boundary name=\"inlet\"> 0 1 </boundary> "
        "<boundary name=\"wall\"> 0 3 0 4 1 2 1 3 1 4 </boundary> </MultiPatch> </xml>");
}

static void test_numbered_groups(void) {
    g_autoptr(KwModel) model =
        load_model(scratch_file("in.txt", TWO_SQUARES("1 2") JOINT
                                "steel\n2\nSUBDOMAIN 2\n1 2\n"
                                "BOUNDARY 1\n1\n2 2\n7\n2\n1 1\n2 2\nBOUNDARY 3\n1\n1 2\n"));
    g_autoptr(KwModel) native = through_file(model, "a.kw");
    assert_ending(
        native, "a.txt",
        "SUBDOMAIN 1 steel 2 SUBDOMAIN 2 1 2 BOUNDARY 1 1 2 2 BOUNDARY 2 7 2 1 1 2 2 BOUNDARY 3 "
        "1 1 2 BOUNDARY 4 1 1 3 BOUNDARY 5 1 1 4 BOUNDARY 6 1 2 3 BOUNDARY 7 1 2 4");
    assert_contains(save_warnings(model, "a.xml"), "“BOUNDARY 3” loses the sides");

    // The others keep their numbers when a group has no members left.
    g_autoptr(KwModel) half = kw_model_copy(model);
    kw_model_remove(half, kw_model_object(half, 1)->id);
    g_autoptr(KwModel) saved = through_file(half, "a.txt");
    assert_ending(
        saved, "b.txt",
        "SUBDOMAIN 1 SUBDOMAIN 2 1 BOUNDARY 1 0 BOUNDARY 2 7 1 1 1 BOUNDARY 3 1 1 2 BOUNDARY 4 1 "
        "1 3 BOUNDARY 5 1 1 4");
    g_autoptr(KwModel) other = through_file(half, "a.xml");
    assert_ending(
        other, "b.txt",
        "BOUNDARY 1 0 BOUNDARY 2 7 1 1 1 BOUNDARY 3 1 1 2 BOUNDARY 4 1 1 3 BOUNDARY 5 1 1 4");
}

static void test_slit(void) {
    g_autoptr(KwModel) model =
        load_model(scratch_file("in.txt", TWO_SQUARES("0 0") "crack\n2\n1 2\n2 1\n"));
    g_autoptr(KwModel) native = through_file(model, "a.kw");
    g_autoptr(KwModel) other = through_file(native, "a.xml");
    assert_counts(other, 0, 7, NULL);
    g_autoptr(KwModel) silent = load_model(scratch_file("in.txt", TWO_SQUARES("0 0")));
    assert_counts(silent, 1, 6, NULL);
}

static void test_faults(void) {
    static const char *const CASES[][2] = {
        {TWO_SQUARES("1 0") "INTERFACE 1\n1 1\n2 2\n1\n", "do not lie on each other at 1 of"},
        {TWO_SQUARES("1 0") "INTERFACE 1\n1 2\n3 1\n1\n", "line 19: there is no patch 3"},
        {TWO_SQUARES("1 0") JOINT "BOUNDARY 1\n1\n1 5\n", "sides 1 to 4, and no side 5"},
        {TWO_SQUARES("1 0") JOINT "BOUNDARY 1\n2\n1 1\n", "but the file ends"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        assert_contains(load_warnings(scratch_file("in.txt", CASES[i][0])), CASES[i][1]);

    static const char *const CHANGES[][4] = {
        {"faults/two-patches.xml", "\"inlet\">0 1", "\"inlet\">0 0", "no side 0"},
        {"faults/two-patches.xml", "\"inlet\">0 1", "\"inlet\">5 1", "of a missing patch"},
        {"faults/two-patches.xml", " 1 1</interfaces>", "</interfaces>", "but the list ends"},
        {"faults/three-patches.kw", "\"kind\"",
         "\"groups\": [{\"number\": 1, \"side\": 5}], \"kind\"", "“side” must be"},
        {"faults/three-patches.kw", "\"kind\"", "\"groups\": [3], \"kind\"", "entry 0 of “groups”"},
        {"faults/three-patches.kw", "\"kind\"", "\"slits\": [0], \"kind\"", "“slits” must be"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CHANGES); i++) {
        g_autofree char *given = file_text(data_path(CHANGES[i][0]));
        g_autoptr(GString) text = g_string_new(given);
        g_string_replace(text, CHANGES[i][1], CHANGES[i][2], 1);
        if (g_str_has_suffix(CHANGES[i][0], ".kw"))
            assert_load_refused(scratch_file("in.kw", text->str), CHANGES[i][3]);
        else
            assert_contains(load_warnings(scratch_file("in.xml", text->str)), CHANGES[i][3]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/multipatch/three-patches", test_three_patches);
    g_test_add_func("/multipatch/orientations", test_orientations);
    g_test_add_func("/multipatch/closed", test_closed);
    g_test_add_func("/multipatch/wedges", test_wedges);
    g_test_add_func("/multipatch/not-conforming", test_not_conforming);
    g_test_add_func("/multipatch/named-boundaries", test_named_boundaries);
    g_test_add_func("/multipatch/numbered-groups", test_numbered_groups);
    g_test_add_func("/multipatch/slit", test_slit);
    g_test_add_func("/multipatch/faults", test_faults);
    return g_test_run();
}
