// Files as they arrive: damaged, or saved by other programs.
#include "core/base/units.h"
#include "core/formats/text/text.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
    const char *old, *new, *words;
} Damage;

static const char *changed_copy(const char *name, const char *old, const char *new, guint limit) {
    g_autofree char *given = file_text(data_path(name));
    g_autoptr(GString) text = g_string_new(given);
    g_assert_cmpuint(g_string_replace(text, old, new, limit), >, 0);
    return scratch_file(name, text->str);
}

static void check_damages(const char *name, const Damage *damages, size_t count) {
    for (size_t i = 0; i < count; i++) {
        GError *error = NULL;
        g_assert_null(
            kw_model_load(changed_copy(name, damages[i].old, damages[i].new, 1), NULL, &error));
        assert_refused(&error, damages[i].words);
    }
}

static void test_bad_kw(void) {
    static const Damage damages[] = {
        {"knotwork", "other", "no Knotwork file"},
        {"\"version\": 1", "\"version\": 2", "from a newer Knotwork"},
        {"\"units\"", "\"version\"", "duplicate"},
        {"\"degrees\": [2]", "\"degrees\": [0]", "degree 0 is not supported"},
        {"\"degrees\": [2]", "\"degrees\": [1.5]", "whole number"},
        {"\"degrees\": [2]", "\"degrees\": [2, 2]", "as many entries"},
        {"\"degrees\": [2]", "\"degrees\": 2", "“degrees” must be a list"},
        {"\"points\"", "\"dots\"", "“points” is missing"},
        {"0, 1, 1, 1]", "0, 1, 0.5, 1]", "direction u: the knots are not sorted"},
        {"0, 1, 1, 1]", "0, 0.5, 1, 1, 1]", "call for 4 control points, but there are 3"},
        {"[1, 1],", "[1, NaN],", "line 7"},
        {"[1, 1],", "[1, 1e999],", "numbers must be finite"},
        {"[1, 1],", "[1, null],", "point 1 has a coordinate that is not"},
        {"[1, 1],", "[1],", "point 1 has 1 coordinates"},
        {"0.7071067811865476", "-1", "weights must be positive"},
        {"0.7071067811865476, ", "", "2 weights for 3 control points"},
        {"[0.1],", "", "field “heat” has 2 values"},
        {"[0.1]", "[1e308]", "field “heat”: point 0"},
        {"[0, 0]]}", "[0, 2]]}", "object 1 (loop): the spline is marked periodic"},
        {"[0, 0]]}", "[0, 0]], \"fields\": {\"f\": [1, 2, 3, 4]}}",
         "field “f”: the spline is marked periodic"},
        {"\"l2\"", "\"best\"", "“best” is not a method"},
        {"remove u 1/2", "remove u 1/3", "in “edit”: “remove u 1/3”: there is no knot"},
    };
    check_damages("version-1.kw", damages, G_N_ELEMENTS(damages));
}

static void test_bad_g2(void) {
    static const Damage damages[] = {
        {"200 1", "293 1", "line 8: class 293 (an LR spline) is not read"},
        {"100 1", "100 2", "version 2.0"},
        {"2 1\n", "4 1\n", "dimension from 1 to 3"},
        {"3 3", "3.5 3", "not a whole number"},
        {"3 3", "19000000 3", "the file ends too soon"},
        {"0 0 0 1 1 1", "0 0 2 1 1 1", "line 4, direction u: the knots are not sorted"},
        {"0.5 0.5 0.5", "0,5 0,5 0,5", "use decimal points"},
        {"0.5 0.5 0.5", "0.5 nan 0.5", "line 6"},
        {"0.5 0.5 0.5", "0.5 0.5 0", "weights must be positive"},
        {" 0.25", "", "the file ends"},
    };
    check_damages("arc.g2", damages, G_N_ELEMENTS(damages));
}

