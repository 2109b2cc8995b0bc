// Point lists as people and spreadsheets save them.
#include "tests/points/lists.h"

static void assert_points(const char *text, int dimension, const char *numbers) {
    double expected[32];
    const int count = parse_numbers(numbers, expected, G_N_ELEMENTS(expected));
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) lists = kw_points_load(scratch_file("wing.1.csv", text), NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(lists->len, ==, 1);
    const KwPoints *list = lists->pdata[0];
    g_assert_cmpstr(list->name, ==, "wing.1");
    g_assert_cmpint(list->dimension, ==, dimension);
    g_assert_cmpmem(list->points, (int)sizeof(double) * list->count * dimension, expected,
                    (int)sizeof(double) * count);
}

static void test_tables(void) {
    static const char *const SAME[] = {
        "0.5,-1\n2,3.25\n",
        "0.5, -1\r\n2, 3.25",
        "  .5\t-1\n\n 2.0D0   325e-2 \n",
        "0,5 -1\n2 3,25\n",
        "\xef\xbb\xbfsep=;\nSection 12;;\n;;\nx;y;\n0,5;-1;\n2;3,25;\n;;\n",
        "\"x\",\"y\"\n\"0,5\",\"-1\"\n\"2\",\"3,25\"\n",
        "No.,Y (mm),X (mm),note\n1,-1,0.5,\"nose, round\"\n2,3.25,2,\n",
        "NACA 0012\n# comment\n0.5 −1\n2 3.25\nend\n",
        "x,y\nmm,mm\n０.５,-１\n2,3.25\n",
        "A,0.5,-1\nB,2,3.25\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(SAME); i++)
        assert_points(SAME[i], 2, "0.5 -1 2 3.25");
    assert_points("x,y,z\n0,5,1\n1,7,1\n2,8,1\n", 3, "0 5 1 1 7 1 2 8 1");
    assert_points("1,5\n2,7\n", 2, "1 5 2 7");
    assert_points("1,234;5\n2;3,456\n", 2, "1.234 5 2 3.456");
}

static void test_airfoils(void) {
    const char *loop = "1 0 0.4 0.1 0 0 0 0 0.4 -0.05 1 0";
    assert_points("WING\n3. 3.\n\n0 0\n.4 .1\n1 0\n\n0 0\n.4 -.05\n1 0\n", 2, loop);
    assert_points("0 0\n.4 .1\n1 0\n\n0 0\n.4 -.05\n1 0\n", 2, loop);
    assert_points("WING\n1 0\n.4 .1\n0 0\n.4 -.05\n1 0\n", 2, "1 0 0.4 0.1 0 0 0.4 -0.05 1 0");
    assert_points("2 2\n3 1\n4 2\n5 1\n6 2\n", 2, "2 2 3 1 4 2 5 1 6 2");
}

static void test_refusals(void) {
    static const char *const FAULTS[][2] = {
        {"", "no line has"},
        {"0,5,1,5\n2,5,3,5\n", "line 1 has 4 numbers"},
        {"1 2\n3 4 5\n", "line 2 has 3 numbers"},
        {"1,2\n3\n4,5\n", "line 2 lacks coordinate 2"},
        {"1,2\n3,nan\n4,5\n", "line 2: “nan”"},
        {"1,2\n#N/A,#N/A\n4,5\n", "line 2: “#N/A”"},
        {"x,y\nn/a,2\n3,4\n5,6\n", "line 2: “n/a”"},
        {"x,y\n,2\n3,4\n5,6\n", "line 2 lacks coordinate 1"},
        {"n,x,y\nA,1\n5,6\n", "line 2 lacks coordinate 2"},
        {"1.O 2\n3 4\n5 6\n", "line 1: “1.O”"},
        {"1,234\t5\n2\t3,456\n", "“1,234” may be a decimal or a number of thousands"},
        {"1.234;5\n2;3,5\n", "use one decimal mark"},
        {"1;2\n1.234,5;3\n", "marks for thousands"},
        {"1,5,1\n2,7,1\n3,8,1\n", "may be x or the number of the point"},
    };
    assert_lists_refused(FAULTS, G_N_ELEMENTS(FAULTS));
}

static void test_files(void) {
    static const struct {
        const char *name;
        int lists, count;
        double last[3];
    } FILES[] = {
        {"faults/slashes.csv", 1, 5, {40, 0, 4}},
        {"faults/foil-footnote.dat", 1, 17, {1, -0.00126}},
        {"faults/foil-title.dat", 1, 17, {1, -0.00126}},
        {"faults/foil-box-line.dat", 1, 17, {1, -0.00126}},
        {"faults/foil-tabs.dat", 1, 11, {1, -0.001}},
        {"faults/foil-two-elements.dat", 2, 17, {1.3, -0.05038}},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autoptr(GPtrArray) lists = kw_points_load(data_path(FILES[i].name), NULL, NULL);
        g_assert_nonnull(lists);
        g_assert_cmpint(lists->len, ==, FILES[i].lists);
        for (guint k = 0; k < lists->len; k++)
            g_assert_cmpint(((KwPoints *)lists->pdata[k])->count, ==, FILES[i].count);
        const KwPoints *list = lists->pdata[lists->len - 1];
        const double *last = list->points + list->dimension * (list->count - 1);
        for (int axis = 0; axis < 3; axis++)
            g_assert_cmpfloat(axis < list->dimension ? last[axis] : 0, ==, FILES[i].last[axis]);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/points/tables", test_tables);
    g_test_add_func("/points/airfoils", test_airfoils);
    g_test_add_func("/points/refusals", test_refusals);
    g_test_add_func("/points/files", test_files);
    return g_test_run();
}
