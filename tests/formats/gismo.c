// G+Smo XML as people write it.
#include "tests/formats/samples.h"

#define BASIS "<Basis type='BSplineBasis'><KnotVector degree='1'>0 0 1 1</KnotVector></Basis>"
#define PATCH(attributes, numbers)                                                                 \
    "<Geometry type='BSpline' " attributes ">" BASIS "<coefs geoDim='1'>" numbers                  \
    "</coefs></Geometry>"
#define WITH_ID(id) PATCH("id='" #id "'", #id " 99")

static void test_fractions(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/fraction.xml"));
    assert_point(kw_model_spline(model, 0), 1.0 / 3, 0, "1 1 0");
    assert_load_refused(scratch_file("a.xml", "<xml>" PATCH("", "0 1/0") "</xml>"), "“1/0”");
}

static void test_other_text(void) {
    static const char *const CASES[][2] = {
        {"<xml>" PATCH("label='R&D <1> &amp; &#xe9;&#0;'", "0 1") "</xml>", "R&D <1> & é&#0;"},
        {"<xml><F>x<y && y<1 &nbsp; a<b || c>d, x <= 1</F>" PATCH("label='a'", "0 1") "</xml>",
         "a"},
        {"<xml><F><![CDATA[<a> & ]]></F>" PATCH("label='a'", "<![CDATA[0]]> 1") "</xml>", "a"},
        {"<xml><!-- -- it's <a> -->" PATCH("label='a'", "0 <!-- 5 --> 1") "</xml> the end", "a"},
        {"<!DOCTYPE xml [<!ENTITY e '>'><!-- it's > -->]><xml><F>&e;</F>" PATCH("label='a'",
                                                                                "0 1") "</xml>",
         "a"},
        {"\n<?xml version='1.0' encoding='windows-1251'?><xml>" PATCH("label='\xce\xf1\xfc'",
                                                                      "0 1") "</xml>",
         "Ось"},
        {"<?xml version='1.0' encoding='none'?><xml><!--\x81-->" PATCH("label='a'", "0 1") "</xml>",
         "a"},
    };
    g_assert_cmpstr(load_warnings(data_path("faults/ampersand.xml")), ==, "Not read: 1 × formula.");
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(KwModel) model = load_model(scratch_file("a.xml", CASES[i][0]));
        g_assert_cmpstr(kw_model_name(model, 0), ==, CASES[i][1]);
        assert_point(kw_model_spline(model, 0), 1, 0, "1 0 0");
    }
}

// The id and first coordinate of each patch, and the list of patches, after two round trips.
static void assert_ids(const char *path, const char *expected) {
    g_autoptr(KwModel) model = load_model(path);
    g_autoptr(KwModel) native = through_file(model, "b.kw");
    g_autoptr(KwModel) again = through_file(native, "b.xml");
    save_warnings(again, "c.xml");
    g_autofree char *text = file_text(scratch_path("c.xml"));
    g_autoptr(GRegex) parts = g_regex_new(
        ".*?(?: id=\"(\\d+)\".*?(?:geoDim=\"\\d\">\\s(\\d+)|(id_\\w+)\">([^<]*))|</xml>\\s*)",
        G_REGEX_DOTALL, 0, NULL);
    g_autofree char *found = g_regex_replace(parts, text, -1, 0, "\\1:\\2\\3\\4 ", 0, NULL);
    g_assert_cmpstr(found, ==, expected);
}

static void test_ids(void) {
    assert_ids(data_path("faults/patch-order.xml"), "0:0 1:1 2:id_range0 1 : ");
    assert_ids(scratch_file("a.xml", "<xml>" WITH_ID(2) WITH_ID(1) "</xml>"),
               "1:1 2:2 0:id_range1 2 : ");
    assert_ids(scratch_file("a.xml", "<xml>" WITH_ID(50) PATCH("", "3 4") WITH_ID(2) "</xml>"),
               "2:2 50:50 0:3 1:id_index2 50 0 : ");
    assert_ids(scratch_file("a.xml", "<xml>" WITH_ID(0) WITH_ID(
                                         1) "<MultiPatch><patches "
                                            "type='id_index'>1 0</patches></MultiPatch></xml>"),
               "1:1 0:0 2:id_index1 0 : ");
    assert_ids(scratch_file("a.xml", "<xml>" WITH_ID(5) WITH_ID(5) "</xml>"),
               "0:5 1:5 2:id_range0 1 : ");
    assert_contains(
        load_warnings(scratch_file("a.xml", "<xml>" PATCH("id='7' label='a'", "0 1") "</xml>")),
        "do not keep their ids");
}

static void test_faulty_patch(void) {
    const char *path =
        scratch_file("a.xml", "<xml>" WITH_ID(0) PATCH("id='1'", "0") WITH_ID(2) "</xml>");
    assert_contains(load_warnings(path), "is left out (line 1: ");
    assert_ids(path, "0:0 2:2 1:id_index0 2 : ");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/gismo/fractions", test_fractions);
    g_test_add_func("/gismo/other-text", test_other_text);
    g_test_add_func("/gismo/ids", test_ids);
    g_test_add_func("/gismo/faulty-patch", test_faulty_patch);
    return g_test_run();
}
