// Which columns are the coordinates, and in which unit.
#include "tests/points/lists.h"

#define COMMAS "0.5,1,7\n2,3,8\n"
#define SPACES "0.5 1 7\n2 3 8\n"
#define ALL "a: 0.5,1,7 2,3,8"

static void test_headers(void) {
    static const ListCase CASES[] = {
        {"//X,Y,Z\n2\n" COMMAS, ALL, NULL},
        {"//X Y Z R G B\n0.5 1 7 0 0 9\n2 3 8 0 9 9\n", ALL, "left out: “R”, “G”, “B”."},
        {"Z,Y,//X\n" COMMAS, "a: 7,1,0.5 8,3,2", NULL},
        {"# z y x\n" COMMAS, "a: 7,1,0.5 8,3,2", NULL},
        {"% z, y, x\n" SPACES, "a: 7,1,0.5 8,3,2", NULL},
        {"! y x\n1\t2\n3\t4\n", "a: 2,1 4,3", NULL},
        {"; y;x\n1;2\n3;4\n", "a: 2,1 4,3", NULL},
        {"# Columns: y x\n1 2\n3 4\n", "a: 2,1 4,3", NULL},
        {"# x y z\n1 5 1\n2 7 1\n3 8 1\n", "a: 1,5,1 2,7,1 3,8,1", NULL},
        {"#,x,y\n1,5,1\n2,7,1\n", "a: 5,1 7,1", "left out: 1."},
        {"\tx\ty\n0\t1\t2\n1\t3\t4\n", "a: 1,2 3,4", "left out: 1."},
        {"x,y,Cp\n" COMMAS, "a: 0.5,1 2,3", "“Cp”"},
        {"x,y_error,y\n" COMMAS, "a: 0.5,7 2,8", "“y_error”"},
        {"id,Position X,Position Y\n" COMMAS, "a: 1,7 3,8", "“id”"},
        {"X,Y,Elevation\n" COMMAS, ALL, NULL},
        {"x,y,z,elevation\n0.5,1,7,0\n2,3,8,0\n", ALL, "left out: “elevation”."},
        {"Point,Northing,Easting,Elev.\n1,1,0.5,7\n2,3,2,8\n", ALL, "left out: “Point”."},
        {"East (m),North (m),Height (m)\n" COMMAS, "a (m): 0.5,1,7 2,3,8", NULL},
        // Comments that are no headers of these columns.
        {"# x y\n" SPACES, ALL, NULL},
        {"# x and y\n" SPACES, ALL, NULL},
        {"# x y height\n" SPACES, ALL, NULL},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_data_frames(void) {
    static const ListCase CASES[] = {
        {"0,1,2\n0.5,1.0,7.0\n2.0,3.0,8.0\n", ALL, "Line 1 is read as the numbers of the columns"},
        {"# rib\n0;1;2\n0,5;1,0;7,0\n2,0;3,0;8,0\n", ALL, "Line 2 is read as the numbers"},
        {"0,1\n9.1,5.5\n9.2,5.6\n", "a: 9.1,5.5 9.2,5.6", "numbers of the columns"},
        {"0,1\n0.1,1.1\n0.2,1.2\n", "a: 0,1 0.1,1.1 0.2,1.2", "Line 1 is read as a point"},
        {"0,1,2\n" COMMAS, "a: 0,1,2 0.5,1,7 2,3,8", "Line 1 is read as a point"},
        {"0.0,1.0\n0.5,1.0\n2.0,3.0\n", "a: 0,1 0.5,1 2,3", NULL},
        {",0,1,2\n0,0.5,1,7\n1,2,3,8\n", ALL, "Column 1 numbers the rows"},
        {",0,1\n0,0.5,1\n1,2,3\n2,4,4\n", "a: 0.5,1 2,3 4,4", "Column 1 numbers the rows"},
        {"\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0.5,1,7\n\"2\",2,3,8\n", ALL, "Column 1"},
        {"\"\";\"V1\";\"V2\";\"V3\"\n\"1\";0,5;1;7\n\"2\";2;3;8\n", ALL, "Column 1"},
        {"\"V1\" \"V2\" \"V3\"\n\"1\" 0.5 1 7\n\"2\" 2 3 8\n", ALL, "Column 1"},
        {"\"y\" \"x\" \"z\"\n\"1\" 1 0.5 7\n\"2\" 3 2 8\n", ALL, "Column 1"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_cells(void) {
    static const ListCase CASES[] = {
        {" 0.50 1.00-7.00\n-2.00-3.00 8.00\n", "a: 0.5,1,-7 -2,-3,8", NULL},
        {" 99.50100.25\n100.50101.00\n", "a: 99.5,100.25 100.5,101", NULL},
        {" 0.50D+00-0.10D+01\n-0.20E+01-0.30E-01\n", "a: 0.5,-1 -2,-0.03", NULL},
        {"x\t\ty\t\tz\n0.5\t\t1\t7\n2\t3\t\t\t8\n", ALL, NULL},
        {"\t0.5 \t 1\t7\t\t\n2   3 8\n", ALL, NULL},
        {"0.5\t1 7\n2\t3 8\n", ALL, NULL},
        {"{0.5, 1, 7}\n(2, 3, 8),\n", ALL, NULL},
        {"0.5 1 7;\n2 3 8;\n", ALL, NULL},
        {"0.5 1 7 # point 1\n2 3 8 ! 2\n", ALL, NULL},
        {"0.5,1,7 // nose, 1\n2,3,8\n", ALL, NULL},
        {"0.5 1 7 point 1\n2 3 8\n4 4 4\n", ALL " 4,4,4",
         "Line 1 is read as a point with a remark"},
        {"P 1\t0.5\t2\nP 2\t3\t4\n", "a: 0.5,2 3,4", "text beside"},
        {"2024-01-01,1,2\n2024-01-02,3,4\n", "a: 1,2 3,4", "text beside"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_units(void) {
    static const ListCase CASES[] = {
        {"X (mm),Y (mm)\n1,2\n3,4\n", "a (mm): 1,2 3,4", NULL},
        {"; x [in] y [in]\n1 2\n3 4\n", "a (in): 1,2 3,4", NULL},
        {"x_cm,y_cm\n1,2\n3,4\n", "a (cm): 1,2 3,4", NULL},
        {"x in mm;y in mm\n1;2\n3;4\n", "a (mm): 1,2 3,4", NULL},
        {"x y\n[m] [m]\n1 2\n3 4\n", "a (m): 1,2 3,4", NULL},
        {"# Units: inches\n1,2\n3,4\n", "a (in): 1,2 3,4", NULL},
        {"1mm\t2mm\n3.5mm\t4mm\n", "a (mm): 1,2 3.5,4", NULL},
        {"1\" 2\"\n3.5\" 4\"\n", "a (in): 1,2 3.5,4", NULL},
        {"1\",2\"\n3.5″,4″\n", "a (in): 1,2 3.5,4", NULL},
        {"\"1\"\"\",\"2\"\"\"\n\"3.5\"\"\",\"4\"\"\"\n", "a (in): 1,2 3.5,4", NULL},
        {"x/c y/c\n1 2\n3 4\n", "a: 1,2 3,4", NULL},
        {"# x y in percent\n1 2\n3 4\n", "a: 1,2 3,4", NULL},
        {"x (mm),y (%)\n1,2\n3,4\n", "a: 1,2 3,4", "only some coordinates in mm"},
    };
    assert_lists(CASES, G_N_ELEMENTS(CASES));
}

static void test_refusals(void) {
    static const char *const FAULTS[][2] = {
        {"Xpos,Y,Z\n" COMMAS, "“Xpos” may be the coordinate x"},
        {"t,y,z\n" COMMAS, "“t” may be the coordinate x"},
        {"x,b,z\n" COMMAS, "“b” may be the coordinate y"},
        {"x,y,height\n" COMMAS, "“height” may be the coordinate z"},
        {"x,y,Z1\n" COMMAS, "“Z1” may be the coordinate z"},
        {"x,y\n" COMMAS, "column 3, which line 1 does not name"},
        {",x,y\n" COMMAS, "column 1, which line 1 does not name"},
        {"x,y\n1,2\n3,4,5\n", "line 3 has 3 numbers"},
        {"x,y,z\n1,2\n3,4\n", "line 2 lacks coordinate 3"},
        {",a,b,c\n5,1,2,3\n9,4,5,6\n", "line 2 has 4 numbers"},
        {"1.00 2.00\n1.50.25\n3.00 4.00\n5.00 6.00\n", "line 2"},
        {"1\" 2mm\n3\" 4mm\n", "both in and mm"},
        {"x yu yl\n" SPACES, "several columns y"},
        {"1,2,3 kg\n4,5,6 kg\n", "“3 kg” may be a coordinate"},
        {"1 234,5;2;3\n1 334,5;3;4\n", "“1 234,5” may be a coordinate"},
        {"n\tx\ty\tw\n1\t2\t3\t4\n2\t\t3\t4\n3\t4\t5\t6\n", "line 3 lacks coordinate 1"},
        {"1\t2\t3\n4\t\t6\n7\t8\t9\n", "line 2 lacks coordinate 2"},
        {"x (mm),y (in)\n1,2\n3,4\n", "both mm and in"},
        {"x,y\nm,mm\n1,2\n3,4\n", "both m and mm"},
        {"1mm 2mm\n3mm 4in\n", "both mm and in"},
        {"x_m,y_m\n1,2\n3,4\nx_mm,y_mm\n1,2\n3,4\n", "both m and mm"},
    };
    assert_lists_refused(FAULTS, G_N_ELEMENTS(FAULTS));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/columns/headers", test_headers);
    g_test_add_func("/columns/data-frames", test_data_frames);
    g_test_add_func("/columns/cells", test_cells);
    g_test_add_func("/columns/units", test_units);
    g_test_add_func("/columns/refusals", test_refusals);
    return g_test_run();
}
