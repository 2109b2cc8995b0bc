#include "core/edit/simplify/conic.h"

#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/spline/spline-private.h"

// Points meet the equation of a conic to this part of its terms, for the digits of a file.
static const double ON_CONIC = 1e-6;

// A line is straight, or a point, if its triangles are below this part of the spline's square size.
static const double NO_AREA = 1e-12;

enum {
    POINTS = 41 // on a line
};

typedef enum {
    STRAIGHT,
    CONIC,
    OTHER
} Shape;

// Twice the area of a triangle, seen along `normal`.
static double area(const double *a, const double *b, const double *c, const double normal[3]) {
    double sides[2][3];
    double product[3];
    kw_subtract(b, a, sides[0]);
    kw_subtract(c, a, sides[1]);
    kw_cross(sides[0], sides[1], product);
    return kw_dot(product, normal, 3);
}

// By Steiner's theorem, all points of a conic see four of them under the same cross-ratio.
static Shape shape_of(double (*points)[3], double size) {
    const double *four[] = {points[0], points[POINTS / 4], points[POINTS / 2],
                            points[3 * POINTS / 4]};
    double sides[2][3];
    double normal[3];
    kw_subtract(four[1], four[0], sides[0]);
    kw_subtract(four[3], four[0], sides[1]);
    kw_cross(sides[0], sides[1], normal);
    const double height = kw_length(normal) / kw_length(sides[1]);
    if (!(kw_length(normal) > NO_AREA * size * size) || !kw_normalise(normal))
        return STRAIGHT;

    double terms[2][POINTS];
    double sums[3] = {0};
    for (int i = 0; i < POINTS; i++) {
        const double *p = points[i];
        if (fabs(kw_dot(p, normal, 3) - kw_dot(four[0], normal, 3)) > ON_CONIC * height)
            return OTHER;
        terms[0][i] = area(p, four[0], four[2], normal) * area(p, four[1], four[3], normal);
        terms[1][i] = area(p, four[0], four[3], normal) * area(p, four[1], four[2], normal);
        sums[0] += terms[0][i] * terms[0][i];
        sums[1] += terms[0][i] * terms[1][i];
        sums[2] += terms[1][i] * terms[1][i];
    }
    for (int i = 0; i < POINTS; i++)
        if (!(fabs(terms[0][i] - terms[1][i] * sums[1] / sums[2]) <= ON_CONIC * sqrt(sums[0])))
            return OTHER;
    return CONIC;
}

bool kw_spline_is_conic(const KwSpline *spline, int direction) {
    static const double LINES[] = {0, 0.43, 1};
    const KwSpace *space = spline->space;
    if (space->knots[direction]->degree < 2 || !kw_spline_weights_vary(spline))
        return false;
    const double size = kw_spline_size(spline);
    bool any = false;
    for (size_t line = 0; line < G_N_ELEMENTS(LINES); line++) {
        double points[POINTS][3];
        for (int i = 0; i < POINTS; i++) {
            double at[KW_MAX_DIRECTIONS];
            for (int d = 0; d < space->directions; d++) {
                const double share = d == direction ? (i + 0.37) / POINTS : LINES[line];
                at[d] = (1 - share) * kw_knots_start(space->knots[d]) +
                        share * kw_knots_end(space->knots[d]);
            }
            memcpy(points[i], kw_spline_tangents(spline, at).point, sizeof *points);
        }
        const Shape shape = shape_of(points, size);
        if (shape == OTHER)
            return false;
        any |= shape == CONIC;
    }
    return any;
}
