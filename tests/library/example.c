// Removes a knot from a quadratic curve, and says how far that moved it.
#include <knotwork.h>

static bool coarsen(GError **error) {
    const double values[] = {0, 0, 0, 0.5, 1, 1, 1};
    const double points[] = {0, 0, 1, 2, 3, -2, 4, 0};
    g_autoptr(KwKnots) knots = kw_knots_new(2, values, 7, false, error);
    g_autoptr(KwSpace) space = knots ? kw_space_new_tensor(1, &knots, error) : NULL;
    g_autoptr(KwSpline) curve = space ? kw_spline_new(space, 2, 4, points, NULL, error) : NULL;
    g_autoptr(KwSpace) coarse = curve ? kw_space_apply_step(space, "remove u 0.5", error) : NULL;
    g_autoptr(KwSpline) result =
        coarse ? kw_spline_project(curve, coarse, NULL, NULL, NULL, error) : NULL;
    KwDeviation deviation;
    if (!result || !kw_spline_measure(curve, result, &deviation, NULL, error))
        return false;
    g_print("%d control points, moved by %.2f\n", kw_spline_point_count(result), deviation.max);
    return true;
}

int main(void) {
    g_autoptr(GError) error = NULL;
    if (coarsen(&error))
        return 0;
    g_printerr("%s\n", error->message);
    return 1;
}
