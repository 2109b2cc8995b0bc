#include "core/region/trim-clip.h"
#include "core/region/trim-curve.h"
#include "core/region/trim-loop.h"
#include "tests/formats/samples.h"
#include "tests/support/property.h"
#include "tests/support/random.h"

#include <math.h>

static void test_loops_are_put_in_order(void) {
    g_autoptr(KwModel) model = sample_plate();
    const KwTrims *trims = kw_model_object(model, 0)->trims;
    int count = 0;
    const KwLoop *loops = kw_trims_loops(trims, &count);
    g_assert_true(count == 2 && !loops[0].hole && loops[1].hole);
    g_assert_cmpuint(loops[0].curves->len, ==, 2); // with the line that closes it
    g_assert_cmpfloat_with_epsilon(kw_loop_area(&loops[0]), 7.5, 1e-12);
    g_assert_cmpfloat_with_epsilon(kw_loop_area(&loops[1]), -G_PI / 4, 3e-4);
    g_assert_true(kw_trims_contain(trims, (KwUv){2, 1}));
    g_assert_false(kw_trims_contain(trims, (KwUv){1, 1}));
    g_assert_false(kw_trims_contain(trims, (KwUv){3.9, 1.9}));
}

static void test_curves_are_chained(void) {
    static const double sides[][4] = {{0, 0, 1, 0}, {0, 1, 1, 1}, {0, 0, 0, 1}, {1, 1, 1, 0}};
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    GPtrArray *curves = kw_loop_list_add(loops);
    for (int i = 0; i < 4; i++)
        g_ptr_array_add(curves, kw_curve_of_lines(sides[i], 2, 2, NULL));
    g_autoptr(KwTrims) trims = kw_trims_new(loops);
    g_assert_cmpuint(trims->loops[0].curves->len, ==, 4);
    g_assert_cmpfloat(kw_loop_area(trims->loops), ==, 1);
}

static void test_kept_through_edits(void) {
    g_autoptr(KwModel) model = sample_plate();
    const KwObject *plate = kw_model_object(model, 0);
    g_autoptr(KwObject) edited = kw_object_with_script(plate, "merge u", &plate->options, NULL);
    g_autoptr(KwObject) accepted = kw_object_with_original(edited, edited->result);
    g_autoptr(KwObject) renamed = kw_object_renamed(accepted, "other");
    g_assert_true(renamed->trims == plate->trims);

    kw_model_put(model, edited);
    g_autoptr(KwModel) again = through_file(model, "a.kw");
    save_warnings(again, "b.kw");
    g_autofree char *first = file_text(scratch_path("a.kw"));
    g_autofree char *second = file_text(scratch_path("b.kw"));
    assert_contains(first, "\"trims\"");
    g_assert_cmpstr(first, ==, second);
}

static void parts_of_curves(GRand *rand) {
    g_autoptr(KwSpline) curve =
        random_spline(rand, 1, 6, WITH_UNCLAMPED | WITH_REPEATS | WITH_WEIGHTS);
    const KwKnots *knots = kw_space_knots(curve->space, 0);
    const double from = g_rand_double_range(rand, kw_knots_start(knots), kw_knots_end(knots));
    const double to = g_rand_double_range(rand, kw_knots_start(knots), kw_knots_end(knots));
    g_autoptr(KwSpline) part = kw_curve_part(curve, from, to, NULL);
    for (int i = 0; i <= 4; i++) {
        double a[3] = {0};
        double b[3] = {0};
        kw_spline_evaluate(curve, (double[]){from + (to - from) * i / 4}, a);
        kw_spline_evaluate(part, (double[]){fmin(from, to) + fabs(to - from) * i / 4}, b);
        check_at_most("distance", hypot(a[0] - b[0], a[1] - b[1]), 1e-11);
    }
}

// A star around the middle of the unit square. On a grid, its corners meet those of the mesh.
static void add_star(GPtrArray *loops, GRand *rand, double radius, int grid) {
    const int count = g_rand_int_range(rand, 6, grid ? 10 : 200);
    g_autofree double *points = g_new(double, 2 * count);
    for (int i = 0; i < 2 * count; i += 2) {
        const double reach = radius * g_rand_double_range(rand, 0.7, 1);
        points[i] = 0.5 + reach * cos(G_PI * i / count);
        points[i + 1] = 0.5 + reach * sin(G_PI * i / count);
    }
    for (int i = 0; grid && i < 2 * count; i++)
        points[i] = round(points[i] * grid) / grid;
    g_ptr_array_add(kw_loop_list_add(loops), kw_curve_of_lines(points, 2, count, NULL));
}

static KwClipped clip_square(const KwTrims *trims, int cells, GArray *vertices) {
    const guint32 side = cells + 1;
    g_autoptr(GArray) corners = g_array_new(false, false, sizeof(guint32));
    for (guint32 k = 0, row = 0, column = 0; row < side; k++) {
        g_array_append_vals(vertices, (&(KwUv){(double)column / cells, (double)row / cells}), 1);
        if (column + 1 < side && row + 1 < side)
            g_array_append_vals(
                corners, ((guint32[]){k, k + 1, k + side, k + 1, k + side + 1, k + side}), 6);
        column = column + 1 < side ? column + 1 : 0;
        row += column == 0;
    }
    const KwClipped clipped = kw_trims_clip(trims, (KwUv *)vertices->data, vertices->len,
                                            (guint32 *)corners->data, corners->len / 3);
    for (guint i = 0; i < clipped.added->len; i++)
        g_array_append_val(vertices, g_array_index(clipped.added, KwCutVertex, i).at);
    return clipped;
}

static void clipping_keeps_the_area(GRand *rand) {
    const int cells = 1 << g_rand_int_range(rand, 0, 7);
    const int grid = g_rand_boolean(rand) ? 16 : 0;
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    add_star(loops, rand, 0.5, grid);
    add_star(loops, rand, 0.2, grid);
    g_autoptr(KwTrims) trims = kw_trims_new(loops);
    g_autoptr(GArray) vertices = g_array_new(false, false, sizeof(KwUv));
    g_auto(KwClipped) clipped = clip_square(trims, cells, vertices);

    double area = 0;
    for (guint i = 0; i < clipped.corners->len; i += 3) {
        KwUv p[4];
        for (int k = 0; k < 4; k++)
            p[k] =
                g_array_index(vertices, KwUv, g_array_index(clipped.corners, guint32, i + k % 3));
        area += fabs(kw_loop_area(&(KwLoop){.points = p, .count = 4}));
    }
    note("%d cells, grid %d", cells, grid);
    check_at_most(
        "area", fabs(area - kw_loop_area(&trims->loops[0]) - kw_loop_area(&trims->loops[1])), 1e-8);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/trims/loops-are-put-in-order", test_loops_are_put_in_order);
    g_test_add_func("/trims/curves-are-chained", test_curves_are_chained);
    g_test_add_func("/trims/kept-through-edits", test_kept_through_edits);
    add_property("/trims/parts-of-curves", parts_of_curves, 100);
    add_property("/trims/clipping-keeps-the-area", clipping_keeps_the_area, 100);
    return g_test_run();
}
