#include "core/project/sweep/parts.h"

#include "core/base/bounds.h"
#include "core/spline/sample.h"

#include <math.h>
#include <string.h>

static KwPart part_on(const KwSpace *space, const int *sides, const int *layers) {
    KwPart part;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const int size = space->size[d];
        const int low = MIN(layers[d], (size + 1) / 2);
        const int high = MAX(size - layers[d], low);
        part.side[d] = sides[d];
        part.from[d] = sides[d] == KW_ALONG ? low : sides[d] * high;
        part.to[d] = sides[d] == KW_ALONG ? high : low + sides[d] * (size - low);
    }
    return part;
}

int kw_plan_parts(const KwPlan *plan, KwPart parts[KW_MAX_PARTS]) {
    int layers[KW_MAX_DIRECTIONS];
    int choices[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        layers[d] = kw_plan_layers(plan, d);
        choices[d] = layers[d] > 0 ? 3 : 1;
    }

    int count = 0;
    for (int i = 0; i < kw_grid_count(choices); i++) {
        int sides[KW_MAX_DIRECTIONS];
        kw_grid_place(choices, i, sides);
        bool lossy = false;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            sides[d] += KW_ALONG;
            lossy |= sides[d] == KW_ALONG && kw_plan_is_lossy(plan, d);
        }
        if (lossy)
            parts[count++] = part_on(plan->space, sides, layers);
    }
    return count;
}

int kw_part_layers(const KwPart *part, KwPart layers[KW_MAX_LAYERS]) {
    int thickness[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        thickness[d] = part->side[d] == KW_ALONG ? 1 : part->to[d] - part->from[d];
    for (int i = 0; i < kw_grid_count(thickness); i++) {
        int depth[KW_MAX_DIRECTIONS];
        kw_grid_place(thickness, i, depth);
        layers[i] = *part;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            if (part->side[d] != KW_ALONG) {
                layers[i].from[d] = part->side[d] ? part->to[d] - 1 - depth[d] : depth[d];
                layers[i].to[d] = layers[i].from[d] + 1;
            }
        }
    }
    return kw_grid_count(thickness);
}

KwSpline *kw_part_of(const KwPart *part, const KwSpline *spline) {
    KwSpline *rest = kw_spline_ref(spline);
    for (int d = KW_MAX_DIRECTIONS - 1; d >= 0; d--) {
        if (part->side[d] != KW_ALONG) {
            g_autoptr(KwSpline) whole = rest;
            rest = kw_spline_face(whole, d, part->side[d]);
        }
    }
    return rest;
}

static int point_count(const KwPart *part) {
    int count = 1;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        count *= part->to[d] - part->from[d];
    return count;
}

// The number in `spline` of the part's control point `index`.
static size_t point_in(const KwPart *part, const KwSpline *spline, int index) {
    const int *from = part->from;
    const int size[KW_MAX_DIRECTIONS] = {part->to[0] - from[0], part->to[1] - from[1],
                                         part->to[2] - from[2]};
    g_assert(size[0] > 0 && size[1] > 0);
    int place[KW_MAX_DIRECTIONS];
    kw_grid_place(size, index, place);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        place[d] += from[d];
    return kw_grid_index(spline->space->size, place);
}

double kw_part_least_weight(const KwPart *part, const KwSpline *spline) {
    KwPart closed = *part;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        if (part->side[d] == KW_ALONG) {
            closed.from[d] = 0;
            closed.to[d] = spline->space->size[d];
        }
    }
    double least = INFINITY;
    const int row = closed.to[0] - closed.from[0];
    for (int i = 0; i < point_count(&closed); i += row) {
        const KwBounds range = kw_bounds_of(spline->weights + point_in(&closed, spline, i), row, 1);
        if (range.has_nan || !isfinite(range.high[0] - range.low[0]))
            return NAN;
        least = MIN(least, range.low[0]);
    }
    return least;
}

void kw_part_copy(const KwPart *part, const KwSpline *from, KwSpline *to) {
    const size_t dimension = to->dimension;
    const int row = part->to[0] - part->from[0];
    for (int i = 0; i < point_count(part); i += row) {
        const size_t first = point_in(part, to, i);
        memcpy(to->points + first * dimension, from->points + first * dimension,
               row * dimension * sizeof(double));
        if (to->weights)
            memcpy(to->weights + first, from->weights + first, row * sizeof(double));
    }
}

// The outermost layer of control points, with its own boundary.
static KwPart layer_of(const KwSpline *spline, int direction, int side) {
    int sides[KW_MAX_DIRECTIONS] = {KW_ALONG, KW_ALONG, KW_ALONG};
    int layers[KW_MAX_DIRECTIONS] = {0};
    sides[direction] = side;
    layers[direction] = 1;
    return part_on(spline->space, sides, layers);
}

static void keep_collapsed(const KwSpline *source, int direction, int side, KwSpline *result) {
    const int dimension = source->dimension;
    const KwPart old = layer_of(source, direction, side);
    const double *pole = source->points + point_in(&old, source, 0) * dimension;
    for (int i = 1; i < point_count(&old); i++)
        for (int c = 0; c < dimension; c++)
            if (source->points[point_in(&old, source, i) * dimension + c] != pole[c])
                return;

    const KwPart layer = layer_of(result, direction, side);
    for (int i = 0; i < point_count(&layer); i++) {
        double *point = result->points + point_in(&layer, result, i) * dimension;
        for (int c = 0; c < dimension; c++)
            point[c] = point[c] == pole[c] ? point[c] : pole[c];
    }
}

void kw_parts_keep_collapsed(const KwPlan *plan, const KwSpline *source, KwSpline *result) {
    for (int d = 0; d < plan->space->directions; d++)
        for (int side = 0; side < 2; side++)
            if ((kw_plan_layers(plan, d) > 0 || !kw_plan_is_lossy(plan, d)) &&
                kw_knots_is_clamped(source->space->knots[d], side) &&
                kw_knots_is_clamped(plan->space->knots[d], side))
                keep_collapsed(source, d, side, result);
}
