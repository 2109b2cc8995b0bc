// The difference is a quotient of polynomials of high degree. Both are interpolated at Chebyshev
// nodes. The Bernstein coefficients bound the interpolants, and majorants, which are the same
// polynomials with the magnitudes of all terms, bound the derivatives in the remainders.
#include "core/measure/residual.h"

#include "core/measure/chebyshev.h"

enum {
    LEAST_NODES = 5,
    ORDER = KW_CHART_ORDER,
    TERMS = KW_MOST_NODES + 1,
};

typedef long long Bits __attribute__((vector_size(sizeof(KwQuad))));

#define MAGNITUDES(quad) ((KwQuad)((Bits)(quad) & G_MAXINT64))

void kw_patch_extents(const KwPatch *patch, double extents[2]) {
    KwQuad sums[2] = {{0}};
    for (int j = 0; j < patch->order[1]; j++)
        for (int i = 0; i < patch->order[0]; i++) {
            const KwQuad term = MAGNITUDES(patch->terms[j * patch->order[0] + i]);
            sums[0] += term * (i + j ? (double)i / (i + j) : 0);
            sums[1] += term * (i + j ? (double)j / (i + j) : 0);
        }
    const double weight = patch->terms[0][3] - sums[0][3] - sums[1][3];
    for (int d = 0; d < 2; d++)
        extents[d] = weight > 0 ? sqrt(KW_QUAD_DOT(sums[d], sums[d])) / weight : INFINITY;
}

// Multiplies a series of `length` terms by a polynomial, and keeps those up to the power `last`.
KW_KERNEL int multiply(KwQuad *series, int length, const double factor[ORDER], int last) {
    const int longer = length ? MIN(length + ORDER - 1, last + 1) : 1;
    for (int k = longer - 1; k >= 0; k--) {
        KwQuad sum = {0};
        for (int i = MAX(0, k + 1 - length); i < ORDER && i <= k; i++)
            sum += factor[i] * series[k - i];
        series[k] = sum;
    }
    return longer;
}

// The majorant of `patch` at two polynomials in one variable, up to the power `last`.
KW_KERNEL void compose(const KwPatch *patch, double inner[2][ORDER], int last, KwQuad *series) {
    memset(series, 0, (last + 1) * sizeof *series);
    for (int j = patch->order[1] - 1, length = 0; j >= 0; j--) {
        KwQuad row[TERMS];
        int filled = 0;
        for (int i = patch->order[0] - 1; i >= 0; i--) {
            filled = multiply(row, filled, inner[0], last);
            row[0] += MAGNITUDES(patch->terms[j * patch->order[0] + i]);
        }
        length = multiply(series, length, inner[1], last);
        length = MAX(length, filled);
        for (int k = 0; k < filled; k++)
            series[k] += row[k];
    }
}

// From the powers of x to those of x - 1.
KW_KERNEL void shift_to_end(double *terms, int count) {
    for (int k = 0; k < count; k++)
        for (int i = count - 2; i >= k; i--)
            terms[i] += terms[i + 1];
}

// Bounds the errors of interpolating at `count` nodes along `d`, for numerator and denominator.
KW_VECTORISED static void find_remainder(const KwPatch *a, const KwPatch *b, const KwChart *chart,
                                         int d, int count, KwQuad *remainder) {
    double inner[2][ORDER] = {{0}};
    for (int c = 0; c < 2; c++) {
        for (int j = 0; j < ORDER; j++)
            for (int i = j == 0; i < ORDER; i++)
                inner[c][d ? j : i] += fabs(chart->terms[c][j][i]);
        shift_to_end(inner[c], ORDER);
    }
    KwQuad second[TERMS];
    compose(b, inner, count, second);
    *remainder = second[count];
    if (a->rational || b->rational || a->order[d] > count) {
        KwQuad first[TERMS];
        compose(a, (double[2][ORDER]){{1, d == 0}, {1, d == 1}}, count, first);
        *remainder = (KwQuad){0};
        for (int k = 0; k <= count; k++)
            *remainder += first[k] * second[count - k][3] +
                          second[count - k] * first[k][3] * (KwQuad){1, 1, 1, 0};
    }
    *remainder *= 2.0 / (1 << count);
}

KW_KERNEL void horner(const KwQuad *terms, int count, size_t stride, double x, KwQuad *value) {
    KwQuad sum = terms[(count - 1) * stride];
    for (int i = count - 2; i >= 0; i--)
        sum = sum * x + terms[i * stride];
    *value = sum;
}

