#include "core/edit/fields/regular.h"

#include "core/base/vector.h"
#include "core/spline/spline-private.h"

#include <string.h>

// Each retreat towards the middle of the element is so much longer than the one before.
static const double RETREAT_GROWTH = 10;

// How far the element reaches along a direction, from the terms that vary along it.
static double extent_of(const KwProbe *probe, int d) {
    const KwNet *net = &probe->net;
    const double *term = net->values;
    double sum = 0;
    for (int j = 0; j < net->size[1]; j++)
        for (int i = 0; i < net->size[0]; i++, term += net->width)
            sum += (d == 0 ? i : j) > 0 ? kw_dot(term, term, 3) : 0;
    return sqrt(sum) / (net->rational ? net->values[net->width - 1] : 1);
}

// Fills the nodes that are regular and not yet `done`. Returns how many remain.
static int fill(const KwRegular *regular, KwProbe *probe, double least, bool *done,
                double *values) {
    const double *along = kw_probe_jet(probe, KW_JET_U);
    const double *other =
        probe->spline->space->directions > 1 ? kw_probe_jet(probe, KW_JET_V) : NULL;
    int remaining = 0;
    for (int i = 0; i < probe->count; i++) {
        const double *u = along + 3 * (size_t)i;
        double cross[3] = {u[0], u[1], u[2]};
        if (other)
            kw_cross(u, other + 3 * (size_t)i, cross);
        if (!done[i] && kw_dot(cross, cross, 3) > least * least) {
            regular->at_node(regular, probe, i, cross, values + (size_t)i * regular->width);
            done[i] = true;
        }
        remaining += !done[i];
    }
    return remaining;
}

static void retreat(const KwProbe *probe, const KwNodes *nodes, double share, KwNodes *inner) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        g_autofree double *at = g_new0(double, nodes->count[d]);
        for (int i = 0; i < nodes->count[d]; i++)
            at[i] = nodes->at[d][i] + (nodes->at[d][i] <= 0.5 ? share : -share);
        kw_nodes_set(inner, d, probe->net.size[d], at, nodes->count[d]);
    }
}

static void evaluate(const KwSamples *samples, double *values, gpointer data) {
    const KwRegular *regular = data;
    KwProbe *probe = samples->probe;
    const double least = regular->singular * extent_of(probe, 0) *
                         (probe->spline->space->directions > 1 ? extent_of(probe, 1) : 1);
    g_autofree bool *done = g_new0(bool, samples->count);
    memset(values, 0, sizeof *values * samples->count * regular->width);
    int remaining = fill(regular, probe, least, done, values);
    if (remaining == 0)
        return;

    const KwNodes *nodes = probe->nodes;
    g_auto(KwNodes) inner = {0};
    double share = regular->singular;
    while (remaining > 0 && share < 0.5) {
        retreat(probe, nodes, share, &inner);
        kw_probe_aim(probe, &inner);
        remaining = fill(regular, probe, least, done, values);
        share *= RETREAT_GROWTH;
    }
    kw_probe_aim(probe, nodes);
}

KwFunction kw_regular_function(const KwRegular *regular) {
    return (KwFunction){regular->width, evaluate, (gpointer)regular};
}
