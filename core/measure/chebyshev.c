#include "core/measure/chebyshev.h"

#include "core/base/api.h"

#include <math.h>

// Multiplies out the factors of a Lagrange polynomial, in both bases.
static void fill_column(KwChebyshev *rule, int count, int column) {
    long double bernstein[KW_MOST_NODES] = {1};
    long double powers[KW_MOST_NODES] = {1};
    for (int k = 0, degree = 0; k < count; k++) {
        if (k == column)
            continue;
        const long double node = rule->nodes[k];
        const long double scale = 1 / (rule->nodes[column] - node);
        degree++;
        for (int i = degree; i >= 0; i--) {
            bernstein[i] = (bernstein[i] * (-1 - node) * (degree - i) +
                            (i ? bernstein[i - 1] * (1 - node) * i : 0)) *
                           scale / degree;
            powers[i] = ((i ? powers[i - 1] : 0) - node * powers[i]) * scale;
        }
    }
    for (int i = 0; i < count; i++) {
        rule->bernstein[i][column] = (double)bernstein[i];
        rule->powers[i][column] = (double)powers[i];
    }
}

static gpointer fill_rules(gpointer data) {
    for (int count = 1; count <= KW_MOST_NODES; count++) {
        KwChebyshev *rule = (KwChebyshev *)data + count - 1;
        for (int i = 0; i < count; i++)
            rule->nodes[i] = sin(G_PI * (2 * i + 1 - count) / (2 * count));
        for (int i = 0; i < count; i++)
            fill_column(rule, count, i);
        rule->lebesgue = 1 + 2 / G_PI * log(count);
    }
    return data;
}

const KwChebyshev *kw_chebyshev(int count) {
    static KwChebyshev rules[KW_MOST_NODES];
    static GOnce once = G_ONCE_INIT;
    return (const KwChebyshev *)g_once(&once, fill_rules, rules) + count - 1;
}