static void test_unreadable(void) {
    const char *cases[][2] = {
        {scratch_path("none.kw"), "none.kw: cannot be read"},
        {scratch_folder(), "cannot be read"},
        {scratch_file("empty.g2", " \n"), "the file is empty"},
        {scratch_file("notes.doc", "hello"), "the format is unknown"},
        {scratch_file("list.csv", "x,y\n0,0\n1,2\n"), "is a point list"},
        {scratch_file("foil.dat", "Foil\n1 0\n.5 .1\n0 0\n.5 -.1\n1 0\n"), "“knotwork-cli fit”"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(kw_model_load(cases[i][0], NULL, &error));
        assert_refused(&error, cases[i][1]);
    }
}

// Each is refused with these words, in a message that the window can show.
static void test_found_by_fuzzing(void) {
    static const char *const cases[][3] = {
        {"name.xml", "<xml><a˜/></xml>", "is not a valid name"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(kw_model_load(scratch_file(cases[i][0], cases[i][1]), NULL, &error));
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        assert_refused(&error, cases[i][2]);
    }
}

static const char *const SAMPLES[] = {"arc.g2", "version-1.kw"};

static void test_cut_short(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(SAMPLES); i++) {
        g_autofree char *text = file_text(data_path(SAMPLES[i]));
        for (size_t length = strlen(text); length-- > 0;) {
            text[length] = '\0';
            g_autoptr(GError) error = NULL;
            g_autoptr(KwModel) model = kw_model_load(scratch_file(SAMPLES[i], text), NULL, &error);
            g_assert_true(model ? !error : error && g_utf8_validate(error->message, -1, NULL));
        }
    }
}

static void assert_reads_like(const char *path, const char *name) {
    g_autoptr(KwModel) expected = load_model(data_path(name));
    g_autoptr(KwModel) model = load_model(path);
    g_assert_cmpint(kw_model_count(model), ==, kw_model_count(expected));
    for (int i = 0; i < kw_model_count(model); i++) {
        g_assert_cmpstr(kw_model_name(model, i), ==, kw_model_name(expected, i));
        assert_identical(kw_model_spline(model, i), kw_model_spline(expected, i));
    }
}

// The copies have no extension, so their content has to tell the format.
static void test_encodings(void) {
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32",
                                            "WINDOWS-1252"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(encodings); i++) {
        g_autofree char *text = file_text(data_path(SAMPLES[i % 2]));
        gsize length = 0;
        g_autofree char *bytes =
            g_convert(text, -1, encodings[i / 2], "UTF-8", NULL, &length, NULL);
        g_assert_true(g_file_set_contents(scratch_path("copy"), bytes, (gssize)length, NULL));
        assert_reads_like(scratch_path("copy"), SAMPLES[i % 2]);
    }
}

#define BYTES(literal) literal, sizeof(literal) - 1

static void test_decoding(void) {
    static const struct {
        const char *bytes;
        gsize length;
        const char *declared, *text, *doubts;
    } cases[] = {
        {BYTES("Křídlo # caf\xe9 \x81"), NULL, "Křídlo # café �", "café � "},
        {BYTES("a\0b c\0\r\nd\0\0\x1a"), NULL, "a�b c\nd", "a�b "},
        {BYTES("\xff\xfex\0 \0\0\xd8 \0y\0\0\0"), NULL, "x � y", "� "},
        {BYTES("\xe5\x65 \0x\0 \0y\0"), NULL, "日 x y", ""},
        {BYTES("\x95\x5c\\P \x95\n1"), "Shift_JIS", "表\\P �\n1", "� "},
        {BYTES("\xb3\x5c"), "BIG5", "許", ""},
        {BYTES("\xc4\xa3"), "GB2312", "模", ""},
        {BYTES("K\xf8\xed"), "CP1250", "Kří", ""},
        {BYTES("Kří"), "ISO-8859-1", "Kří", ""},
        {BYTES("Kří"), "UTF-16", "Kří", ""},
        {BYTES("\xe9"), "no such encoding", "é", "é "},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) doubts = g_string_new(NULL);
        g_autofree char *text = kw_text_decode_as(g_memdup2(cases[i].bytes, cases[i].length + 1),
                                                  cases[i].length, cases[i].declared, doubts, NULL);
        g_assert_cmpstr(text, ==, cases[i].text);
        g_assert_cmpstr(doubts->str, ==, cases[i].doubts);
    }
}

