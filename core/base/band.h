// Normal equations whose rows each touch a few consecutive unknowns, which may wrap around.
#pragma once

#include "core/base/api.h"

typedef struct {
    int count;
    int *first;     // for each row, the column of its first entry
    size_t *offset; // for each row, where its column 0 would be in `values`
    double *values; // the lower triangle
} KwBand;

// All zero, for equations of `width` unknowns.
KwBand kw_band_new(int count, int width, bool cyclic);

// The same with the column at which each row begins. Takes `first`.
KwBand kw_band_take(int count, int *first);
void kw_band_clear(KwBand *band);

static inline double *kw_band_at(const KwBand *band, int row, int column) {
    return band->values + (band->offset[row] + column);
}

// Adds the equation with `terms` for the unknowns from `first` on.
void kw_band_add(const KwBand *band, int first, int width, const double *terms, double weight);

// Cholesky's factorisation, in place. Returns false where the matrix is singular to rounding.
bool kw_band_factor(const KwBand *band);

// Replaces right sides, `lanes` for each unknown, by the solutions.
void kw_band_solve(const KwBand *band, double *values, size_t lanes);

static inline void kw_add_scaled(double *restrict sum, double factor, const double *restrict terms,
                                 size_t count) {
    for (size_t i = 0; i < count; i++)
        sum[i] += factor * terms[i];
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwBand, kw_band_clear)
