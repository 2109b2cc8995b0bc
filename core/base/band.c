#include "core/base/band.h"

#include "core/base/simd.h"

#include <math.h>

// A pivot below this fraction of its diagonal entry has no correct digit left.
static const double LEAST_PIVOT = 1e-14;

KwBand kw_band_take(int count, int *first) {
    KwBand band = {count, .offset = g_new0(size_t, count)};
    band.first = first;
    size_t length = 0;
    for (int i = 0; i < count; i++) {
        band.offset[i] = length - first[i];
        length += i - first[i] + 1;
    }
    band.values = g_new0(double, length);
    return band;
}

KwBand kw_band_new(int count, int width, bool cyclic) {
    int *first = g_new0(int, count);
    for (int i = 0; i < count; i++)
        first[i] = cyclic && i > count - width ? 0 : MAX(0, i - width + 1);
    return kw_band_take(count, first);
}

void kw_band_clear(KwBand *band) {
    g_clear_pointer(&band->first, g_free);
    g_clear_pointer(&band->offset, g_free);
    g_clear_pointer(&band->values, g_free);
}

void kw_band_add(const KwBand *band, int first, int width, const double *terms, double weight) {
    if (first + width <= band->count) {
        for (int a = 0; a < width; a++)
            kw_add_scaled(kw_band_at(band, first + a, first), weight * terms[a], terms, a + 1);
        return;
    }
    for (int a = 0; a < width; a++) {
        for (int b = 0; b < width; b++) {
            const int row = (first + a) % band->count;
            const int column = (first + b) % band->count;
            if (column <= row)
                *kw_band_at(band, row, column) += weight * terms[a] * terms[b];
        }
    }
}

// Takes the products of two rows from `rest`. `count` is a multiple of twice KW_QUAD.
KW_VECTORISED static double less_products(const double *a, const double *b, int count,
                                          double rest) {
    KwQuad sums[2] = {{0}};
    for (int k = 0; k < count; k += 2 * KW_QUAD) {
        sums[0] += *(const KwQuad *)(a + k) * *(const KwQuad *)(b + k);
        sums[1] += *(const KwQuad *)(a + k + KW_QUAD) * *(const KwQuad *)(b + k + KW_QUAD);
    }
    sums[0] += sums[1];
    return rest - (sums[0][0] + sums[0][1]) - (sums[0][2] + sums[0][3]);
}

bool kw_band_factor(const KwBand *band) {
    for (int i = 0; i < band->count; i++) {
        for (int j = band->first[i]; j <= i; j++) {
            double *entry = kw_band_at(band, i, j);
            double rest = *entry;
            const int from = MAX(band->first[i], band->first[j]);
            const int wide = (j - from) / (2 * KW_QUAD) * (2 * KW_QUAD);
            if (wide > 0)
                rest =
                    less_products(kw_band_at(band, i, from), kw_band_at(band, j, from), wide, rest);
            for (int k = from + wide; k < j; k++)
                rest -= *kw_band_at(band, i, k) * *kw_band_at(band, j, k);
            if (j == i && !(rest > LEAST_PIVOT * *entry))
                return false;
            // The diagonal is stored inverted.
            *entry = j == i ? 1 / sqrt(rest) : rest * *kw_band_at(band, j, j);
        }
    }
    return true;
}

static void scale(double *values, double factor, size_t count) {
    for (size_t i = 0; i < count; i++)
        values[i] *= factor;
}

void kw_band_solve(const KwBand *band, double *values, size_t lanes) {
    for (int i = 0; i < band->count; i++) {
        for (int j = band->first[i]; j < i; j++)
            kw_add_scaled(values + i * lanes, -*kw_band_at(band, i, j), values + j * lanes, lanes);
        scale(values + i * lanes, *kw_band_at(band, i, i), lanes);
    }
    for (int i = band->count - 1; i >= 0; i--) {
        scale(values + i * lanes, *kw_band_at(band, i, i), lanes);
        for (int j = band->first[i]; j < i; j++)
            kw_add_scaled(values + j * lanes, -*kw_band_at(band, i, j), values + i * lanes, lanes);
    }
}
