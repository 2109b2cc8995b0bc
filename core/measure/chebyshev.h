// Interpolation at the zeros of a Chebyshev polynomial, between -1 and 1.
#pragma once

enum {
    KW_MOST_NODES = 13
};

typedef struct {
    double nodes[KW_MOST_NODES];
    // From the values at the nodes to Bernstein coefficients, and to those of the powers.
    double bernstein[KW_MOST_NODES][KW_MOST_NODES];
    double powers[KW_MOST_NODES][KW_MOST_NODES];
    double lebesgue; // the interpolant is at most this many times as large as the values
} KwChebyshev;

const KwChebyshev *kw_chebyshev(int count);
