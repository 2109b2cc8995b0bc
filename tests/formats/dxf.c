// DXF drawings as programs save them.
#include "tests/formats/samples.h"

#define HEADER(version, page)                                                                      \
    "0|SECTION|2|HEADER|9|$ACADVER|1|" version "|9|$DWGCODEPAGE|3|" page "|0|ENDSEC|"
#define LINE(groups) "0|SPLINE|" groups "71|1|40|0|40|0|40|1|40|1|10|1|20|0|10|2|20|0|"
#define BLOCK(name, entities) "0|BLOCK|2|" name "|" entities "0|ENDBLK|"
#define BLOCKS(blocks) "0|SECTION|2|BLOCKS|" blocks "0|ENDSEC|"
#define ENTITIES(entities) "0|SECTION|2|ENTITIES|" entities "0|ENDSEC|0|EOF|"
#define ON_LAYER(name) ENTITIES(LINE("8|" name "|"))

// The tables spell a line end as |.
static const char *drawing(const char *groups) {
    g_autoptr(GString) text = g_string_new(groups);
    g_string_replace(text, "|", "\r\n", 0);
    return scratch_file("a.dxf", text->str);
}

static void check(const char *path, int count, const char *name, const char *warning) {
    g_autoptr(KwModel) model = load_model(path);
    g_assert_cmpint(kw_model_count(model), ==, count);
    g_assert_cmpstr(kw_model_name(model, count - 1), ==, name);
    g_assert_cmpstr(load_warnings(path), ==, warning);
}

static void test_faults(void) {
    check(data_path("faults/japanese-note.dxf"), 1, "curve 1", "Not read: 1 × text.");
    check(data_path("faults/escaped-layer.dxf"), 1, "Křídlo", "");
    check(data_path("faults/binary.dxf"), 1, "curve 1", "");
    check(data_path("faults/part.dxf"), 2, "ENGRAVE",
          "Not read: 1 × line, 1 × circle, 1 × spline on a layout sheet (paper space).");
    check(data_path("faults/one-empty-spline.dxf"), 2, "curve 2",
          "An object could not be read and is left out (line 78: the spline has neither control "
          "points nor two fit points).");
    check(data_path("faults/closed-flag.dxf"), 1, "curve 1",
          "“curve 1” is marked as closed, but its ends lie 40 mm apart; it is read as an open "
          "curve.");
    g_autoptr(KwModel) model = load_model(data_path("faults/decimetres.dxf"));
    g_autoptr(KwModel) again = through_file(model, "a.dxf");
    g_assert_cmpstr(kw_model_units(again), ==, "dm");
}

