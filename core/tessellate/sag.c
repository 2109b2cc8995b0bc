// The shape is compared with the bilinear patch through the corners of the cell. A triangle on that
// patch leaves it by at most a quarter of its twist.
#include "core/tessellate/sag.h"

#include "core/base/vector.h"

// Directions at a smaller angle are parallel.
static const double PARALLEL = 1e-9;

// centre + s axes[0] + t axes[1] + s t twist, for s and t from -1/2 to 1/2.
typedef struct {
    double centre[3], axes[2][3], twist[3];
} Bilinear;

static const double *sample_at(const KwCellSamples *cell, int i, int j) {
    return cell->first + i * cell->strides[0] + j * cell->strides[1];
}

// A shorter chord across an S can stray by as much as both of its bows together.
static double line_sag(const double *start, int steps, ptrdiff_t stride, bool any_chord,
                       double *length) {
    double chord[3];
    kw_subtract(start + steps * stride, start, chord);
    const double square = kw_dot(chord, chord, 3);
    const double inverse = square > 0 ? 1 / square : 0;
    double farthest[3] = {0};
    double largest = 0;
    for (int i = 1; i < steps; i++) {
        double offset[3];
        kw_subtract(start + i * stride, start, offset);
        const double share = kw_dot(offset, chord, 3) * inverse;
        for (int c = 0; c < 3; c++)
            offset[c] -= CLAMP(share, 0, 1) * chord[c];
        double across[3];
        kw_subtract(offset, farthest, across);
        const double own = kw_dot(offset, offset, 3);
        largest = MAX(largest, own);
        if (any_chord)
            largest = MAX(largest, kw_dot(across, across, 3));
        if (own > kw_dot(farthest, farthest, 3))
            memcpy(farthest, offset, sizeof offset);
    }
    *length = sqrt(square);
    return sqrt(largest);
}

static Bilinear bilinear_of(const KwCellSamples *cell) {
    const double *origin = cell->first;
    Bilinear patch;
    for (int c = 0; c < 3; c++) {
        const double u = sample_at(cell, cell->steps[0], 0)[c] - origin[c];
        const double v = sample_at(cell, 0, cell->steps[1])[c] - origin[c];
        const double both = sample_at(cell, cell->steps[0], cell->steps[1])[c] - origin[c];
        patch.centre[c] = origin[c] + (u + v + both) / 4;
        patch.axes[0][c] = (u + both - v) / 2;
        patch.axes[1][c] = (v + both - u) / 2;
        patch.twist[c] = both - u - v;
    }
    return patch;
}

// Rows that give the components of a vector along the axes and the unit normal. False for a patch
// without area.
static bool find_duals(const Bilinear *patch, double duals[3][3]) {
    kw_cross(patch->axes[0], patch->axes[1], duals[2]);
    const double area = kw_length(duals[2]);
    if (!(area > PARALLEL * kw_length(patch->axes[0]) * kw_length(patch->axes[1])))
        return false;
    kw_normalise(duals[2]);
    kw_cross(patch->axes[1], duals[2], duals[0]);
    kw_cross(duals[2], patch->axes[0], duals[1]);
    for (int i = 0; i < 6; i++)
        duals[i / 3][i % 3] /= area;
    return true;
}

// Where a corner points inwards, one of the diagonals passes this far outside the cell.
static double overhang(const Bilinear *patch, const double twist[3]) {
    const double inwards = (fabs(twist[0]) + fabs(twist[1])) / 2 - 1;
    if (!(inwards > 0))
        return 0;
    double normal[3];
    double diagonal[3];
    kw_cross(patch->axes[0], patch->axes[1], normal);
    for (int c = 0; c < 3; c++)
        diagonal[c] = patch->axes[0][c] - copysign(1, twist[0] * twist[1]) * patch->axes[1][c];
    return inwards * kw_length(normal) / kw_length(diagonal);
}

// Solves x = s (1 + slope) for s within the patch.
static double coordinate(double x, double slope) {
    const double s = x / MAX(1 + slope, PARALLEL);
    return CLAMP(s, -0.5, 0.5);
}

// Of the samples above the patch, along its normal.
static double height_of(const KwCellSamples *cell, const Bilinear *patch, double duals[3][3],
                        const double twist[3], bool whole_range) {
    double low = 0;
    double high = 0;
    for (int j = 0; j <= cell->steps[1]; j++) {
        for (int i = 0; i <= cell->steps[0]; i++) {
            double offset[3];
            kw_subtract(sample_at(cell, i, j), patch->centre, offset);
            const double x = kw_dot(offset, duals[0], 3);
            const double y = kw_dot(offset, duals[1], 3);
            const double guess = coordinate(x, ((double)j / cell->steps[1] - 0.5) * twist[0]);
            const double t = coordinate(y, guess * twist[1]);
            const double s = coordinate(x, t * twist[0]);
            const double height = kw_dot(offset, duals[2], 3) - s * t * twist[2];
            low = MIN(low, height);
            high = MAX(high, height);
        }
    }
    return whole_range ? high - low : MAX(high, -low);
}

// The corners are in line, or the patch is a bow tie.
static double twist_without_area(const Bilinear *patch) {
    const double *axis = patch->axes[kw_length(patch->axes[1]) > kw_length(patch->axes[0])];
    double across[3];
    kw_cross(axis, patch->twist, across);
    return (kw_length(axis) > 0 ? kw_length(across) / kw_length(axis) : kw_length(patch->twist)) /
           4;
}

KwSag kw_sag_of(const KwCellSamples *cell, bool any_triangle) {
    KwSag sag = {0};
    for (int d = 0; d < 2 && cell->steps[d] > 0; d++) {
        for (int k = 0; k <= cell->steps[1 - d]; k++) {
            double chord = 0;
            const double own = line_sag(cell->first + k * cell->strides[1 - d], cell->steps[d],
                                        cell->strides[d], any_triangle, &chord);
            if (own > sag.along[d] || (own == sag.along[d] && chord > sag.chord[d])) {
                sag.along[d] = own;
                sag.chord[d] = chord;
            }
        }
    }
    sag.distance = MAX(sag.along[0], sag.along[1]);
    if (cell->steps[1] == 0)
        return sag;

    const Bilinear patch = bilinear_of(cell);
    double duals[3][3];
    if (!find_duals(&patch, duals)) {
        sag.twist = twist_without_area(&patch);
        sag.distance = sag.along[0] + sag.along[1] + sag.twist;
        return sag;
    }
    double twist[3];
    for (int k = 0; k < 3; k++)
        twist[k] = kw_dot(patch.twist, duals[k], 3);
    const double outside = overhang(&patch, twist);
    const double above = height_of(cell, &patch, duals, twist, any_triangle) + fabs(twist[2]) / 4;
    sag.twist = fmax(fabs(twist[2]) / 4, outside);
    sag.distance = fmax(sag.distance, hypot(above, outside));
    return sag;
}
