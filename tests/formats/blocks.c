#include "tests/formats/blocks.h"

#include "tests/support/support.h"

#include <math.h>

// Quadratic, with one inner knot.
enum {
    POINTS = 4
};

static KwSpline *block_at(GRand *rand, int directions, const int *cell) {
    int axes[] = {0, 1, 2};
    bool reversed[KW_MAX_DIRECTIONS] = {false};
    int size[] = {1, 1, 1};
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++) {
        const int other = g_rand_int_range(rand, d, directions);
        const int axis = axes[other];
        axes[other] = axes[d];
        axes[d] = axis;
        reversed[d] = g_rand_boolean(rand);
        size[d] = POINTS;
        const double inner = 0.2 + 0.05 * axis + 0.01 * (cell[axis] % 9);
        const double end = g_rand_int_range(rand, 1, 4);
        const double values[] = {0, 0, 0, end * (reversed[d] ? 1 - inner : inner), end, end, end};
        knots[d] = kw_knots_new(2, values, G_N_ELEMENTS(values), false, NULL);
    }
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    double points[POINTS * POINTS * POINTS][3] = {{0}};
    double weights[POINTS * POINTS * POINTS] = {0};
    for (int i = 0; i < kw_grid_count(size); i++) {
        int place[KW_MAX_DIRECTIONS];
        double x[3] = {0};
        kw_grid_place(size, i, place);
        for (int d = 0; d < directions; d++)
            x[axes[d]] =
                cell[axes[d]] * (POINTS - 1) + (reversed[d] ? POINTS - 1 - place[d] : place[d]);
        for (int c = 0; c < 3; c++)
            points[i][c] = x[c] + 0.3 * sin(x[(c + 1) % 3] + 0.7 * x[(c + 2) % 3]);
        weights[i] = 1 + 0.3 * cos(x[0] + 2 * x[1] + 3 * x[2]);
    }
    return kw_spline_new(space, 3, kw_grid_count(size), (double *)points, weights, NULL);
}

KwModel *random_blocks(GRand *rand, int directions, int side) {
    const int size[] = {side, directions > 1 ? side : 1, directions > 2 ? side : 1};
    KwModel *model = kw_model_new(NULL);
    for (int i = 0; i < kw_grid_count(size); i++) {
        int cell[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, cell);
        g_autoptr(KwSpline) block = block_at(rand, directions, cell);
        kw_model_add(model, "block", block);
    }
    return model;
}