static void test_doubtful_names(void) {
    static const char *const cases[][3] = {
        {"Křídlo", "Křídlo", NULL},
        {"Fl\xfcgel", "Flügel", "Names such as “Flügel” may have wrong letters"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("# \x81 \xed\nv 0 0 0\nv 1 0 0\no ", cases[i][0],
                                            "\ncstype bspline\ndeg 1\ncurv 0 1 1 2\n"
                                            "parm u 0 0 1 1\nend\n",
                                            NULL);
        g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(KwModel) model = kw_model_load(scratch_file("a.obj", text), warnings, NULL);
        g_assert_cmpstr(kw_model_name(model, 0), ==, cases[i][1]);
        g_assert_cmpuint(warnings->len, ==, cases[i][2] != NULL);
        if (cases[i][2])
            assert_contains(warnings->pdata[0], cases[i][2]);
    }
}

// The first are Shift-JIS and Big5, with the byte of a backslash as the second of a letter.
static void test_json_names(void) {
    static const char *const cases[][2] = {
        {"\x95\\\x83\\", "•/ƒ/"},
        {"\xb3\\ \\\"a\\\"", "³/ \"a\""},
        {"\x95\\\\\\\x83\\", "•/\\ƒ/"},
        {"é\\\", b", "é\", b"},
        {"a\x01z", "a z"},
    };
    static const char *const frames[][2] = {
        {"{\"format\": \"knotwork\", \"version\": 1, \"objects\": [{\"name\": \"",
         "\", \"kind\": \"tensor\", \"degrees\": [1], \"knots\": [[0, 0, 1, 1]], "
         "\"points\": [[0, 0], [1, 1]]}]}"},
        {"{\"shape\": {\"type\": \"curve\", \"data\": [{\"degree\": 1, \"knotvector\": "
         "[0, 0, 1, 1], \"control_points\": {\"points\": [[0, 0], [1, 1]]}, \"name\": \"",
         "\"}]}}"},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strconcat(frames[i % 2][0], cases[i / 2][0], frames[i % 2][1], NULL);
        g_autoptr(KwModel) model = load_model(scratch_file(i % 2 ? "a.json" : "a.kw", text));
        g_assert_cmpstr(kw_model_name(model, 0), ==, cases[i / 2][1]);
    }
}

static void test_lost_unit(void) {
    g_autoptr(KwModel) arc = load_model(data_path("arc.g2"));
    g_autoptr(KwModel) model = kw_model_new("in");
    kw_model_add(model, "arc", kw_model_spline(arc, 0));
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_assert_true(kw_model_save(model, scratch_path("inches.g2"), warnings, NULL));
    assert_contains(warnings->pdata[0], "keep the unit of the model (in).");
}

static void test_binary(void) {
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    char bytes[1000];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (char)g_rand_int(random);
    g_assert_true(g_file_set_contents(scratch_path("a.g2"), bytes, sizeof bytes, NULL));
    GError *error = NULL;
    g_assert_null(kw_model_load(scratch_path("a.g2"), NULL, &error));
    assert_refused(&error, "not a text file");
}

static void test_unit_names(void) {
    static const char *const cases[][2] = {
        {"Mm", "mm"},         {"UM", "µm"},         {"\u03bcm", "µm"},
        {"MICROMETRE", "µm"}, {"Yards", "yd"},      {"decimeter", "dm"},
        {"angstrom", "Å"},    {"microinch", "µin"}, {"US survey foot", "ftUS"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmpstr(kw_unit_named(cases[i][0])->name, ==, cases[i][1]);
    g_assert_null(kw_unit_of_dxf(0));
    for (int code = 1; code <= 24; code++) {
        const KwUnit *unit = kw_unit_of_dxf(code);
        g_assert_true(kw_unit_named(unit->name) == unit);
        g_assert_true(kw_unit_of_size(unit->millimetres) == unit);
    }
}

static void test_spellings(void) {
    static const char *const cases[][3] = {
        {"arc.g2", "\n", "\r\n"},
        {"arc.g2", "\n", "\r"},
        {"arc.g2", "\n", "\t"},
        {"arc.g2", "0.25", "+2.5D-1"},
        {"arc.g2", "200 1 0 0", "200 1 0 4 255 0 0 255"},
        {"version-1.kw", "{\"format", "\xef\xbb\xbf{\"format"},
        {"version-1.kw", "\"units\"", "\"author\": [], \"units\""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_reads_like(changed_copy(cases[i][0], cases[i][1], cases[i][2], 0), cases[i][0]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/reading/bad-kw", test_bad_kw);
    g_test_add_func("/reading/bad-g2", test_bad_g2);
    g_test_add_func("/reading/unreadable", test_unreadable);
    g_test_add_func("/reading/found-by-fuzzing", test_found_by_fuzzing);
    g_test_add_func("/reading/cut-short", test_cut_short);
    g_test_add_func("/reading/encodings", test_encodings);
    g_test_add_func("/reading/decoding", test_decoding);
    g_test_add_func("/reading/doubtful-names", test_doubtful_names);
    g_test_add_func("/reading/json-names", test_json_names);
    g_test_add_func("/reading/lost-unit", test_lost_unit);
    g_test_add_func("/reading/binary", test_binary);
    g_test_add_func("/reading/unit-names", test_unit_names);
    g_test_add_func("/reading/spellings", test_spellings);
    return g_test_run();
}
