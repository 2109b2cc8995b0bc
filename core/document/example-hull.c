#include "core/document/example-hull.h"

#include "core/edit/step.h"
#include "core/project/function-project.h"
#include "core/spline/boundary-row.h"
#include "core/spline/primitives.h"
#include "core/spline/spline-private.h"

#include <math.h>

static double square(double x) {
    return x * x;
}

static double bump(double x, double middle, double width) {
    return exp(-square((x - middle) / width));
}

// `rise` runs from the keel to the deck.
static void hull_point(double u, double rise, double point[3]) {
    const double bow = square(square(square(u)));
    const double stern = square(square(1 - u)) * (1 - u);
    // Sections are full amidships, and turn into a V towards the bow.
    const double fullness = 1.2 + 3 * (1 - bow) * (1 - stern);
    const double width = tanh(fullness * rise) / tanh(fullness);
    const double height = rise * (0.25 + 0.75 * rise + 0.6 * (1 - rise) * (bow + stern));
    const double bulb = bump(rise, 0.27, 0.2);
    const double keel = 5.5 * bump(u, 0, 0.16);
    point[0] = 94 * u - 50 + square(bow) * (4 * bulb + 6 * square(rise) * rise);
    point[1] =
        8 * width * (1 - bow) * (1 - 0.25 * stern) * (1 - 0.5 * bump(u, 1, 0.3) * (1 - rise)) +
        40 * bulb * rise * bow * (1 - u);
    point[2] = keel + (10 + 1.5 * bow - keel) * height;
}

static void evaluate(const KwSamples *samples, double *values, gpointer data G_GNUC_UNUSED) {
    for (int i = 0; i < samples->count; i++) {
        double at[KW_MAX_DIRECTIONS];
        kw_samples_parameters(samples, i, at);
        hull_point(at[0], 1 - at[1], values + 3 * (size_t)i);
    }
}

KwSpline *kw_hull_new(void) {
    static const char *const STEPS[] = {"insert u 0.9375", "insert v 0.625 from 0.75 to 1",
                                        "insert v 0.875 from 0.75 to 1",
                                        "insert u 0.0625 from 0.5 to 1", NULL};
    g_autoptr(KwSpace) grid =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(3, 8), kw_knots_uniform(3, 4)});
    g_autoptr(KwSpace) space = kw_space_apply_steps(grid, STEPS, NULL);
    g_autoptr(KwSpline) blank =
        kw_spline_take(space, 1, g_new0(double, kw_space_function_count(space)), NULL);
    KwSpline *hull =
        kw_function_project(&(KwFunction){3, evaluate, NULL}, blank,
                            &(KwFunctionOptions){.method = KW_METHOD_L2}, NULL, NULL, NULL);
    for (int d = 0; d < 2; d++) {
        g_auto(KwBoundaryRow) boundary = kw_boundary_row_of(space, d, 1);
        for (int i = 0; i < boundary.count; i++)
            hull->points[3 * boundary.layers[0][i] + 1] = 0;
    }
    return hull;
}
