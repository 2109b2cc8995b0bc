#include "core/basis/legendre.h"

#include "core/basis/knots-private.h"

#include <math.h>

// The b of x L[k] = b[k+1] L[k+1] + b[k] L[k-1].
static const long double *recurrence(void) {
    static long double b[KW_MAX_ORDER + 1];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (int k = 1; k <= KW_MAX_ORDER; k++)
            b[k] = k / sqrtl(4.0L * k * k - 1);
        g_once_init_leave(&ready, 1);
    }
    return b;
}

static void clear(KwSeries *series, int degree) {
    for (int k = 0; k <= degree; k++)
        series->term[k] = 0;
}

long double kw_series_dot(const KwSeries *a, const KwSeries *b, int degree) {
    long double sum = 0;
    for (int k = 0; k <= degree; k++)
        sum += a->term[k] * b->term[k];
    return sum;
}

// Cox-de Boor on series. `local` holds the 2 × degree knots around the span.
static void expand(int degree, const double *local, double from, double to, KwSeries *series) {
    const long double *b = recurrence();
    const long double radius = ((long double)to - from) / 2;
    series[0].term[0] = 1;
    for (int level = 1; level <= degree; level++) {
        clear(&series[level], level);
        for (int i = level - 1; i >= 0; i--) {
            const long double left = local[degree - level + i];
            const long double right = local[degree + i];
            const long double inverse = 1 / (right - left);
            const long double rising = (from - left + radius) * inverse;
            const long double falling = (right - to + radius) * inverse;
            const long double slope = radius * inverse;
            long double *terms = series[i].term;
            long double below = 0; // b[k] times the old term k - 1
            for (int k = 0; k <= level; k++) {
                const long double here = k < level ? terms[k] : 0;
                const long double tilt =
                    slope * (k + 1 < level ? below + b[k + 1] * terms[k + 1] : below);
                series[i + 1].term[k] += rising * here + tilt;
                terms[k] = falling * here - tilt;
                below = k < level ? b[k + 1] * here : 0;
            }
        }
    }
}

void kw_legendre_of_bernstein(int degree, KwSeries *series) {
    double local[2 * KW_MAX_DEGREE] = {0};
    for (int i = degree; i < 2 * degree; i++)
        local[i] = 1;
    expand(degree, local, 0, 1, series);
}

// On a part of the span this is the paper's Algorithm 4.1, “Bézier projection from a large element
// to a subelement”.
void kw_legendre_of_basis(const KwKnots *knots, int span, double from, double to,
                          KwSeries *series) {
    double room[2 * KW_MAX_DEGREE];
    expand(knots->degree, kw_knots_around(knots, span, room), from, to, series);
}

// The Legendre polynomials up to `degree`, on the part middle ± radius of [-1, 1].
static void restrict_to(int degree, long double middle, long double radius, KwSeries *series) {
    const long double *b = recurrence();
    for (int k = 0; k <= degree; k++)
        clear(&series[k], degree);
    series[0].term[0] = 1;
    for (int k = 0; k < degree; k++) {
        const long double *terms = series[k].term;
        const long double inverse = 1 / b[k + 1];
        for (int j = 0; j <= k + 1; j++) {
            const long double times_x =
                (j > 0 ? b[j] * terms[j - 1] : 0) + (j < k ? b[j + 1] * terms[j + 1] : 0);
            series[k + 1].term[j] = (middle * terms[j] + radius * times_x -
                                     (j < k ? b[k] * series[k - 1].term[j] : 0)) *
                                    inverse;
        }
    }
}

void kw_legendre_blossoms_on(int degree, double from, double to, const double *arguments,
                             KwSeries *blossoms) {
    // The blossom of x^j is the mean of all products of j arguments.
    long double now[KW_MAX_ORDER] = {1};
    for (int n = 1; n <= degree; n++) {
        const long double t = arguments[n - 1];
        const long double x = ((t - from) + (t - to)) / ((long double)to - from);
        for (int j = n; j > 0; j--)
            now[j] = ((n - j) * now[j] + j * x * now[j - 1]) / n;
    }

    // In round k, now[j] is the blossom of x^j L[k].
    const long double *b = recurrence();
    long double before[KW_MAX_ORDER] = {0};
    for (int k = 0; k <= degree; k++) {
        blossoms->term[k] = now[0];
        for (int j = 0; j < degree - k; j++) {
            const long double next = (now[j + 1] - b[k] * before[j]) / b[k + 1];
            before[j] = now[j];
            now[j] = next;
        }
    }
}

// One term of the sum in the paper's Algorithm 4.3, “Projection of control values from n elements”.
// `tests` is its interval operator A, transposed where the paper prints an inverse.
void kw_legendre_add_fits(const KwSeries *pieces, int count, int given, const double part[2],
                          const double element[2], int degree, long double *fits) {
    if (part[0] == element[0] && part[1] == element[1]) {
        for (int i = 0; i < count; i++)
            for (int k = 0; k <= MIN(given, degree); k++)
                fits[i * (degree + 1) + k] += pieces[i].term[k];
        return;
    }
    const long double length = (long double)element[1] - element[0];
    const long double share = ((long double)part[1] - part[0]) / length;
    const long double middle =
        (((long double)part[0] - element[0]) + ((long double)part[1] - element[1])) / length;
    KwSeries tests[KW_MAX_ORDER];
    restrict_to(degree, middle, share, tests);
    for (int i = 0; i < count; i++)
        for (int k = 0; k <= degree; k++)
            *fits++ += share * kw_series_dot(&pieces[i], &tests[k], MIN(k, given));
}

void kw_legendre_gauss(int count, double *nodes, double *weights) {
    const int newton_steps = 6; // from this start, four reach the last bit
    for (int i = 0; i < count; i++) {
        double x = -cos(G_PI * (i + 0.75) / (count + 0.5));
        double slope = 1;
        for (int step = 0; step < newton_steps; step++) {
            double value = 1;
            double below = 0;
            for (int k = 0; k < count; k++) {
                const double above = ((2 * k + 1) * x * value - k * below) / (k + 1);
                below = value;
                value = above;
            }
            slope = count * (x * value - below) / (x * x - 1);
            x -= value / slope;
        }
        nodes[i] = (1 + x) / 2;
        weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
}
