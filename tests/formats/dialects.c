// Small files in the ways that other programs write them.
#include "tests/formats/samples.h"

#include <math.h>

typedef struct {
    const char *name, *text;
    double u, v;
    const char *point;   // of the last object, at u and v
    const char *warning; // or NULL for none
    double area;         // or 0
} Sample;

#define G2_SQUARE "2 0 2 2 0 0 1 1 2 2 0 0 1 1 0 0 1 0 0 1 1 1 "
#define XML_LINE                                                                                   \
    "<Basis type = 'BSplineBasis'><KnotVector degree = '1'>0 0 1 1</KnotVector></Basis>"
#define JSON_SQUARE                                                                                \
    "{'shape': {'type': 'surface', 'data': {'degree_u': 1, 'degree_v': 1, 'knotvector_u': [0, 0, " \
    "1, 1], 'knotvector_v': [0, 0, 1, 1], "                                                        \
    "'control_points': {'points': [[[0, 0], [0, 2]], [[1, 0], [1, 2]]], 'weights': [[1, 1], [1, "  \
    "1]]}"
#define JSON_TRIANGLE "'type': 'freeform', 'points': [[0.25, 0.25], [0.75, 0.25], [0.25, 0.75]]"
#define OBJ_SQUARE "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\n"
#define JSON_BOX(reversed, u0, v0, u1, v1)                                                         \
    "{'reversed': " #reversed ", 'points': [[" #u0 ", " #v0 "], [" #u1 ", " #v0 "], [" #u1         \
    ", " #v1 "], [" #u0 ", " #v1 "]]}"
#define JSON_TRIMS(loops) JSON_SQUARE ", 'trims': {'data': [" loops "]}}}}"
#define OBJ_BOX(u0, v0, u1, v1)                                                                    \
    "vp " #u0 " " #v0 "\nvp " #u1 " " #v0 "\nvp " #u1 " " #v1 "\nvp " #u0 " " #v1                  \
    "\ndeg 1\ncurv2 -4 -3 -2 -1 -4\nparm u 0 0 1 2 3 4 4\nend\n"
#define OBJ_TRIMS(loops)                                                                           \
    OBJ_SQUARE "deg 1 1\nsurf 0 1 0 1 1 2 3 4\nparm u 0 0 1 1\nparm v 0 0 1 1\n" loops "end\n"
#define OBJ_LINE "deg 1\ncurv 0 1 1 2\nparm u 0 0 1 1\nend\n"
#define DXF_LINE "0|SPLINE|70|2|71|1|40|0|40|0|40|1|40|1|10|1|20|0|10|2|20|0|"
#define DXF_BLOCKS "0|SECTION|2|BLOCKS|0|BLOCK|2|Part|10|1|20|0|" DXF_LINE
#define DXF_ENTITIES "0|SECTION|2|ENTITIES|"
#define DXF_END "0|ENDSEC|0|EOF|"