static void test_names(void) {
    static const char *const CASES[][2] = {
        {HEADER("AC1015", "ANSI_932") ON_LAYER("\x90\x7d\x95\x5c"), "図表"},
        {"999|\x81|" HEADER("AC1018", "ansi_1250") ON_LAYER("K\xf8\xed"), "Kří"},
        {HEADER("AC1009", "DOS866") ON_LAYER("\x8e\xe1\xec"), "Ось"},
        {HEADER("AC1014", "ISO8859-2") ON_LAYER("\xb9"), "š"},
        {HEADER("AC1021", "ANSI_1251") ON_LAYER("Ось"), "Ось"},
        {HEADER("AC1015", "ANSI_1252") ON_LAYER("Ось"), "Ось"},
        {HEADER("AC1015", "undefined") ON_LAYER("a"), "a"},
        {ON_LAYER("\\M+1907D\\M+5CDBC\\U+D835\\U+DEFC"), "図图𝛼"},
        {ON_LAYER("\\U+12 \\U+D835 \\U+0000 \\M+9907D\\"), "\\U+12 \\U+D835 \\U+0000 \\M+9907D\\"},
        {ENTITIES(LINE("8|a|1000|a note|of 2 lines|")), "a"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        check(drawing(CASES[i][0]), 1, CASES[i][1], "");
}

static void test_paper_space(void) {
    static const char *const CASES[] = {
        BLOCKS(BLOCK("*Paper_Space0", LINE(""))) ON_LAYER("a"),
        BLOCKS(BLOCK("$PAPER_SPACE", "0|INSERT|2|logo|") BLOCK("logo", LINE(""))) ON_LAYER("a"),
        BLOCKS(BLOCK("frame", "0|LINE|0|INSERT|2|logo|") BLOCK("logo", LINE("")))
            ENTITIES("0|INSERT|67|1|2|frame|0|VIEWPORT|67|1|" LINE("67|0|8|a|")),
        BLOCKS(BLOCK("*Model_Space", LINE("8|a|"))) ENTITIES(LINE("67|1|")),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        check(drawing(CASES[i]), 1, "a", "Not read: 1 × spline on a layout sheet (paper space).");
    assert_load_refused(drawing(ENTITIES(LINE("67|1|"))), "only 1 × spline on a layout sheet");
}

static void test_faulty_entities(void) {
    static const char *const CASES[][2] = {
        {ENTITIES(LINE("40|5|") LINE("")), "line 6: direction u"},
        {ENTITIES(LINE("41|1|") LINE("")), "1 weights for 2"},
        {ENTITIES(LINE("10|nan|") LINE("")), "not a finite number"},
        {BLOCKS(BLOCK("b", LINE(""))) ENTITIES("0|INSERT|2|b|41|x|" LINE("")), "“x”"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(KwModel) model = load_model(drawing(CASES[i][0]));
        g_assert_cmpint(kw_model_count(model), ==, 1);
        assert_contains(load_warnings(drawing(CASES[i][0])), CASES[i][1]);
    }
    assert_load_refused(drawing(ENTITIES("0|SPLINE|")), "line 6: the spline has neither");
}

// The sizes are those of the groups in the drawing below. Numbers are little-endian.
static GString *binary_of(const char *groups, bool narrow) {
    GString *bytes = g_string_new_len("AutoCAD Binary DXF\r\n\x1a", 22);
    g_auto(GStrv) words = g_strsplit(groups, "|", -1);
    for (char **word = words; word[0] && word[1]; word += 2) {
        const gint64 code = g_ascii_strtoll(word[0], NULL, 10);
        if (narrow && code >= 255)
            g_string_append_c(bytes, '\xff');
        g_string_append_len(bytes, (char *)&(guint16){GUINT16_TO_LE(code)},
                            narrow && code < 255 ? 1 : 2);
        const union {
            double real;
            guint64 bits;
        } value = {g_ascii_strtod(word[1], NULL)};
        if (code < 10)
            g_string_append_len(bytes, word[1], (gssize)strlen(word[1]) + 1);
        else if (code < 60)
            g_string_append_len(bytes, (char *)&(guint64){GUINT64_TO_LE(value.bits)}, 8);
        else
            g_string_append_len(bytes, (char *)&(gint16){GINT16_TO_LE(value.real)}, 2);
    }
    return bytes;
}

static void test_binary(void) {
    const char *path = scratch_path("a.dxf");
    for (int narrow = 0; narrow < 2; narrow++) {
        g_autoptr(GString) bytes = binary_of(HEADER("AC1009", "ANSI_1251")
                                                 ENTITIES(LINE("8|\xce\xf1\xfc|1070|-1|1|a\n0\n|")),
                                             narrow);
        g_assert_true(g_file_set_contents(path, bytes->str, (gssize)bytes->len, NULL));
        check(path, 1, "Ось", "");
        g_autoptr(KwModel) model = load_model(path);
        assert_point(kw_model_spline(model, 0), 1, 0, "2 0 0");
        for (gssize length = 22; length < (gssize)bytes->len - 14; length++) {
            g_assert_true(g_file_set_contents(path, bytes->str, length, NULL));
            g_autoptr(KwModel) cut = kw_model_load(path, NULL, NULL);
            g_assert_null(cut);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/dxf/faults", test_faults);
    g_test_add_func("/dxf/names", test_names);
    g_test_add_func("/dxf/paper-space", test_paper_space);
    g_test_add_func("/dxf/faulty-entities", test_faulty_entities);
    g_test_add_func("/dxf/binary", test_binary);
    return g_test_run();
}
