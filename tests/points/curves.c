// Which lines are points, and of which curve.
#include "tests/points/lists.h"

#define WING "1 0\n.5 .1\n0 0\n.5 -.1\n1 0\n"
#define WING_READ " 1,0 0.5,0.1 0,0 0.5,-0.1 1,0"
#define FLAP "1.4 0\n1.3 .02\n1.1 0\n1.3 -.02\n1.4 0\n"
#define FLAP_READ " 1.4,0 1.3,0.02 1.1,0 1.3,-0.02 1.4,0"
#define UPPER "0 0\n.4 .1\n1 0\n"
#define LOWER "0 0\n.4 -.05\n1 0\n"
#define SIDES_READ " 1,0 0.4,0.1 0,0 0,0 0.4,-0.05 1,0"
#define OPENVSP(flag) "DEMO GEOM AIRFOIL FILE\nWing 12\n" flag "\tSym Flag (0 - No, 1 - Yes)\n"

static void test_titles(void) {
    static const ListCase CASES[] = {
        {"Wing 7 .50 span\n" WING, "a:" WING_READ, NULL},
        {"Re 100 at 0.1\nRe 200 at 0.2\nTP-2890\n" WING, "a:" WING_READ, NULL},
        {"Wing\n5\n" WING, "a:" WING_READ, NULL},
        {"Wing\n-2 3 -2.5 3.5 1\n" WING, "a:" WING_READ, NULL},
        {"Section 12\nA 1 2\nB 3 4\n", "a: 1,2 3,4", "Line 1 is read as a title"},
        {"2412\n" WING, "a:" WING_READ, "Line 1 is read as a title"},
        {"63 412\n" WING, "a:" WING_READ, "Line 1 is read as a title"},
        {"64-206 1.5\n" WING, "a:" WING_READ, "Line 1 is read as a title"},
        {"00 12 wing\n" WING, "a:" WING_READ, "Line 1 is read as a title"},
        {"5 2\n100 0\n50 9\n0 0\n50 -9\n100 0\n", "a: 100,0 50,9 0,0 50,-9 100,0", "Line 1"},
        {"1 1\n" WING, "a: 1,1" WING_READ, "Line 1 is read as a point"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_notes(void) {
    static const ListCase CASES[] = {
        {WING "\n26/10/2001 http://example.org/?t=1\n", "a:" WING_READ, "from line 7"},
        {WING "\nDicke: 7,83 %\n 86 - the year;\n", "a:" WING_READ, "from line 7"},
        {WING "changed\n0.9 0.1 -> 1 0\n0 0.1 -> 0 0\n", "a:" WING_READ, "from line 6"},
        {WING "Re cl\n100 1\n200 1.1 3\n300 1.2\n", "a:" WING_READ, "from line 6"},
        {WING "\n.12 .3 thickness and place\n", "a:" WING_READ, "Line 7 is read as a note"},
        {WING "\n.12 .3 thickness\n.02 .4 camber\n", "a:" WING_READ, "Line 8 is read as a note"},
        {"3 3\n\n" UPPER "\n" LOWER "\n.12 .3 thickness\n", "a:" SIDES_READ, "Line 11"},
        {"1 0\n.5 .1\n0 0\n.5 -.1\n.9 -.02\n\n1 0 tail\n",
         "a: 1,0 0.5,0.1 0,0 0.5,-0.1 0.9,-0.02 1,0", "Line 7 is read as a point with a remark"},
        {WING "2001\n", "a:" WING_READ, "from line 6"},
        {WING "12.0 30.0\n", "a:" WING_READ, "Line 6 is read as a note"},
        {WING "\nalpha cl\n0 .2\n2 .4\n4 .6\n", "a:" WING_READ, "Lines 8 to 10"},
        {WING "\nalpha cl cd\n0 .2 1\n2 .4 1\n", "a:" WING_READ, "numbers in line 8"},
        {"x,y\n1,2\n3,4\n\nalpha,cl\n1,2\n3,4\n", "a: 1,2 3,4", "numbers in line 6"},
        {"Wing\n1 0\n.5 .1\n0 0\nlower side\n.5 -.1\n1 0\n", "a:" WING_READ, "Line 5"},
        {"0 0\n1 1\nchecked\n2 0\n3 1\n", "a: 0,0 1,1 2,0 3,1", "Line 3"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_airfoils(void) {
    static const ListCase CASES[] = {
        {OPENVSP("0") "3\tNum Pnts Upper\n3\tNum Pnts Lower\n" UPPER "\n" LOWER, "a:" SIDES_READ,
         "joined"},
        {OPENVSP("0") "3\tNum Pnts Upper\n2\tNum Pnts Lower\n0\t0\n.4\t.1\n1\t0\n0\t-.1\n1\t0\n",
         "a: 1,0 0.4,0.1 0,0 0,-0.1 1,0", "joined"},
        {OPENVSP("0") "4\tNum Pnts Upper\n3\tNum Pnts Lower\n" UPPER "\n" LOWER, "a:" SIDES_READ,
         "announces 7 points, but there are 6"},
        {OPENVSP("1") "3\tNum Pnts Upper\n" UPPER, "a: 1,0 0.4,0.1 0,0 0,0 0.4,-0.1 1,0",
         "mirrored"},
        {"Wing\n4. 4.\n\n" UPPER "\n" LOWER, "a:" SIDES_READ, "announces 8 points"},
        {"63 412\n3 3\n" UPPER LOWER, "a:" SIDES_READ, "Line 1 is read as a title"},
        {"3 3\nUpper\n" UPPER "Lower\n" LOWER, "a:" SIDES_READ, "joined"},
        {"1 ......\n1 (0.002)\n.5 .1\n0 ......\n0 0\n.5 -.1\n1 (-0.002)\n",
         "a: 1,0.002 0.5,0.1 0,0 0.5,-0.1 1,-0.002", "Line 4 lacks a coordinate"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_elements(void) {
    static const char BOTH[] = "a 1:" WING_READ " | a 2:" FLAP_READ;
    static const ListCase CASES[] = {
        {"Both\n-2 3 -2.5 3.5\n" WING "999. 999.\n" FLAP "999 999\n", BOTH, NULL},
        {WING "\n" FLAP, BOTH, NULL},
        {WING "NaN NaN\n" FLAP, BOTH, NULL},
        {"5\n" WING "5\n" FLAP, BOTH, NULL},
        {"# Both\n# Main\n" WING "# Flap\n" FLAP, "Main:" WING_READ " | Flap:" FLAP_READ, NULL},
        {"Main\n" WING "Flap 30.5\n" FLAP, "Main:" WING_READ " | Flap 30.5:" FLAP_READ, NULL},
        {"A\n3 3\n" UPPER LOWER "B\n3 3\n" UPPER LOWER, "A:" SIDES_READ " | B:" SIDES_READ,
         "joined"},
        {"A\n0 0\n1 1\nB\n2 0\n3 1\n", "A: 0,0 1,1 | B: 2,0 3,1", "begins at line 5"},
        {"0 0\n1 1\n\n0 5\n1 6\n", "a 1: 0,0 1,1 | a 2: 0,5 1,6", "begins at line 4"},
        {"0 0\n1 1\n2 2\n\n0 0\n1 1\n2 4\n3 9\n\n\n20 0\n21 0\n",
         "a 1: 0,0 1,1 2,2 | a 2: 0,0 1,1 2,4 3,9 | a 3: 20,0 21,0", "begins at line 11"},
        {"Name,Wing 12\nChord(mm),100\n,\nAirfoil surface,\nX(mm),Y(mm)\n1,0\n.5,.1\n0,0\n.5,-.1\n"
         "1,0\n,\nCamber line,\nX(mm),Y(mm)\n0,0\n.5,.02\n1,0\n,\nChord "
         "line,\nX(mm),Y(mm)\n0,0\n1,0\n",
         "Airfoil surface (mm):" WING_READ " | Camber line (mm): 0,0 0.5,0.02 1,0 | "
         "Chord line (mm): 0,0 1,0",
         NULL},
        // One curve.
        {"1 0\n.5 .1\n0 0\n\n# lower\n.5 -.1\n\n\n1 0\n", "a:" WING_READ, NULL},
        {"0,0\n1,1\n,\n0,5\n1,6\n", "a: 0,0 1,1 0,5 1,6", "goes on across the gap before line 4"},
        {"0 0\n999 0\n999 999\n0 999\n", "a: 0,0 999,0 999,999 0,999", "Line 3 is read as a point"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_labels(void) {
    static const ListCase CASES[] = {
        {"curve,x,y\n1,0,0\n1,1,1\n2,2,0\n2,3,1\n", "curve 1: 0,0 1,1 | curve 2: 2,0 3,1",
         "wherever column 1 changes"},
        {"main,0,0\nmain,1,1\nflap,2,0\nflap,3,1\n", "main: 0,0 1,1 | flap: 2,0 3,1", "column 1"},
        {"x,y,Rippe\n0,0,A\n1,0,A\n0,9,B\n1,9,B\n", "A: 0,0 1,0 | B: 0,9 1,9", "column 3"},
        // One curve.
        {"x,y,red\n0,0,0\n1,1,0\n2,0,255\n3,1,255\n", "a: 0,0 1,1 2,0 3,1", "left out: “red”"},
        {"upper 1 0\nupper .5 .1\nupper 0 0\nlower .5 -.1\nlower 1 0\n", "a:" WING_READ, "text"},
        {"id,x,y\n1,0,0\n2,1,1\n1,2,0\n2,3,1\n", "a: 0,0 1,1 2,0 3,1", "“id” is not used"},
        {"1,0,0\n1,1,1\n1,2,0\n2,0,5\n2,1,6\n2,2,5\n", "a: 1,0,0 1,1,1 1,2,0 2,0,5 2,1,6 2,2,5",
         "The first column is read as x"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_refusals(void) {
    static const char *const FAULTS[][2] = {
        {"1 0\n.5 .1\n0 0\n.5 (.1)\n1 0\n", "line 4: brackets"},
        {"0 0\n1 ....\n2 1\n3 3\n", "line 2: “....”"},
        {"1 2 3\n4 5\n6 7\n8 9\n", "line 1 has 3 numbers"},
        {"1 2\n3 4\n5 6\n7\n", "line 4 lacks coordinate 2"},
        {"1,2\n3,4\nabc,5\n7,8\n9,9\n", "line 3: “abc”"},
        {"1 2\n3 4\nnan nan\n7 8\n9 9\n", "line 3: “nan”"},
        {"A 1 2\nB 3 4\nthe nose 5 6\nC 7 8\n", "line 3"},
        {WING "1 0.O\n", "line 6: “0.O”"},
        {WING "1.O 0\n" FLAP, "line 6: “1.O”"},
        {WING "999 999\n2 0\n", "line 7 has only one point"},
    };
    assert_lists_refused(FAULTS, G_N_ELEMENTS(FAULTS));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/curves/titles", test_titles);
    g_test_add_func("/curves/notes", test_notes);
    g_test_add_func("/curves/airfoils", test_airfoils);
    g_test_add_func("/curves/elements", test_elements);
    g_test_add_func("/curves/labels", test_labels);
    g_test_add_func("/curves/refusals", test_refusals);
    return g_test_run();
}
