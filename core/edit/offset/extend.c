#include "core/edit/offset/extend.h"

#include "core/basis/knots-private.h"
#include "core/measure/closed.h"
#include "core/project/convert.h"
#include "core/spline/field.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// A side is a pole below this part of the size, and no weight falls below the second of what it
// was.
static const double POLE = 1e-6;
static const double LEAST_WEIGHT = 0.1;

// The knots with one end moved by `margin`.
static KwKnots *moved_end(const KwKnots *knots, int side, double margin) {
    const int length = knots->count + knots->degree + 1;
    double *values = g_memdup2(knots->values, length * sizeof *values);
    for (int i = 0; i <= knots->degree; i++)
        values[side ? length - 1 - i : i] += side ? margin : -margin;
    return kw_knots_take(knots->degree, values, length, false);
}

// Each new control value is the blossom of the outermost span, with one argument after the other
// moved from the old end to the new. `row` is `stride` apart, from that end inwards.
static void extend_row(const KwKnots *knots, int side, double margin, double *row, ptrdiff_t stride,
                       int width) {
    const int p = knots->degree;
    const double end = side ? kw_knots_end(knots) : kw_knots_start(knots);
    for (int level = 0; level < p; level++)
        for (int i = 0; i < p - level; i++) {
            const double inner = knots->values[side ? knots->count - 1 - i : p + 1 + i];
            const double share = margin / fabs(end - inner);
            for (int c = 0; c < width; c++)
                row[i * stride + c] += share * (row[i * stride + c] - row[(i + 1) * stride + c]);
        }
}

// `values` are in homogeneous form, and `size` is that of their grid.
static void extend_rows(const KwSpace *space, int d, int side, double margin, double *values,
                        int width) {
    const ptrdiff_t strides[] = {width, (ptrdiff_t)width * space->size[0]};
    for (int k = 0; k < space->size[!d]; k++)
        extend_row(space->knots[d], side, margin,
                   values + k * strides[!d] + side * (space->size[d] - 1) * strides[d],
                   side ? -strides[d] : strides[d], width);
}

// Of `surface`, with the weights that `extended` has already.
static double *extended_values(const KwSpline *surface, const double *weights, const double *given,
                               int width, int d, int side, double margin) {
    const size_t count = (size_t)kw_spline_point_count(surface) * width;
    double *values = g_memdup2(given, count * sizeof *values);
    for (size_t i = 0; surface->weights && i < count; i++)
        values[i] *= surface->weights[i / width];
    extend_rows(surface->space, d, side, margin, values, width);
    for (size_t i = 0; weights && i < count; i++)
        values[i] /= weights[i / width];
    return values;
}

static KwSpline *extended_at(const KwSpline *surface, int d, int side, double margin) {
    const KwSpace *old = surface->space;
    g_autoptr(KwSpline) edge = kw_spline_face(surface, d, side);
    if (old->knots[d]->periodic || !kw_knots_is_clamped(old->knots[d], side) ||
        kw_spline_is_closed(surface, d) || kw_spline_size(edge) < POLE * kw_spline_size(surface))
        return kw_spline_ref(surface);
    const size_t count = kw_spline_point_count(surface);
    g_autofree double *weights =
        surface->weights ? g_memdup2(surface->weights, count * sizeof(double)) : NULL;
    if (weights)
        extend_rows(old, d, side, margin, weights, 1);
    for (size_t i = 0; weights && i < count; i++)
        if (weights[i] < LEAST_WEIGHT * surface->weights[i])
            return kw_spline_ref(surface);

    KwKnots *knots[2];
    knots[d] = moved_end(old->knots[d], side, margin);
    knots[!d] = kw_knots_ref(old->knots[!d]);
    g_autoptr(KwSpace) space = kw_space_take(2, knots);
    double *points =
        extended_values(surface, weights, surface->points, surface->dimension, d, side, margin);
    KwSpline *extended =
        kw_spline_take(space, surface->dimension, points, g_steal_pointer(&weights));
    for (int i = 0; i < kw_spline_field_count(surface); i++) {
        const KwField *field = kw_spline_field(surface, i);
        kw_spline_attach_field(extended, field->name, field->width,
                               extended_values(surface, extended->weights, field->values,
                                               field->width, d, side, margin));
    }
    return extended;
}

KwSpline *kw_surface_extended(const KwSpline *surface, double margins[2][2]) {
    KwSpline *extended = kw_spline_ref(surface);
    for (int k = 0; k < 4; k++) {
        g_autoptr(KwSpline) tensor =
            margins[k / 2][k % 2] > 0 ? kw_spline_to_tensor(extended, NULL) : NULL;
        if (!tensor)
            continue;
        kw_spline_unref(extended);
        extended = extended_at(tensor, k / 2, k % 2, margins[k / 2][k % 2]);
    }
    return extended;
}