// The Bernstein coefficients of the interpolant. `b` is expanded about the image of the centre.
KW_VECTORISED static void interpolate(const KwPatch *a, const KwPatch *b, const KwChart *chart,
                                      const int counts[2], KwQuad net[][KW_MOST_NODES]) {
    const KwChebyshev *rules[] = {kw_chebyshev(counts[0]), kw_chebyshev(counts[1])};
    KwQuad rows[KW_MOST_NODES][KW_MOST_NODES];
    for (int j = 0; j < counts[1]; j++) {
        KwQuad line[KW_MAX_ORDER];
        for (int i = 0; i < a->order[0]; i++)
            horner(a->terms + i, a->order[1], a->order[0], rules[1]->nodes[j], &line[i]);
        KwQuad values[KW_MOST_NODES];
        for (int i = 0; i < counts[0]; i++) {
            double image[2];
            kw_chart_at(chart, (double[]){rules[0]->nodes[i], rules[1]->nodes[j]}, image);
            KwQuad here;
            KwQuad there = {0};
            for (int k = b->order[1] - 1; k >= 0; k--) {
                horner(b->terms + (size_t)k * b->order[0], b->order[0], 1, image[0] - chart->terms[0][0][0], &here);
                there = there * (image[1] - chart->terms[1][0][0]) + here;
            }
            horner(line, a->order[0], 1, rules[0]->nodes[i], &here);
            values[i] = here * there[3] - there * here[3] * (KwQuad){1, 1, 1, 0};
        }
        for (int i = 0; i < counts[0]; i++) {
            KwQuad sum = {0};
            for (int k = 0; k < counts[0]; k++)
                sum += rules[0]->bernstein[i][k] * values[k];
            rows[j][i] = sum;
        }
    }
    for (int j = 0; j < counts[1]; j++)
        for (int i = 0; i < counts[0]; i++) {
            KwQuad sum = {0};
            for (int k = 0; k < counts[1]; k++)
                sum += rules[1]->bernstein[j][k] * rows[k][i];
            net[j][i] = sum;
        }
}

// Enough that the interpolant is exact where the chart only scales and swaps the directions.
static int count_nodes(const KwPatch *a, const KwPatch *b) {
    const int orders[] = {MAX(a->order[0], a->order[1]), MAX(b->order[0], b->order[1])};
    const int count = a->rational || b->rational ? orders[0] + orders[1] - 1 : MAX(orders[0], orders[1]) + 1;
    return CLAMP(count, LEAST_NODES, KW_MOST_NODES);
}

// A net strays from its polynomial by at most an eighth of its degree times its second differences.
static double bulge_of(KwQuad net[][KW_MOST_NODES], const int counts[2], int d) {
    double most = 0;
    for (int j = d; j + d < counts[1]; j++)
        for (int i = !d; i + !d < counts[0]; i++) {
            const KwQuad bend = net[j - d][i - !d] - 2 * net[j][i] + net[j + d][i + !d];
            most = MAX(most, KW_QUAD_DOT(bend, bend));
        }
    return sqrt(most) * (counts[d] - 1) / 8;
}

KwResidual kw_residual_of(const KwPatch *from, const KwChart *chart, KwQuad *room) {
    const KwPatch onto = kw_patch_about(chart->onto, (double[]){chart->terms[0][0][0], chart->terms[1][0][0]},
                                        (double[]){1, 1}, &from->origin, room);
    const int count = count_nodes(from, &onto);
    const int counts[] = {count, from->order[1] > 1 ? count : 1};
    KwQuad net[KW_MOST_NODES][KW_MOST_NODES];
    interpolate(from, &onto, chart, counts, net);

    KwResidual residual = {.bound = 0};
    KwQuad remainders[2] = {{0}};
    for (int d = 0; d < 2 && counts[d] > 1; d++) {
        find_remainder(from, &onto, chart, d, count, &remainders[d]);
        residual.slack[d] = sqrt(KW_QUAD_DOT(remainders[d], remainders[d]));
    }
    // One direction is interpolated first, and the error of the other passes through that.
    const int first = residual.slack[1] > residual.slack[0];
    const KwQuad remainder = remainders[first] + kw_chebyshev(count)->lebesgue * remainders[!first];
    const double length = sqrt(KW_QUAD_DOT(remainder, remainder));
    for (int j = 0; j < counts[1]; j++)
        for (int i = 0; i < counts[0]; i++) {
            const double weight = net[j][i][3] - remainder[3];
            const double ratio = (sqrt(KW_QUAD_DOT(net[j][i], net[j][i])) + length) / weight;
            const double bound = weight > 0 && !isnan(ratio) ? ratio : INFINITY;
            if (bound > residual.bound) {
                residual.bound = bound;
                residual.at[0] = 2.0 * i / (count - 1) - 1;
                residual.at[1] = 2.0 * j / (count - 1) - 1;
            }
        }
    for (int d = 0; d < 2; d++)
        residual.slack[d] = (residual.slack[d] + bulge_of(net, counts, d)) / fabs(net[0][0][3]);
    return residual;
}
