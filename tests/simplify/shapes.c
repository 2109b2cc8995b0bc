#include "tests/simplify/shapes.h"

#include "core/basis/breaks.h"
#include "core/document/bodies.h"
#include "core/spline/spline-private.h"

#include <math.h>

KwSpace *uniform_space(int directions, int degree, int spans) {
    g_autoptr(KwBreaks) breaks = kw_breaks_new(degree, 0, 1);
    for (int i = 1; i < spans; i++)
        kw_breaks_add(breaks, (double)i / spans, 1);
    g_autoptr(KwKnots) knots = kw_breaks_to_knots(breaks);
    return kw_space_new_tensor(directions, (KwKnots *[]){knots, knots, knots}, NULL);
}

// The place of a control point in the domain, from 0 to 1.
static double place_of(const KwSpace *space, int function, int d) {
    const KwKnots *knots = space->knots[d];
    int place[KW_MAX_DIRECTIONS];
    kw_grid_place(space->size, kw_space_wrap(space, function), place);
    const double t = space->tspline
                         ? kw_factor_greville(space->tspline->functions[function].factors[d])
                         : kw_knots_greville(knots, place[d]);
    return (t - kw_knots_start(knots)) / (kw_knots_end(knots) - kw_knots_start(knots));
}

static double *wave_values(GRand *rand, const KwSpace *space, int width) {
    const int count = kw_space_function_count(space);
    double *values = g_new0(double, (size_t)count *width);
    for (int k = 0; k < width * space->directions; k++) {
        const int d = k / width;
        const double phase = g_rand_double_range(rand, 0, 2 * G_PI);
        const double rate = space->knots[d]->periodic ? 2 * G_PI : g_rand_double_range(rand, 1, 5);
        for (int i = 0; i < count; i++) {
            double *value = &values[i * width + k % width];
            *value = sin(phase + rate * place_of(space, i, d) + *value) / 2;
        }
    }
    return values;
}

KwSpline *wave_on(GRand *rand, const KwSpace *space, bool rational) {
    double *points = wave_values(rand, space, 3);
    double *weights = rational ? wave_values(rand, space, 1) : NULL;
    for (int i = 0; rational && i < kw_space_function_count(space); i++)
        weights[i] += 1;
    return kw_spline_take(space, 3, points, weights);
}

KwSpline *bumps_on_diagonal(int spans) {
    g_autoptr(KwSpace) space = uniform_space(2, 3, spans);
    const size_t count = kw_space_function_count(space);
    double *points = g_new0(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        const double x = points[3 * i] = place_of(space, (int)i, 0);
        const double y = points[3 * i + 1] = place_of(space, (int)i, 1);
        for (int bump = 1; bump <= 3; bump += 2)
            points[3 * i + 2] += exp(-150 * (pow(x - bump / 4.0, 2) + pow(y - bump / 4.0, 2))) / 4;
    }
    return kw_spline_take(space, 3, points, NULL);
}

// Another shape that has the side u = 1 of `left` as its side u = 0, with v reversed if `flip`.
static KwSpline *neighbour_of(GRand *rand, const KwSpline *left, bool flip) {
    KwSpline *right = wave_on(rand, left->space, left->weights != NULL);
    const int *size = left->space->size;
    for (int row = 0; row < size[1] * size[2]; row++) {
        const int j = flip ? size[1] - 1 - row % size[1] : row % size[1];
        const int from = (row / size[1] * size[1] + j + 1) * size[0] - 1;
        const int to = row * size[0];
        for (int i = size[0] - 1; i >= 0; i--)
            for (int c = 0; c < 3; c++)
                right->points[3 * (to + i) + c] = right->points[3 * (to + i) + c] -
                                                  right->points[3 * to + c] +
                                                  left->points[3 * from + c];
        if (left->weights)
            right->weights[to] = left->weights[from];
    }
    return right;
}

KwModel *pair_of(GRand *rand, int directions, bool flip) {
    g_autoptr(KwSpace) space = uniform_space(directions, 3, directions == 2 ? 12 : 5);
    g_autoptr(KwSpline) left = wave_on(rand, space, directions == 2 && g_rand_boolean(rand));
    g_autoptr(KwSpline) right = neighbour_of(rand, left, flip);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "left", left);
    kw_model_add(model, "right", right);
    return kw_model_sewn(model);
}
