// Outlines and holes that overlap, and trims as other programs want them.
#include "core/body/analytic.h"
#include "core/formats/g2/loop.h"
#include "core/formats/raw-spline.h"
#include "core/region/trim-combine.h"
#include "core/region/trim-curve.h"
#include "core/region/trim-loop.h"
#include "tests/formats/samples.h"
#include "tests/support/property.h"

#include <math.h>

enum {
    MOST_SHAPES = 7,
    GRID = 8
};

// A disc, a square, or a square on its corner.
typedef struct {
    KwUv centre;
    double radius, norm;
    bool hole;
} Shape;

static double draw(GRand *rand, bool on_grid, double from, double to) {
    const double value = g_rand_double_range(rand, from, to);
    return on_grid ? ceil(value * GRID) / GRID : value;
}

// Negative inside.
static double depth_of(const Shape *shape, KwUv at) {
    const double u = fabs(at.u - shape->centre.u);
    const double v = fabs(at.v - shape->centre.v);
    if (shape->norm == 2)
        return hypot(u, v) - shape->radius;
    return (shape->norm == 1 ? u + v : fmax(u, v)) - shape->radius;
}

static KwSpline *outline_of(const Shape *shape, bool clockwise) {
    const double r = shape->radius;
    const double up = clockwise ? -r : r;
    if (shape->norm == 2)
        return kw_analytic_arc((double[]){shape->centre.u, shape->centre.v, 0}, (double[]){r, 0, 0},
                               (double[]){0, up, 0}, (KwInterval){0, 2 * G_PI, true}, NULL);
    static const int CORNERS[2][8] = {{1, 1, -1, 1, -1, -1, 1, -1}, {1, 0, 0, 1, -1, 0, 0, -1}};
    double points[8];
    for (int i = 0; i < 8; i += 2) {
        points[i] = shape->centre.u + r * CORNERS[shape->norm == 1][i];
        points[i + 1] = shape->centre.v + up * CORNERS[shape->norm == 1][i + 1];
    }
    return kw_curve_of_lines(points, 2, 4, NULL);
}

// On a grid, shapes share edges and corners, touch and repeat.
static void add_shapes(GRand *rand, bool on_grid, Shape *shapes, int count, GArray *borders) {
    shapes[0] = (Shape){{0.5, 0.5}, 0.5, INFINITY, false};
    for (int i = 0; i < count; i++) {
        if (i > 0 || g_rand_boolean(rand))
            shapes[i] = (Shape){{draw(rand, on_grid, 0, 1), draw(rand, on_grid, 0, 1)},
                                draw(rand, on_grid, 0.02, i ? 0.35 : 0.6),
                                (double[]){1, 2, INFINITY}[g_rand_int_range(rand, 0, 3)],
                                i > 0 && g_rand_int_range(rand, 0, 4) > 0};
        note("%g %g radius %g norm %g hole %d;", shapes[i].centre.u, shapes[i].centre.v,
             shapes[i].radius, shapes[i].norm, shapes[i].hole);
        g_autoptr(GPtrArray) curves = kw_curve_list_new();
        g_ptr_array_add(curves, outline_of(&shapes[i], g_rand_boolean(rand)));
        kw_border_list_add(borders, curves, shapes[i].hole, 0);
    }
}

// Negative where the surface is.
static double depth_in_all(const Shape *shapes, int count, KwUv at) {
    double outlines = INFINITY;
    double others = fmax(fabs(at.u - 0.5), fabs(at.v - 0.5)) - 0.5;
    for (int i = 0; i < count; i++) {
        if (shapes[i].hole)
            others = fmax(others, -depth_of(&shapes[i], at));
        else
            outlines = fmin(outlines, depth_of(&shapes[i], at));
    }
    return fmax(outlines, others);
}

// On a Fibonacci lattice, which no edge of a shape runs along.
static double sampled_area(const Shape *shapes, int count) {
    const int samples = 10946;
    int inside = 0;
    for (int i = 0; i < samples; i++)
        inside +=
            depth_in_all(shapes, count,
                         (KwUv){(i + 0.3) / samples, (i * 6765 % samples + 0.6) / samples}) < 0;
    return (double)inside / samples;
}

static void shapes_combine(GRand *rand) {
    const bool on_grid = g_rand_boolean(rand);
    const int count = g_rand_int_range(rand, 1, MOST_SHAPES + 1);
    Shape shapes[MOST_SHAPES];
    g_autoptr(GArray) borders = kw_border_list_new();
    add_shapes(rand, on_grid, shapes, count, borders);
    g_autoptr(GPtrArray) loops = kw_borders_combine(borders, (KwUv){0, 0}, (KwUv){1, 1}, NULL);
    g_autoptr(KwTrims) trims = loops ? kw_trims_new(loops) : NULL;
    for (int i = 0; i < 1000; i++) {
        const KwUv at = {g_rand_double_range(rand, -0.1, 1.1),
                         g_rand_double_range(rand, -0.1, 1.1)};
        const double depth = depth_in_all(shapes, count, at);
        if ((trims && kw_trims_contain(trims, at)) != (depth < 0))
            check_at_most("depth of a point on the wrong side", fabs(depth), 1e-3);
    }
    double area = 0;
    for (int i = 0; trims && i < trims->count; i++) {
        check_at_most(on_grid ? "gap on a grid" : "gap", kw_g2_loop_gap(trims->loops[i].curves),
                      on_grid ? 1e-3 : 1e-7);
        area += kw_loop_area(&trims->loops[i]);
    }
    // This holds only if outlines and holes are told apart.
    check_at_most("error of the area", fabs(area - sampled_area(shapes, count)), 4e-3);
}

