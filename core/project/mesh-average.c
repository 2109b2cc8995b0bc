// The operator reproduces the functions that both spaces have, so only the others are fitted, with
// their control points taken from a base point.
#include "core/project/mesh-average.h"

#include "core/project/average.h"
#include "core/tmesh/memo.h"

#include <math.h>
#include <string.h>

// What is known of a factor on an interval. For a source factor the series is its fit; for a target
// factor, the blossoms at its knots.
typedef struct {
    bool straddles;
    long double share, growth;
    long double terms[];
} Known;

typedef struct {
    const KwTMeshTransfer *transfer;
    const KwNet *source;
    const double *base;
    int terms[2];
    KwMemo *memos[2][2]; // of the source and the target, by direction
    long double *fit;    // on one element: width × terms × terms
    long double *row; // of that, the part from source functions with one factor in v: width × terms
    long double *sums; // for each target function: its weighted votes, then the weight left out
    GArray *found;
} Average;

static const Known *fit_of(const Average *average, int d, const KwFactor *factor,
                           const KwArea *area) {
    bool found = false;
    Known *known = kw_memo_recall(average->memos[0][d],
                                  (KwMemoKey){factor, area->from[d], area->to[d]}, &found);
    if (!found) {
        KwSeries fit;
        known->straddles =
            kw_factor_fit(factor, area->from[d], area->to[d], average->terms[d] - 1, &fit);
        memcpy(known->terms, fit.term, average->terms[d] * sizeof *fit.term);
    }
    return known;
}

static const Known *blossoms_of(const Average *average, int d, const KwFactor *factor,
                                const KwArea *area) {
    bool found = false;
    Known *known = kw_memo_recall(average->memos[1][d],
                                  (KwMemoKey){factor, area->from[d], area->to[d]}, &found);
    if (!found) {
        KwSeries blossoms;
        kw_legendre_blossoms_on(factor->degree, area->from[d], area->to[d], factor->t + 1,
                                &blossoms);
        known->share = kw_factor_share(factor, area->from[d], area->to[d]);
        known->growth = 0;
        for (int k = 0; k <= factor->degree; k++)
            known->growth += fabsl(known->terms[k] = blossoms.term[k]);
    }
    return known;
}

// Adds `row`, times the fit of `factor`, to the element's fit, and clears it.
static bool add_row(const Average *average, const KwFactor *factor, const KwArea *area) {
    const Known *v = fit_of(average, 1, factor, area);
    const int columns = average->terms[0];
    long double *sum = average->fit;
    for (long double *row = average->row;
         row < average->row + (size_t)average->source->width * columns; row += columns) {
        for (int l = 0; l < average->terms[1]; l++)
            for (int k = 0; k < columns; k++)
                *sum++ += v->terms[l] * row[k];
        memset(row, 0, columns * sizeof *row);
    }
    return v->straddles;
}

static void fit_element(const Average *average, const KwArea *area, bool straddles[2]) {
    const KwTMeshTransfer *transfer = average->transfer;
    const size_t width = average->source->width;
    memset(average->fit, 0, width * average->terms[0] * average->terms[1] * sizeof *average->fit);
    kw_tmesh_basis_find(transfer->source, area, average->found);
    const KwFactor *pending = NULL;
    for (guint i = 0; i < average->found->len; i++) {
        const int function = kw_found_at(average->found, i);
        if (!transfer->lost[function])
            continue;
        const KwFactor *const *factors = transfer->source->functions[function].factors;
        if (pending && pending != factors[1])
            straddles[1] |= add_row(average, pending, area);
        pending = factors[1];
        const Known *u = fit_of(average, 0, factors[0], area);
        straddles[0] |= u->straddles;
        long double *sum = average->row;
        for (size_t c = 0; c < width; c++) {
            const long double offset =
                (long double)average->source->values[function * width + c] - average->base[c];
            for (int k = 0; k < average->terms[0]; k++)
                *sum++ += offset * u->terms[k];
        }
    }
    if (pending)
        straddles[1] |= add_row(average, pending, area);
}

static void vote(const Average *average, int function, const KwArea *area,
                 const bool straddles[2]) {
    const KwFactor *const *factors = average->transfer->target->functions[function].factors;
    const Known *u = blossoms_of(average, 0, factors[0], area);
    const Known *v = blossoms_of(average, 1, factors[1], area);
    const size_t width = average->source->width;
    long double *sums = average->sums + function * (width + 1);
    const long double weight = u->share * v->share;
    if (kw_vote_is_noise(weight, (straddles[0] ? u->growth : 1) * (straddles[1] ? v->growth : 1))) {
        sums[width] += weight;
        return;
    }
    const long double *fit = average->fit;
    for (size_t c = 0; c < width; c++) {
        long double point = 0;
        for (int l = 0; l < average->terms[1]; l++) {
            long double inner = 0;
            for (int k = 0; k < average->terms[0]; k++)
                inner += u->terms[k] * *fit++;
            point += v->terms[l] * inner;
        }
        sums[c] += weight * point;
    }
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

static void collect_votes(const Average *average, const bool *open, GCancellable *cancellable) {
    const KwTMeshBasis *target = average->transfer->target;
    g_autoptr(GArray) elements = kw_tmesh_elements_under(target, open);
    for (guint e = 0; e < elements->len && !g_cancellable_is_cancelled(cancellable); e++) {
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
                      KwNet *result, GCancellable *cancellable) {

    const size_t width = source->width;
    int first_lost = 0;
    while (first_lost + 1 < transfer->source->count && !transfer->lost[first_lost])
        first_lost++;

    Average average = {
        .transfer = transfer, .source = source, .base = source->values + first_lost * width};

    for (int d = 0; d < 2; d++)
        average.terms[d] = transfer->target->tmesh->degree[d] + 1;
    for (int i = 0; i < 4; i++)
        average.memos[i / 2][i % 2] =
            kw_memo_new(sizeof(Known) + average.terms[i % 2] * sizeof(long double));
    average.row = g_new0(long double, width *average.terms[0]);
    average.fit = g_new(long double, width *average.terms[0] * average.terms[1]);
    average.sums = g_new0(long double, (width + 1) * transfer->target->count);
    average.found = kw_found_new();
    collect_votes(&average, open, cancellable);

    for (int i = 0; i < transfer->target->count; i++) {
        const long double *sums = average.sums + i * (width + 1);
        const double *start =
            transfer->twins[i] < 0 ? average.base : source->values + transfer->twins[i] * width;
        for (size_t c = 0; open[i] && c < width; c++)
            result->values[i * width + c] = (double)(start[c] + sums[c] / (1 - sums[width]));
    }

    for (int i = 0; i < 4; i++)
        kw_memo_free(average.memos[i / 2][i % 2]);
    g_free(average.row);
    g_free(average.fit);
    g_free(average.sums);
    g_array_unref(average.found);
}