static const Sample SAMPLES[] = {
    {"line.g2", "120 1 0 0 3 1 0 0 0 2 0 1 0 3 1", 0, 0, "1 6 0", NULL, 0},
    {"ellipse.g2", "140 1 0 0 3 2 3 0 0 1 0 0 1 1 0 0 0 6.283185307179586 0", G_PI_2, 0, "0 3 1",
     NULL, 0},
    {"sphere.g2",
     "270 1 0 0 3 2 0 0 0 0 0 1 1 0 0 0 6.283185307179586 -1.5707963267948966 1.5707963267948966 0",
     G_PI_2, 0, "0 2 0", NULL, 16 * G_PI},
    {"torus.g2", "290 1 0 0 3 3 1 0 0 0 0 0 1 1 0 0 1 0 6.283185307179586 0 6.283185307179586 1",
     G_PI_2, 0, "3 0 1", NULL, 12 * G_PI *G_PI},
    {"slanted-cut.g2",
     "210 1 0 0 260 3 1 0 0 0 0 0 1 1 0 0 0 0 6.283185307179586 0 1 1 0.01 1 100 0 2 0 4 2 0 0 1 2 "
     "3 3 0 0 3 0 3 2 0 0",
     0, 2, "1 0 2", NULL, 3},
    {"wide-plane.g2",
     "210 1 0 0 250 3 0 0 5 0 0 1 1 0 0 1 -1e8 1e8 -1e8 1e8 1 1 1 0.01 1 130 0 2 1 3 0 0 0 1 0 0 "
     "6.283185307179586 0",
     3, 1, "1 3 5", NULL, G_PI},
    {"space-trim.g2", "210 1 0 0 200 " G2_SQUARE "1 1 0.1 0 0 120 3 0 0 0 1 0 0 1 0 1 0", 1, 1,
     "1 1 0", "1 × trims that are given only in space", 1},
    {"nested.xml",
     "\n<?xml version='1.0'?><xml><!-- <Geometry type='BSpline'/> --><Loop><Geometry "
     "type='Nurbs'><Basis><weights>1 3</weights>" XML_LINE
     "</Basis><coefs geoDim='2' order='coordinates'>0 4 1 1</coefs></Geometry></Loop><Geometry "
     "type='THBSpline2'/></xml>",
     0.5, 0, "3 1 0", "1 × hierarchical spline (THBSpline2)", 0},
    {"rows.json", JSON_SQUARE "}}}", 1, 0, "1 0 0", NULL, 2},
    {"hole.json", JSON_SQUARE ", 'trims': {'data': [{" JSON_TRIANGLE "}]}}}}", 0, 1, "0 2 0", NULL,
     1.75},
    {"outline.json", JSON_SQUARE ", 'trims': {'data': [{'sense': 1, " JSON_TRIANGLE "}]}}}}", 0, 1,
     "0 2 0", NULL, 0.25},
    {"nested-holes.json",
     JSON_TRIMS(JSON_BOX(0, 0.1, 0.1, 0.9, 0.9) "," JSON_BOX(0, 0.2, 0.2, 0.8, 0.8)), 0, 1, "0 2 0",
     NULL, 0.72},
    {"slot.json", JSON_TRIMS(JSON_BOX(0, 0.4, -1, 0.6, 2)), 0, 1, "0 2 0", NULL, 1.6},
    {"two-outlines.json",
     JSON_TRIMS(JSON_BOX(0, 0, 0, 0.1, 0.1) "," JSON_BOX(1, 0, 0, 0.5, 0.5) "," JSON_BOX(
         true, 0.25, 0.25, 2, 0.5)),
     0, 1, "0 2 0", NULL, 0.73},
    {"odd-text.json",
     JSON_SQUARE ", 'note': 'C:\\x\t\x81', 'name': '\\udc81\\u0000\\ud835\\udefc\\\\'}}}", 1, 0,
     "1 0 0", NULL, 2},
    {"one-faulty.json",
     "{'shape': {'type': 'curve', 'data': [{}, {'degree': 1, 'knotvector': [0, 0, 1, 1], "
     "'control_points': {'points': [[0, 0], [1, 2]]}}]}}",
     1, 0, "1 2 0", "left out (object 0: “degree” is missing)", 0},
    {"odd-text.txt", "# \x81\xff\n1 2 1 # header\n2nd wall\n1\n2\n0 0 1 1\n0 1\n5 6\n1 1", 1, 0,
     "1 6 0", NULL, 0},
    {"odd-text.obj", "# \x81\\\nmtllib \x95\\\n" OBJ_SQUARE OBJ_LINE, 1, 0, "1 0 0", NULL, 0},
    {"one-faulty.obj", OBJ_SQUARE "deg 1\ncurv 0 1 1 2\nend\n" OBJ_LINE, 1, 0, "1 0 0",
     "left out (line 6: ", 0},
    {"crossing-holes.obj",
     OBJ_BOX(.1, .1, .6, .6) OBJ_BOX(.3, .3, .8, .8) OBJ_TRIMS("hole 0 4 1\nhole 0 4 2\n"), 1, 0,
     "1 0 0", NULL, 0.59},
    {"late-hole.obj",
     OBJ_BOX(0, 0, .4, 1) OBJ_BOX(.6, 0, 1, 1) OBJ_BOX(.1, .1, .3, .6)
         OBJ_TRIMS("trim 0 4 1\ntrim 0 4 2\nhole 0 4 3\n"),
     1, 0, "1 0 0", NULL, 0.7},
    {"old.txt",
     "# nurbs mesh v.0.7\n1 2\n1\n2\n0 0 1 1\n0 1\n1 1\n\n1\n2\n0\t0 1 1\n# x\n2 8D0\n1 "
     "2\nBOUNDARY 1\n1\n",
     1, 0, "4 0 0", "only up to a fault (line 16: ", 0},
    {"new.dat", "1 2\nPATCH 0\n1\n2\n0 0 1 1\n0 1\n5 6\n1 1", 1, 0, "1 6 0", NULL, 0},
    {"wide-range.obj",
     OBJ_SQUARE
     "cstype bspline\ndeg 1\ncurv 0 1 -4 \\\n -1 # note\nparm u 0 .25 .75 1\nend\nf 1 2 3",
     0.5, 0, "0.5 0.5 0", "1 × mesh face", 0},
    {"bezier.obj",
     OBJ_SQUARE "cstype bezier\ndeg 1 1\nsurf 0 1 0 1 1/1 2/2 3/3 4/4\nparm u 0 2\nparm v 0 1\nend",
     1, 1, "0.5 1 0", NULL, 0.5},
    {"insert.dxf",
     "999|note|" DXF_BLOCKS "0|LINE|0|ENDBLK|0|ENDSEC|" DXF_ENTITIES
     "0|INSERT|2|PART|10|5|20|0|41|2|50|90|70|2|44|10|230|-1|" DXF_END,
     1, 0, "-5 12 0", "1 × line", 0},
    {"unused.dxf", DXF_BLOCKS "0|ENDBLK|" DXF_END, 1, 0, "2 0 0", "never inserted", 0},
    {"fit.dxf", DXF_ENTITIES "0|SPLINE|71|3|11|0|21|0|11|3|21|4|11|6|21|0|" DXF_END, 2.5, 0,
     "1.5 2.75 0", "only fit points", 0},
    {"closed-fit.dxf",
     DXF_ENTITIES "0|SPLINE|70|1|11|0|21|0|11|1|21|0|11|1|21|1|11|0|21|1|" DXF_END, 0.5, 0,
     "0.5 -0.1875 0", "only fit points", 0},
};

