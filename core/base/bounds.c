#include "core/base/bounds.h"

#include "core/base/simd.h"

#include <math.h>

// Numbers that are compared at once: a multiple of the usual widths, and of every register's.
enum {
    LANES = 24
};

// Of the first `rows` × LANES numbers, lane by lane. Returns whether there is a NaN.
KW_VECTORISED static bool scan(const double *values, size_t rows, double *restrict low,
                               double *restrict high) {
    double nans[LANES] = {0};
    for (size_t row = 0; row < rows; row++, values += LANES) {
#pragma GCC unroll 1
        for (int k = 0; k < LANES; k++) {
            low[k] = MIN(values[k], low[k]);
            high[k] = MAX(values[k], high[k]);
            nans[k] = isnan(values[k]) ? values[k] : nans[k];
        }
    }
    bool any = false;
    for (int k = 0; k < LANES; k++)
        any |= isnan(nans[k]);
    return any;
}

KwBounds kw_bounds_of(const double *values, size_t count, int width) {
    double low[LANES];
    double high[LANES];
    for (int k = 0; k < LANES; k++) {
        low[k] = INFINITY;
        high[k] = -INFINITY;
    }
    const size_t rows = LANES % width == 0 ? count * width / LANES : 0;
    KwBounds range = {.has_nan = rows > 0 && scan(values, rows, low, high)};
    for (int c = 0; c < MIN(width, 3); c++) {
        for (int k = c + width; rows > 0 && k < LANES; k += width) {
            low[c] = MIN(low[k], low[c]);
            high[c] = MAX(high[k], high[c]);
        }
        for (size_t i = rows * LANES + c; i < count * width; i += width) {
            low[c] = MIN(values[i], low[c]);
            high[c] = MAX(values[i], high[c]);
            range.has_nan |= isnan(values[i]);
        }
        range.low[c] = low[c];
        range.high[c] = high[c];
    }
    return range;
}
