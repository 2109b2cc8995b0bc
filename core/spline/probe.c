#include "core/spline/probe.h"

#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

void kw_legendre_at(int order, double s, double *values, double *slopes, double *bends) {
    double now[KW_PROBE_ORDERS] = {1};
    double before[KW_PROBE_ORDERS] = {0};
    for (int k = 0; k < order; k++) {
        const double norm = sqrt(2 * k + 1);
        values[k] = norm * now[0];
        slopes[k] = norm * now[1];
        bends[k] = norm * now[2];
        for (int n = KW_PROBE_ORDERS - 1; n >= 0; n--) {
            const double product = (2 * s - 1) * now[n] + (n > 0 ? 2 * n * now[n - 1] : 0);
            const double next = ((2 * k + 1) * product - k * before[n]) / (k + 1);
            before[n] = now[n];
            now[n] = next;
        }
    }
}

void kw_nodes_set(KwNodes *nodes, int d, int order, const double *at, int count) {
    const size_t table = (size_t)count * order;
    nodes->count[d] = count;
    nodes->at[d] = g_renew(double, nodes->at[d], count + KW_PROBE_ORDERS * table);
    memcpy(nodes->at[d], at, count * sizeof *at);
    double **tables = nodes->tables[d];
    for (int n = 0; n < KW_PROBE_ORDERS; n++)
        tables[n] = nodes->at[d] + count + n * table;
    for (size_t i = 0, row = 0; row < table; i++, row += order)
        kw_legendre_at(order, at[i], tables[0] + row, tables[1] + row, tables[2] + row);
}

void kw_nodes_clear(KwNodes *nodes) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_clear_pointer(&nodes->at[d], g_free);
}

KwProbe *kw_probe_new(const KwSpline *spline) {
    KwProbe *probe = g_new(KwProbe, 1);
    const bool rational = spline->weights != NULL;
    const int stride = MAX(spline->dimension, 3);
    *probe = (KwProbe){.spline = spline,
                       .stride = stride,
                       .net = {{1, 1, 1}, stride + rational, rational, false, NULL}};
    for (int d = 0; d < spline->space->directions; d++)
        probe->net.size[d] = spline->space->knots[d]->degree + 1;
    // The last entry is room for one control point.
    probe->net.values = g_new0(double, kw_net_length(&probe->net) + probe->net.width);
    return probe;
}

void kw_probe_free(KwProbe *probe) {
    g_free(probe->net.values);
    g_free(probe->storage);
    g_free(probe);
}

void kw_probe_aim(KwProbe *probe, const KwNodes *nodes) {
    probe->nodes = nodes;
    probe->count = kw_grid_count(nodes->count);
    probe->known = 0;
    size_t length = probe->stride + 1;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        length *= MAX(nodes->count[d], probe->net.size[d]);
    if (length > probe->capacity) {
        probe->capacity = length;
        probe->storage = g_renew(double, probe->storage, (KW_JETS + 2) * length);
    }
}

// Inlined with the usual widths, which lets the compiler unroll it.
static inline void add_scaled(double *restrict sums, const double *restrict factors, int count,
                              const double *restrict entry, int width) {
    for (int k = 0; k < count; k++)
        for (int c = 0; c < width; c++)
            sums[k * width + c] += factors[k] * entry[c];
}

void kw_probe_load(KwProbe *probe, const KwLocal *local, const KwNodes *nodes) {
    const KwSpline *spline = probe->spline;
    const size_t dimension = spline->dimension;
    const int width = probe->net.width;
    double *entry = probe->net.values + kw_net_length(&probe->net);
    probe->origin = spline->points + local->functions[local->element.functions / 2] * dimension;
    memset(probe->net.values, 0, kw_net_length(&probe->net) * sizeof(double));
    for (int a = 0; a < local->element.functions; a++) {
        const double *point = spline->points + local->functions[a] * dimension;
        const double weight = spline->weights ? spline->weights[local->functions[a]] : 1;
        for (size_t c = 0; c < dimension; c++)
            entry[c] = weight * (point[c] - probe->origin[c]);
        if (spline->weights)
            entry[width - 1] = weight;
        const double *series = local->series + (size_t)a * local->terms;
        if (width == 3)
            add_scaled(probe->net.values, series, local->terms, entry, 3);
        else
            add_scaled(probe->net.values, series, local->terms, entry, width);
    }
    kw_probe_aim(probe, nodes);
}