static const char *const REFUSED[][3] = {
    {"a.g2", "250 1 0 0 3 0 0 0 0 0 1 1 0 0 0 0", "only 1 × surface without bounds"},
    {"a.g2", "130 1 0 0 3 1 0 0 0 0 0 1\n0 0 1 0 1 0", "line 2: the axes are zero or parallel"},
    {"a.xml",
     "<xml>\n<Geometry type='BSpline'>" XML_LINE
     "\n<coefs geoDim='1'>\n0\nx</coefs></Geometry></xml>",
     "line 5: expected a coordinate"},
    {"a.xml",
     "<xml><Geometry type='BSpline'>" XML_LINE
     "<coefs geoDim='1' format='b64float64'/></Geometry></xml>",
     "is not read"},
    {"a.xml", "<xml>\n<Geometry></xml>", "line 2"},
    {"a.json", "{'shape': {'type': 'curve', 'data': [{'degree': 1}]}}",
     "object 0: “knotvector” is missing"},
    {"a.json", JSON_SQUARE ", 'size_u': 3}}}", "“size_u” does not fit"},
    {"a.json", JSON_TRIMS(JSON_BOX(0, 0, 0, 1, 1)), "the trims leave nothing"},
    {"a.txt", "1 1 1\n1\n19000000\n0 0 1 1\n", "line 4: expected a knot and 19000002 numbers"},
    {"a.txt", "3 3 1\n1 1 1\n9999 9999 9999\n", "line 3"},
    {"a.txt", "hello", "line 1: expected a number of a GeoPDEs header"},
    {"a.obj", OBJ_SQUARE "cstype bspline\nf 1 2 3\n", "only 1 × mesh face"},
    {"a.obj", OBJ_SQUARE "deg 1\ncurv 0 1 1 5\n", "line 6: there is no vertex “5”"},
    {"a.obj", OBJ_SQUARE "deg 1\ncurv 0 1 1 2\n", "line 6: this element has no “end”"},
    {"a.dxf", DXF_ENTITIES DXF_LINE, "the file ends inside a section"},
    {"a.dxf",
     DXF_BLOCKS "0|INSERT|2|Part|0|ENDBLK|0|ENDSEC|" DXF_ENTITIES "0|INSERT|2|Part|" DXF_END,
     "blocks nest more than 32 deep"},
    {"a.igs", "hello\n", "line 1: an IGES record has 80 columns"},
    {"a.stp", "ISO-10303-21;\nHEADER;\n", "line 2: the file ends before"},
};

// The tables spell a double quote as ', and a line end of DXF as |.
static const char *write_sample(const char *name, const char *given, const char *line_end) {
    g_autoptr(GString) text = g_string_new(given);
    g_string_replace(text, "'", "\"", 0);
    g_string_replace(text, "|", "\n", 0);
    g_string_replace(text, "\n", line_end, 0);
    return scratch_file(name, text->str);
}

static void test_sample(gconstpointer data) {
    const Sample *sample = data;
    for (int windows = 0; windows < 2; windows++) {
        const char *path = write_sample(sample->name, sample->text, windows ? " \r\n" : "\n");
        g_autoptr(KwModel) model = load_model(path);
        const KwObject *object = kw_model_object(model, kw_model_count(model) - 1);
        assert_point(object->result, sample->u, sample->v, sample->point);
        if (sample->warning)
            assert_contains(load_warnings(path), sample->warning);
        else
            g_assert_cmpstr(load_warnings(path), ==, "");
        if (sample->area > 0)
            g_assert_cmpfloat_with_epsilon(mesh_area(object), sample->area, 2e-3 * sample->area);
    }
}

static void test_refused(void) {
    for (size_t i = 0; i < G_N_ELEMENTS(REFUSED); i++)
        assert_load_refused(write_sample(REFUSED[i][0], REFUSED[i][1], "\n"), REFUSED[i][2]);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(SAMPLES); i++) {
        g_autofree char *path = g_strconcat("/dialects/", SAMPLES[i].name, NULL);
        g_test_add_data_func(path, &SAMPLES[i], test_sample);
    }
    g_test_add_func("/dialects/refused", test_refused);
    return g_test_run();
}
