// What a designer is told when a format cannot hold solids, parts, layers or colours.
#include "core/formats/losses.h"
#include "tests/formats/samples.h"

#define FACE(members)                                                                              \
    "{\"kind\": \"tensor\", \"degrees\": [1, 1], \"knots\": [[0, 0, 1, 1], [0, 0, 1, 1]], "        \
    "\"points\": [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]]" members "}"
#define FILE_OF(members, lists)                                                                    \
    "{\"format\": \"knotwork\", \"version\": 1, \"objects\": [" FACE(members) "]" lists "}"
#define PLANE                                                                                      \
    ", \"form\": {\"kind\": \"plane\", \"origin\": [0, 0, 0], \"axis\": [0, 0, 1], \"x\": [1, 0, " \
    "0]}"
#define JOINS ", \"joins\": {\"body\": 0, \"uses\": []}"

static void assert_lost(const char *text, const KwFormat *format, const char *expected) {
    g_autoptr(KwModel) model = load_model(scratch_file("a.kw", text));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_assert_true(kw_format_check(format, model, warnings, NULL));
    g_assert_cmpuint(warnings->len, ==, expected != NULL);
    if (expected)
        g_assert_cmpstr(warnings->pdata[0], ==, expected);
}

static void test_all(void) {
    const char *text =
        FILE_OF(PLANE JOINS ", \"instance\": 1, \"layer\": \"a\", \"colour\": [1, 0, 0]",
                ", \"instances\": [{}, {\"parent\": 0}], \"bodies\": [{\"solid\": true}]");
    assert_lost(
        text, &KW_FORMAT_G2,
        "Lost in a .g2 file: solids (their faces come loose), analytic faces (planes, "
        "cylinders and the like become splines), the parts of the assembly, layers, colours.");
    assert_lost(text, &KW_FORMAT_STL,
                "Lost in a .stl file: the parts of the assembly, layers, colours.");
    assert_lost(text, &KW_FORMAT_STEP, NULL);
    assert_lost(text, &KW_FORMAT_IGES, NULL);
    assert_lost(text, &KW_FORMAT_KW, NULL);
}

static void test_only_what_it_has(void) {
    assert_lost(FILE_OF(JOINS, ", \"bodies\": [{\"solid\": true, \"sewn\": 0.001}]"),
                &KW_FORMAT_OBJ, NULL);
    assert_lost(FILE_OF(", \"instance\": 0", ", \"instances\": [{}]"), &KW_FORMAT_OBJ, NULL);
    assert_lost(FILE_OF(JOINS, ", \"bodies\": [{\"colour\": [0, 1, 0]}]"), &KW_FORMAT_OBJ,
                "Lost in a .obj file: colours.");
    const char *groups =
        FILE_OF(", \"groups\": [{\"number\": 1}, {\"number\": 1, \"side\": 2}]", "");
    assert_lost(groups, &KW_FORMAT_GEOPDES, NULL);
    assert_lost(groups, &KW_FORMAT_GISMO, "Lost in a .xml file: subdomains.");
    assert_lost(groups, &KW_FORMAT_STEP,
                "Lost in a .step file: the names and numbers of boundaries, subdomains.");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/losses/all", test_all);
    g_test_add_func("/losses/only-what-it-has", test_only_what_it_has);
    return g_test_run();
}
