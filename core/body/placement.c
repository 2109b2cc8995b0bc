#include "core/body/placement.h"

#include "core/base/vector.h"
#include "core/spline/spline-private.h"

// The rows of a placement are orthogonal and equally long to this part of their length.
static const double SKEW = 1e-6;

// Placing a point there and back moves it by less than this part of its coordinates.
static const double ROUNDING = 1e-12;

const KwPlacement KW_IN_PLACE = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

bool kw_placement_is_identity(const KwPlacement *placement) {
    for (int i = 0; i < 12; i++)
        if (placement->rows[i / 4][i % 4] != KW_IN_PLACE.rows[i / 4][i % 4])
            return false;
    return true;
}

static double determinant(const KwPlacement *placement) {
    double product[3];
    kw_cross(placement->rows[0], placement->rows[1], product);
    return kw_dot(product, placement->rows[2], 3);
}

double kw_placement_scale(const KwPlacement *placement) {
    const double scale = cbrt(determinant(placement));
    return fabs(fabs(scale) - 1) < ROUNDING ? copysign(1, scale) : scale;
}

bool kw_placement_is_similar(const KwPlacement *placement) {
    const double square = pow(kw_placement_scale(placement), 2);
    for (int i = 0; i < 9; i++)
        if (!(fabs(kw_dot(placement->rows[i / 3], placement->rows[i % 3], 3) / square -
                   (i / 3 == i % 3)) < SKEW) ||
            !(fabs(placement->rows[i / 3][3]) < KW_LARGEST_COORDINATE))
            return false;
    return true;
}

KwPlacement kw_placement_compose(const KwPlacement *outer, const KwPlacement *inner) {
    KwPlacement both;
    for (int r = 0; r < 3; r++)
        for (int c = 0; c < 4; c++) {
            both.rows[r][c] = c == 3 ? outer->rows[r][3] : 0;
            for (int k = 0; k < 3; k++)
                both.rows[r][c] += outer->rows[r][k] * inner->rows[k][c];
        }
    return both;
}

KwPlacement kw_placement_inverse(const KwPlacement *placement) {
    const double volume = determinant(placement);
    KwPlacement inverse = {{{0}}};
    for (int c = 0; c < 3; c++) {
        double column[3];
        kw_cross(placement->rows[(c + 1) % 3], placement->rows[(c + 2) % 3], column);
        for (int r = 0; r < 3; r++) {
            inverse.rows[r][c] = column[r] / volume;
            inverse.rows[r][3] -= inverse.rows[r][c] * placement->rows[c][3];
        }
    }
    return inverse;
}

void kw_place_point(const KwPlacement *placement, double point[3]) {
    const double given[] = {point[0], point[1], point[2]};
    for (int c = 0; c < 3; c++)
        point[c] = kw_dot(placement->rows[c], given, 3) + placement->rows[c][3];
}

void kw_place_direction(const KwPlacement *placement, double direction[3]) {
    const double given[] = {direction[0], direction[1], direction[2]};
    const double scale = fabs(kw_placement_scale(placement));
    for (int c = 0; c < 3; c++)
        direction[c] = kw_dot(placement->rows[c], given, 3) / scale;
}

KwSpline *kw_spline_placed(const KwSpline *spline, const KwPlacement *placement) {
    if (kw_placement_is_identity(placement))
        return kw_spline_ref(spline);
    const size_t count = kw_spline_point_count(spline);
    double *points = g_new0(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        kw_spline_point(spline, (int)i, points + 3 * i);
        kw_place_point(placement, points + 3 * i);
    }
    return kw_spline_take(spline->space, 3, points,
                          g_memdup2(spline->weights, count * sizeof(double)));
}

bool kw_spline_is_image(const KwSpline *a, const KwPlacement *placement, const KwSpline *b) {
    if (a->space != b->space && !kw_space_equal(a->space, b->space))
        return false;
    const double shift =
        hypot(hypot(placement->rows[0][3], placement->rows[1][3]), placement->rows[2][3]);
    const double slack =
        kw_placement_is_identity(placement) ? 0 : ROUNDING * (kw_spline_magnitude(b) + shift);
    for (int i = 0; i < kw_spline_point_count(a); i++) {
        double image[3];
        double point[3];
        const bool same_weight = kw_spline_point(a, i, image) == kw_spline_point(b, i, point);
        kw_place_point(placement, image);
        if (!same_weight || !(kw_distance(image, point) <= slack))
            return false;
    }
    return true;
}
