// The operator reproduces the functions that both spaces have, so only the others are fitted, with
// their control points taken from a base point.
#include "core/project/mesh-average.h"

#include "core/project/average.h"

#include <math.h>
#include <string.h>

// What is known of a factor on the interval where it was last needed. For a source factor the
// series is its fit; for a target factor, the blossoms at its knots.
typedef struct {
    double from, to;
    bool straddles;
    long double share, growth;
    long double *terms;
} Memo;

typedef struct {
    const KwTMeshTransfer *transfer;
    const KwNet *source;
    const double *base;
    int terms[2];
    Memo *memos[2][2]; // of the source and the target, by direction
    long double *fit;  // on one element: terms × terms × width
    long double *sums; // for each target function: its weighted votes, then the weight left out
    GArray *found;
} Average;

// Returns whether it has to be computed.
static bool recall(const Average *average, int target, int d, const KwFactor *factor,
                   const KwArea *area, Memo **memo) {
    *memo = &average->memos[target][d][factor->number];
    if ((*memo)->from == area->from[d] && (*memo)->to == area->to[d])
        return false;
    (*memo)->from = area->from[d];
    (*memo)->to = area->to[d];
    if (!(*memo)->terms)
        (*memo)->terms = g_new0(long double, average->terms[d]);
    return true;
}

static const Memo *fit_of(const Average *average, int d, const KwFactor *factor,
                          const KwArea *area) {
    Memo *memo = NULL;
    if (recall(average, false, d, factor, area, &memo)) {
        KwSeries fit;
        memo->straddles = kw_factor_fit(factor, memo->from, memo->to, average->terms[d] - 1, &fit);
        memcpy(memo->terms, fit.term, average->terms[d] * sizeof *fit.term);
    }
    return memo;
}

static const Memo *blossoms_of(const Average *average, int d, const KwFactor *factor,
                               const KwArea *area) {
    Memo *memo = NULL;
    if (recall(average, true, d, factor, area, &memo)) {
        KwSeries blossoms;
        kw_legendre_blossoms_on(factor->degree, memo->from, memo->to, factor->t + 1, &blossoms);
        memo->share = kw_factor_share(factor, memo->from, memo->to);
        memo->growth = 0;
        for (int k = 0; k <= factor->degree; k++)
            memo->growth += fabsl(memo->terms[k] = blossoms.term[k]);
    }
    return memo;
}

static void fit_element(const Average *average, const KwArea *area, bool straddles[2]) {
    const KwTMeshTransfer *transfer = average->transfer;
    const size_t width = average->source->width;
    memset(average->fit, 0, width * average->terms[0] * average->terms[1] * sizeof *average->fit);
    kw_tmesh_basis_find(transfer->source, area, average->found);
    for (guint i = 0; i < average->found->len; i++) {
        const int function = kw_found_at(average->found, i);
        if (!transfer->lost[function])
            continue;
        const Memo *u = fit_of(average, 0, transfer->source->functions[function].factors[0], area);
        const Memo *v = fit_of(average, 1, transfer->source->functions[function].factors[1], area);
        straddles[0] |= u->straddles;
        straddles[1] |= v->straddles;
        long double *sum = average->fit;
        for (size_t c = 0; c < width; c++) {
            const long double offset =
                (long double)average->source->values[function * width + c] - average->base[c];
            for (int l = 0; l < average->terms[1]; l++)
                for (int k = 0; k < average->terms[0]; k++)
                    *sum++ += offset * v->terms[l] * u->terms[k];
        }
    }
}

static void vote(const Average *average, int function, const KwArea *area,
                 const bool straddles[2]) {
    const KwFactor *const *factors = average->transfer->target->functions[function].factors;
    const Memo *u = blossoms_of(average, 0, factors[0], area);
    const Memo *v = blossoms_of(average, 1, factors[1], area);
    const size_t width = average->source->width;
    long double *sums = average->sums + function * (width + 1);
    const long double weight = u->share * v->share;
    if (kw_vote_is_noise(weight, (straddles[0] ? u->growth : 1) * (straddles[1] ? v->growth : 1))) {
        sums[width] += weight;
        return;
    }
    const long double *fit = average->fit;
    for (size_t c = 0; c < width; c++)
        for (int l = 0; l < average->terms[1]; l++)
            for (int k = 0; k < average->terms[0]; k++)
                sums[c] += weight * v->terms[l] * u->terms[k] * *fit++;
}

GArray *kw_tmesh_elements_under(const KwTMeshBasis *basis, const bool *chosen) {
    const int count = kw_boxes_count(basis->elements);
    g_autofree bool *marked = g_new0(bool, count);
    GArray *found = kw_found_new();
    for (int i = 0; i < basis->count; i++) {
        if (!chosen[i])
            continue;
        const KwArea support = kw_tmesh_function_support(&basis->functions[i]);
        kw_boxes_find(basis->elements, &support, found);
        for (guint k = 0; k < found->len; k++)
            marked[kw_found_at(found, k)] = true;
    }
    g_array_set_size(found, 0);
    for (int i = 0; i < count; i++)
        if (marked[i])
            g_array_append_val(found, i);
    return found;
}

static void collect_votes(const Average *average, const bool *open) {
    const KwTMeshBasis *target = average->transfer->target;
    g_autoptr(GArray) elements = kw_tmesh_elements_under(target, open);
    for (guint e = 0; e < elements->len; e++) {
        const KwArea *area = kw_boxes_at(target->elements, kw_found_at(elements, e));
        bool straddles[2] = {false, false};
        fit_element(average, area, straddles);
        kw_tmesh_basis_find(target, area, average->found);
        for (guint i = 0; i < average->found->len; i++)
            if (open[kw_found_at(average->found, i)])
                vote(average, kw_found_at(average->found, i), area, straddles);
    }
}

void kw_tmesh_average(const KwTMeshTransfer *transfer, const bool *open, const KwNet *source,
                      KwNet *result) {
    const KwTMeshBasis *bases[] = {transfer->source, transfer->target};
    const size_t width = source->width;
    int first_lost = 0;
    while (first_lost + 1 < transfer->source->count && !transfer->lost[first_lost])
        first_lost++;

    Average average = {
        .transfer = transfer, .source = source, .base = source->values + first_lost * width};
    for (int i = 0; i < 4; i++)
        average.memos[i / 2][i % 2] = g_new0(Memo, bases[i / 2]->factor_counts[i % 2]);
    for (int d = 0; d < 2; d++)
        average.terms[d] = transfer->target->mesh->degree[d] + 1;
    average.fit = g_new(long double, width *average.terms[0] * average.terms[1]);
    average.sums = g_new0(long double, (width + 1) * transfer->target->count);
    average.found = kw_found_new();
    collect_votes(&average, open);

    for (int i = 0; i < transfer->target->count; i++) {
        const long double *sums = average.sums + i * (width + 1);
        const double *start =
            transfer->twins[i] < 0 ? average.base : source->values + transfer->twins[i] * width;
        for (size_t c = 0; open[i] && c < width; c++)
            result->values[i * width + c] = (double)(start[c] + sums[c] / (1 - sums[width]));
    }

    for (int i = 0; i < 4; i++) {
        for (int k = 0; k < bases[i / 2]->factor_counts[i % 2]; k++)
            g_free(average.memos[i / 2][i % 2][k].terms);
        g_free(average.memos[i / 2][i % 2]);
    }
    g_free(average.fit);
    g_free(average.sums);
    g_array_unref(average.found);
}
