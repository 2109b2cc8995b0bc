// Short vectors: of three coordinates unless a count is given.
#pragma once

#include <math.h>
#include <stdbool.h>

static inline double kw_dot(const double *a, const double *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline void kw_subtract(const double *a, const double *b, double *difference) {
    for (int c = 0; c < 3; c++)
        difference[c] = a[c] - b[c];
}

static inline void kw_cross(const double *a, const double *b, double *product) {
    for (int c = 0; c < 3; c++)
        product[c] = a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3];
}

// hypot() is many times slower, and only needed where the squares leave the range of a double.
static inline double kw_length(const double *vector) {
    const double square = kw_dot(vector, vector, 3);
    return square > 1e-280 && square < 1e280 ? sqrt(square)
                                             : hypot(hypot(vector[0], vector[1]), vector[2]);
}

static inline double kw_distance(const double *a, const double *b) {
    const double offset[] = {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    return kw_length(offset);
}

// False for the zero vector.
static inline bool kw_normalise(double *vector) {
    const double length = kw_length(vector);
    for (int c = 0; c < 3; c++)
        vector[c] /= length;
    return length > 0;
}

// In radians, and accurate near 0 and π.
static inline double kw_angle(const double *a, const double *b) {
    double product[3];
    kw_cross(a, b, product);
    return atan2(sqrt(kw_dot(product, product, 3)), kw_dot(a, b, 3));
}
