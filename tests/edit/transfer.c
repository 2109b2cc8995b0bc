// Fields between meshes that do not match.
#include "core/edit/fields/transfer.h"
#include "tests/support/fields.h"
#include "tests/support/property.h"

#include <math.h>

static const KwFunctionOptions BEZIER = {.method = KW_METHOD_BEZIER};

static KwSpline *transfer(const KwSpline *patch, const KwSpline *field, const KwSpline *target,
                          GError **error) {
    g_autoptr(KwLookup) lookup = kw_lookup_new(patch, field, error);
    return lookup ? kw_lookup_project(lookup, target, &BEZIER, NULL, NULL, error) : NULL;
}

// Every patch holds the linear functions of place, so these arrive exactly.
static void keeps_linear(GRand *rand) {
    g_autoptr(KwSpline) grid =
        unit_grid(2, g_rand_int_range(rand, 2, 4), g_rand_int_range(rand, 1, 5));
    g_autoptr(KwSpline) bent = project_formula("x + y^2/3, y - x^2/4, x + y^2/3", grid, BEZIER);
    const int count = kw_spline_point_count(bent);
    bent->weights = g_new0(double, count);
    for (int i = 0; i < count; i++)
        bent->weights[i] = g_rand_double_range(rand, 0.9, 1.1);
    g_autoptr(KwSpline) local = apply(bent, "insert u 0.4 from 0 to 0.5", 0, 0);
    const int kind = g_rand_int_range(rand, 0, 3);
    g_autoptr(KwSpline) patch =
        kind == 2 ? extracted_from(local, false) : kw_spline_ref(kind ? local : bent);
    const char *linear = "1 + x - 2*y, 3, z, y";
    g_autoptr(KwSpline) field = project_formula(linear, patch, BEZIER);

    // The same region, out to its boundary, with another mesh.
    g_autoptr(KwSpline) target = apply(bent, "insert u 0.3;insert v 0.7;elevate u", 0, 0);
    g_autoptr(KwSpline) moved = transfer(patch, field, target, NULL);
    check_at_most("error", formula_error(linear, target, moved).max, 1e-10);
}

static void find_range(const KwSpline *field, double range[2]) {
    enum {
        COUNT = 241
    };
    double at[COUNT];
    for (int i = 0; i < COUNT; i++)
        at[i] = i / (COUNT - 1.0);
    g_autofree double *values =
        kw_spline_sample(field, &(KwLattice){{at, at}, {COUNT, COUNT, 1}}, KW_SAMPLE_POINTS);
    range[0] = range[1] = 0;
    for (int i = 0; i < 3 * COUNT * COUNT; i += 3) {
        range[0] = MIN(range[0], values[i]);
        range[1] = MAX(range[1], values[i]);
    }
    g_test_message("from %.5f to %.5f", range[0], range[1]);
}

// AddressSanitizer would take ten seconds over all steps, and has seen all their code after five.
#ifdef __SANITIZE_ADDRESS__
static const bool ALL_TURNS = false;
#else
static const bool ALL_TURNS = true;
#endif

// The paper's eight turns. After a quarter of one, the hill must be where it belongs.
static void test_cone(void) {
    g_autoptr(KwSpline) grid = unit_grid(2, 2, 30);
    g_autoptr(KwSpline) square = project_formula("3*x - 1.5, 3*y - 1.5", grid, BEZIER);
    g_autoptr(KwSpline) turned =
        project_formula("x*cos(pi/10) - y*sin(pi/10), x*sin(pi/10) + y*cos(pi/10)", square, BEZIER);
    g_autoptr(KwSpline) field =
        project_formula("(1 + cos(pi*min(hypot(x - 0.75, y)/0.75, 1)))/2", square, BEZIER);
    double range[2];
    find_range(field, range);
    g_assert_cmpfloat_with_epsilon(range[0], -0.003, 5e-4);
    g_assert_cmpfloat_with_epsilon(range[1], 1.000, 5e-4);
    for (int step = 1; step <= (ALL_TURNS ? 160 : 5); step++) {
        g_autoptr(KwSpline) before = field;
        field = transfer(turned, before, square, NULL);
        if (step == 5)
            g_assert_cmpfloat(
                formula_error("(1 + cos(pi*min(hypot(x, y - 0.75)/0.75, 1)))/2", square, field).max,
                <, 0.01);
    }
    if (!ALL_TURNS)
        return;
    find_range(field, range);
    g_assert_cmpfloat_with_epsilon(range[0], -0.012, 5e-4);
    g_assert_cmpfloat_with_epsilon(range[1], 1.013, 5e-4);
}

static void test_refusals(void) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwSpline) grid = unit_grid(2, 2, 2);
    g_autoptr(KwSpline) sphere = shape_of(KW_PRIMITIVE_SPHERE);
    g_assert_null(transfer(sphere, sphere, grid, &error));
    assert_refused(&error, "from a planar surface");
    g_autoptr(KwSpline) above = project_formula("x, y, 1", grid, BEZIER);
    g_assert_null(transfer(grid, grid, above, &error));
    assert_refused(&error, "do not overlap");
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/transfer/linear", keeps_linear, 15);
    g_test_add_func("/transfer/cone", test_cone);
    g_test_add_func("/transfer/refusals", test_refusals);
    return g_test_run();
}