static double area_in(const char *path) {
    g_autoptr(KwModel) model = load_model(path);
    return mesh_area(kw_model_object(model, 0));
}

static void test_faults(void) {
    static const struct {
        const char *name, *copy;
        double area;
    } CASES[] = {{"faults/overlapping-holes.json", "a.json", 0.59},
                 {"faults/hole-then-island.obj", "a.obj", 0.68}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(KwModel) model = load_model(data_path(CASES[i].name));
        g_assert_cmpfloat_with_epsilon(mesh_area(kw_model_object(model, 0)), CASES[i].area, 1e-8);
        save_warnings(model, CASES[i].copy);
        g_assert_cmpfloat_with_epsilon(area_in(scratch_path(CASES[i].copy)), CASES[i].area, 1e-8);
    }
    g_autoptr(KwModel) island = load_model(data_path("faults/hole-then-island.obj"));
    assert_save_refused(island, "b.json", "one inside a hole");
}

// Splipy's conditions on a loop, as g2-loop.h gives them.
static void assert_fit_for_splipy(const GPtrArray *curves) {
    double turned = 0;
    KwUv last[2] = {{0}};
    for (guint i = 0; i < 2 * curves->len; i++) {
        const KwSpline *curve = curves->pdata[i < curves->len ? i : i - curves->len];
        for (int k = 0; k < kw_spline_point_count(curve); k++) {
            double point[3];
            const double weight = kw_spline_point(curve, k, point);
            const KwUv at = {weight * point[0], weight * point[1]};
            g_assert_true(!curve->weights == !((KwSpline *)curves->pdata[0])->weights);
            if (k == 0) {
                g_assert_true(weight == 1 &&
                              (i == 0 || hypot(at.u - last[1].u, at.v - last[1].v) < 1e-12));
                continue;
            }
            const KwUv a = {last[1].u - last[0].u, last[1].v - last[0].v};
            const KwUv b = {at.u - last[1].u, at.v - last[1].v};
            turned += i >= curves->len ? atan2(a.u * b.v - a.v * b.u, a.u * b.u + a.v * b.v) : 0;
            last[0] = last[1];
            last[1] = at;
        }
    }
    g_assert_cmpfloat_with_epsilon(fabs(turned), 2 * G_PI, 1e-9);
}

// A circle cut at any place has uneven weights at its ends.
static void loops_suit_splipy(GRand *rand) {
    const Shape disc = {
        {g_rand_double(rand), g_rand_double(rand)}, draw(rand, false, 0.02, 1), 2, 0};
    g_autoptr(KwSpline) circle = outline_of(&disc, false);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_ptr_array_add(kw_loop_list_add(loops),
                    kw_curve_part(circle, draw(rand, false, 0, 2), draw(rand, false, 3, 6), NULL));
    g_autoptr(KwTrims) trims = kw_trims_new(loops);
    bool accepted = false;
    g_autoptr(GPtrArray) curves = kw_g2_loop_curves(trims->loops, &accepted);
    g_assert_true(accepted);
    assert_fit_for_splipy(curves);
    for (guint i = 0; i + 1 < curves->len; i++) {
        const KwKnots *knots = kw_space_knots(kw_spline_space(curves->pdata[i]), 0);
        const double t = g_rand_double_range(rand, kw_knots_start(knots), kw_knots_end(knots));
        check_at_most("distance", fabs(depth_of(&disc, kw_curve_at(curves->pdata[i], t))), 1e-14);
    }
}

static void test_round_corner(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/round-corner.kw"));
    g_assert_cmpstr(save_warnings(model, "a.g2"), ==, "");
    g_autofree char *text = file_text(scratch_path("a.g2"));
    assert_contains(text, "1 100 100\n2 1\n3 2\n0 0 1 2 2\n0 1 1\n0 0 1\n1 0 1\n");
    g_assert_cmpfloat_with_epsilon(area_in(scratch_path("a.g2")), G_PI / 4, 2e-4);
}

static void test_warning_for_splipy(void) {
    g_autoptr(KwModel) model = sample_plate();
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_ptr_array_add(kw_loop_list_add(loops),
                    kw_curve_of_lines((double[]){0, 0, 1, 1, 1, 0, 0, 1}, 2, 4, NULL));
    kw_model_add_read(model, "bow", kw_model_spline(model, 0), loops);
    assert_contains(save_warnings(model, "a.g2"), "Splipy may refuse the file: a trim of “bow”");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/overlaps/shapes-combine", shapes_combine, 200);
    g_test_add_func("/overlaps/faults", test_faults);
    add_property("/overlaps/loops-suit-splipy", loops_suit_splipy, 50);
    g_test_add_func("/overlaps/round-corner", test_round_corner);
    g_test_add_func("/overlaps/warning-for-splipy", test_warning_for_splipy);
    return g_test_run();
}
