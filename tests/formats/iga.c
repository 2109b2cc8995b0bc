#include "core/base/vector.h"
#include "core/spline/extracted.h"
#include "tests/formats/samples.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/tspline.h"

static const char *changed_sample(const char *old, const char *new) {
    g_autofree char *given = file_text(data_path("elements.iga"));
    g_autoptr(GString) text = g_string_new(given);
    g_assert_cmpuint(g_string_replace(text, old, new, 0), >, 0);
    return scratch_file("changed.iga", text->str);
}

static void test_text(void) {
    g_autoptr(KwModel) model = load_model(changed_sample("\n", " \r\n"));
    const KwSpline *spline = kw_model_spline(model, 0);
    g_assert_cmpint(kw_spline_point_count(spline), ==, 6);
    assert_point(spline, 0.5, 0.5, "0.25 0.5 0");
    assert_point(spline, 1.25, 0.5, "0.25 -0.5 0");
    assert_contains(load_warnings(data_path("elements.iga")), "1 × side set “rim”, 1 × domain");
    g_autoptr(KwModel) again = through_file(model, "again.iga");
    assert_identical(spline, kw_model_spline(again, 0));
}

static void test_bad_text(void) {
    static const char *const cases[][3] = {
        {"type plane", "type volume", "line 2: the type “volume” is not read"},
        {"nodeN 6", "nodeN 19000000", "line 3: the number of nodes is 19000000, but the file ends"},
        {"elemN 2", "elemN 3", "elemN is 3, but the file ends after 2"},
        {"elemN 2", "", "no elemN"},
        {"node 1 0 0 1", "node 1 0 0", "line 7: expected a weight"},
        {"node 1 0 0 1", "node 1 0 0 -1", "line 6: weights must be positive"},
        {"node 1 0 0 1", "node 1 0 0 0", "weights must be positive"},
        {"belem 3 1 1", "belem 9000000 1 1", "line 12: the element has 9000000 functions"},
        {"belem 3 1 1", "belem 3 40 40", "the file ends too soon"},
        {"belem 3 1 1", "belem 3 1 0", "line 12: degree 0"},
        {"4 5 0 1", "4 6 0 1", "line 19: there is no node 6"},
        {"0 0 1 1\n", "0 0 1 1 1\n", "line 17: expected a keyword"},
        {"0 0 1 1\n", "0 0 1 -1\n", "element 0 has a Bézier point whose weight is not positive"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_load_refused(changed_sample(cases[i][0], cases[i][1]), cases[i][2]);
}

static void append_whole(GString *bytes, guint64 value, int size) {
    for (int i = 0; i < size; i++)
        g_string_append_c(bytes, (char)(value >> 8 * i));
}

// Of doubles (size 8) or whole numbers (size 4).
static void append_block(GString *bytes, const char *tag, int size, const char *numbers) {
    double values[32];
    const int count = parse_numbers(numbers, values, G_N_ELEMENTS(values));
    g_string_append_printf(bytes, "\nBLOCK:\n%s\n", tag);
    append_whole(bytes, 0, 8);
    append_whole(bytes, (guint64)count * size, 8);
    for (int i = 0; i < count; i++) {
        guint64 bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        append_whole(bytes, size == 8 ? bits : (guint64)values[i], size);
    }
    append_whole(bytes, (guint64)count * size, 8);
}

// A triangle with a singular operator. One row is a whole grid, and one has a higher degree.
static GString *binary_sample(void) {
    GString *bytes = g_string_new("#TSS0001");
    append_block(bytes, "IGAFILE", 8, "");
    append_block(bytes, "NOVEL--", 4, "7");
    append_block(bytes, "VECDICT", 8, "1 0 1  0 0 0.5 0.5 0.5");
    append_block(bytes, "PT3DW--", 8, "0 0 0 0  2 0 0 2  4 0 0 2  2 2 0 2");
    append_block(bytes, "2DPIECE", 4,
                 "131074 0 0 1  131074 1 0 2  131074 3 4294967295 3  131075 5 1 3");
    append_block(bytes, "SHAPE--", 4, "4 0 0");
    return bytes;
}

static const char *binary_file(const GString *bytes) {
    g_assert_true(g_file_set_contents_full(scratch_path("a.iga"), bytes->str, (gssize)bytes->len,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return scratch_path("a.iga");
}

static void test_binary(void) {
    g_autoptr(GString) bytes = binary_sample();
    g_autoptr(KwModel) model = load_model(binary_file(bytes));
    const KwSpline *spline = kw_model_spline(model, 0);
    assert_point(spline, 0.5, 0.5, "1.25 0.5 0");
    g_assert_cmpfloat(kw_spline_size(spline), ==, hypot(1, 1)); // without the unused point
    assert_contains(load_warnings(binary_file(bytes)), "1 × block NOVEL");
}

static void test_bad_binary(void) {
    g_autoptr(GString) bytes = binary_sample();
    for (gsize i = 0; i < bytes->len; i++) {
        bytes->str[i] = (char)~bytes->str[i];
        g_autoptr(GError) error = NULL;
        g_autoptr(KwModel) model = kw_model_load(binary_file(bytes), NULL, &error);
        g_assert_true(model ? !error : error && g_utf8_validate(error->message, -1, NULL));
        bytes->str[i] = (char)~bytes->str[i];
    }
    while (bytes->len > strlen("#TSS"))
        assert_load_refused(binary_file(g_string_truncate(bytes, bytes->len - 1)), "byte ");
}

static void round_trip(GRand *rand) {
    g_autoptr(KwSpace) mesh = g_rand_boolean(rand) ? random_tspline_space(rand, 3, 2, 4) : NULL;
    g_autoptr(KwSpline) spline =
        mesh ? random_points(rand, mesh, 2)
             : random_spline(rand, 2, 3,
                             WITH_UNCLAMPED | WITH_PERIODIC | WITH_REPEATS | WITH_WEIGHTS);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "surface", spline);
    g_autoptr(KwModel) again = through_file(model, "a.iga");
    g_assert_cmpint(kw_model_spline(again, 0)->space->elements, ==, spline->space->elements);
    for (int e = 0; e < spline->space->elements; e++) {
        const KwElement element = kw_space_element(spline->space, e);
        double points[2][3] = {{0}};
        kw_spline_evaluate(spline,
                           (double[]){0.75 * element.from[0] + 0.25 * element.to[0],
                                      (element.from[1] + element.to[1]) / 2},
                           points[0]);
        kw_spline_evaluate(kw_model_spline(again, 0), (double[]){e + 0.25, 0.5}, points[1]);
        check_at_most("distance", kw_distance(points[0], points[1]), 1e-12);
    }
}

static void test_several(void) {
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    assert_contains(save_warnings(model, "a.iga"), "the elements of all 2");
    g_autoptr(KwModel) again = through_file(model, "a.iga");
    g_assert_cmpfloat_with_epsilon(
        mesh_area(kw_model_object(again, 0)),
        mesh_area(kw_model_object(model, 0)) + mesh_area(kw_model_object(model, 1)), 0.01);
    g_autoptr(KwModel) curve = load_model(data_path("arc.g2"));
    assert_save_refused(curve, "b.iga", "is a curve");
    assert_save_refused(model, "a.tsm", "read, but not written");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/iga/text", test_text);
    g_test_add_func("/iga/bad-text", test_bad_text);
    g_test_add_func("/iga/binary", test_binary);
    g_test_add_func("/iga/bad-binary", test_bad_binary);
    add_property("/iga/round-trip", round_trip, 12);
    g_test_add_func("/iga/several", test_several);
    return g_test_run();
}
