#include "core/spline/primitives.h"

#include "core/basis/breaks.h"
#include "core/spline/spline-private.h"

// The unit circle as four quarters; the corners of its square have this weight.
enum {
    CIRCLE_POINTS = 9
};
static const double CIRCLE[CIRCLE_POINTS][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                                {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
static const double CORNER_WEIGHT = G_SQRT2 / 2;

const char *kw_primitive_name(KwPrimitive primitive) {
    static const char *const names[KW_PRIMITIVES] = {"line",   "circle", "plane", "cylinder",
                                                     "sphere", "torus",  "block"};
    return names[primitive];
}

static KwKnots *even_knots(int degree, int spans, int multiplicity) {
    g_autoptr(KwBreaks) breaks = kw_breaks_new(degree, 0, 1);
    for (int i = 1; i < spans; i++)
        kw_breaks_add(breaks, (double)i / spans, multiplicity);
    return kw_breaks_to_knots(breaks);
}

KwKnots *kw_knots_uniform(int degree, int spans) {
    return even_knots(degree, spans, 1);
}

KwSpline *kw_curve_of_polygon(const double *points, int count) {
    g_return_val_if_fail(count >= 2, NULL);
    const int degree = MIN(3, count - 1);
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){kw_knots_uniform(degree, count - degree)});
    return kw_spline_take(space, 3, g_memdup2(points, sizeof *points * 3 * count), NULL);
}

// Quarters of the circle centre + x cos + y sin.
static KwSpline *arc(int quarters, const double *centre, const double *x, const double *y) {
    const int count = 2 * quarters + 1;
    double *points = g_new(double, (size_t)3 * count);
    double *weights = g_new(double, count);
    for (int i = 0; i < count; i++) {
        for (int c = 0; c < 3; c++)
            points[3 * i + c] = centre[c] + CIRCLE[i][0] * x[c] + CIRCLE[i][1] * y[c];
        weights[i] = i % 2 ? CORNER_WEIGHT : 1;
    }
    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){even_knots(2, quarters, 2)});
    return kw_spline_take(space, 3, points, weights);
}

// The surface swept by turning a curve in the xz plane once around the z axis, which is u.
static KwSpline *revolved(const KwSpline *profile) {
    g_autoptr(KwSpace) space = kw_space_take(
        2, (KwKnots *[]){even_knots(2, 4, 2), kw_knots_ref(profile->space->knots[0])});
    const size_t count = kw_space_function_count(space);
    double *points = g_new(double, 3 * count);
    double *weights = g_new(double, count);
    for (size_t k = 0; k < count; k++) {
        const size_t i = k % CIRCLE_POINTS;
        double point[3];
        weights[k] =
            kw_spline_point(profile, (int)(k / CIRCLE_POINTS), point) * (i % 2 ? CORNER_WEIGHT : 1);
        points[3 * k] = CIRCLE[i][0] * point[0];
        points[3 * k + 1] = CIRCLE[i][1] * point[0];
        points[3 * k + 2] = point[2];
    }
    return kw_spline_take(space, 3, points, weights);
}

// The cube from -1 to 1 along the first `directions` axes, with points to pull on.
static KwSpline *box(int directions, int degree) {
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = kw_knots_uniform(degree, 1);
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    const int count = kw_space_function_count(space);
    double *points = g_new0(double, (size_t)3 * count);
    for (int i = 0; i < count; i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(space->size, i, place);
        for (int d = 0; d < directions; d++)
            points[3 * i + d] = (2.0 * place[d] - degree) / degree;
    }
    return kw_spline_take(space, 3, points, NULL);
}

static KwSpline *unit_primitive(KwPrimitive primitive) {
    static const double origin[3] = {0};
    g_autoptr(KwSpline) profile = NULL;
    switch (primitive) {
    case KW_PRIMITIVE_LINE:
        return box(1, 1);
    case KW_PRIMITIVE_PLANE:
        return box(2, 3);
    case KW_PRIMITIVE_BLOCK:
        return box(3, 2);
    case KW_PRIMITIVE_CIRCLE:
        return arc(4, origin, (double[]){1, 0, 0}, (double[]){0, 1, 0});
    case KW_PRIMITIVE_CYLINDER:
        profile = kw_curve_of_polygon((double[]){0.75, 0, -1, 0.75, 0, 1}, 2);
        break;
    case KW_PRIMITIVE_SPHERE:
        profile = arc(2, origin, (double[]){0, 0, -1}, (double[]){1, 0, 0});
        break;
    default:
        profile = arc(4, (double[]){0.75, 0, 0}, (double[]){0.25, 0, 0}, (double[]){0, 0, 0.25});
    }
    return revolved(profile);
}

KwSpline *kw_primitive_new(KwPrimitive primitive, const double centre[3], double radius) {
    KwSpline *spline = unit_primitive(primitive);
    for (int i = 0; i < 3 * kw_spline_point_count(spline); i++)
        spline->points[i] = centre[i % 3] + radius * spline->points[i];
    return spline;
}