// A jet is stored as its vectors, followed by the same derivative of the weight function.
static double *vectors_of(const KwProbe *probe, int jet) {
    return probe->storage + jet * probe->capacity;
}

static double *weights_of(const KwProbe *probe, int jet) {
    return vectors_of(probe, jet) + (size_t)probe->count * probe->stride;
}

static const double *sample_net(const KwProbe *probe, KwJet jet) {
    static const int ORDERS[KW_JETS][KW_MAX_DIRECTIONS] = {{0}, {1},    {0, 1}, {0, 0, 1},
                                                           {2}, {1, 1}, {0, 2}};
    KwNet net = probe->net;
    const int directions = probe->spline->space->directions;
    for (int d = 0; d < directions && d < KW_MAX_DIRECTIONS; d++) {
        const int room = d == directions - 1 && !net.rational ? (int)jet : KW_JETS + d % 2;
        kw_net_multiply(&net, d, probe->nodes->tables[d][ORDERS[jet][d]], probe->nodes->count[d],
                        vectors_of(probe, room));
    }
    return net.values;
}

// One term of Leibniz's rule: subtracts a derivative of the weight times a jet.
static void subtract_term(KwProbe *probe, KwJet weight, KwJet vector, double *values) {
    const double *vectors = vectors_of(probe, vector);
    const double *weights = weights_of(probe, weight);
    for (int i = 0; i < probe->count; i++)
        for (int c = 0; c < probe->stride; c++)
            values[i * probe->stride + c] -= weights[i] * vectors[i * probe->stride + c];
}

static void derive_rational(KwProbe *probe, KwJet jet) {
    const KwJet first = jet == KW_JET_VV ? KW_JET_V : KW_JET_U;
    const KwJet second = jet == KW_JET_UU ? KW_JET_U : KW_JET_V;
    if (jet != KW_JET_RELATIVE)
        kw_probe_jet(probe, KW_JET_RELATIVE);
    if (jet >= KW_JET_UU) {
        kw_probe_jet(probe, first);
        kw_probe_jet(probe, second);
    }
    const int stride = probe->stride;
    const double *entry = sample_net(probe, jet);
    double *values = vectors_of(probe, jet);
    for (int i = 0; i < probe->count; i++, entry += stride + 1) {
        for (int c = 0; c < stride; c++)
            values[i * stride + c] = entry[c];
        weights_of(probe, jet)[i] = entry[stride];
    }
    if (jet != KW_JET_RELATIVE)
        subtract_term(probe, jet, KW_JET_RELATIVE, values);
    if (jet >= KW_JET_UU) {
        subtract_term(probe, first, second, values);
        subtract_term(probe, second, first, values);
    }
    for (int i = 0; i < probe->count; i++)
        for (int c = 0; c < stride; c++)
            values[i * stride + c] /= weights_of(probe, KW_JET_RELATIVE)[i];
}

static void add_origin(KwProbe *probe) {
    double *points = memcpy(vectors_of(probe, KW_JET_POINTS), kw_probe_jet(probe, KW_JET_RELATIVE),
                            sizeof(double) * probe->count * probe->stride);
    for (int i = 0; i < probe->count; i++)
        for (int c = 0; c < probe->spline->dimension; c++)
            points[i * probe->stride + c] += probe->origin[c];
}

const double *kw_probe_jet(KwProbe *probe, KwJet jet) {
    if (probe->known & 1U << jet)
        return vectors_of(probe, jet);
    if (jet == KW_JET_POINTS)
        add_origin(probe);
    else if (probe->net.rational)
        derive_rational(probe, jet);
    else
        sample_net(probe, jet);
    probe->known |= 1U << jet;
    return vectors_of(probe, jet);
}

const double *kw_probe_weights(KwProbe *probe) {
    if (!probe->net.rational)
        return NULL;
    kw_probe_jet(probe, KW_JET_RELATIVE);
    return weights_of(probe, KW_JET_RELATIVE);
}
