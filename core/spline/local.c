#include "core/spline/local.h"

#include "core/base/duals.h"
#include "core/basis/legendre.h"
#include "core/spline/extracted.h"
#include "core/spline/tspline.h"
#include "core/spline/unstructured.h"

#include <math.h>
#include <string.h>

// Of the rows of operators in files, independent ones are new by 1e-5 or more, and the entries of
// some are good to only nine digits.
static const double DEPENDENT = 1e-7;

// A memo holds what is known of one B-spline on one interval: these numbers, then its series, then
// the blossoms at its inner knots.
enum {
    MEMO_KNOWN,
    MEMO_SHARE,
    MEMO_GROWTH,
    MEMO_SERIES
};

// The memo of the constant 1, for a direction that the space lacks.
static const double NO_DIRECTION[MEMO_SERIES + 2 * KW_MAX_ORDER] = {1, 1, 1, 1, 1};

static size_t memo_length(const KwLocal *local, int d) {
    return MEMO_SERIES + 2 * (size_t)local->order[d];
}

KwLocal *kw_local_new(const KwSpace *space, bool projects) {
    KwLocal *local = g_new(KwLocal, 1);
    *local = (KwLocal){.space = space, .order = {1, 1, 1}, .projects = projects};
    for (int d = 0; d < space->directions; d++) {
        local->order[d] = space->knots[d]->degree + 1;
        const size_t bytes = memo_length(local, d) * sizeof(double);
        if (space->tspline)
            local->factor_memos[d] = kw_memo_new(bytes);
        else if (!space->extracted)
            local->memos[d] =
                g_malloc0_n((size_t)space->knots[d]->elements * local->order[d], bytes);
    }
    local->terms = kw_grid_count(local->order);
    local->dependent = space->extracted != NULL;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        local->factor_lengths[d] = !space->extracted ? local->order[d] : d == 0 ? local->terms : 1;
    local->found = kw_found_new();
    return local;
}

void kw_local_free(KwLocal *local) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(local->memos[d]);
    for (int d = 0; d < 2; d++)
        g_clear_pointer(&local->factor_memos[d], kw_memo_free);
    g_array_unref(local->found);
    g_free(local->functions);
    g_free(local->series);
    g_free(local);
}

static void reserve(KwLocal *local) {
    const size_t count = local->element.functions;
    if (local->element.functions <= local->capacity)
        return;
    local->capacity = local->element.functions;
    local->functions = g_renew(int, local->functions, count);
    const size_t stride = kw_local_factor_stride(local);
    local->series = g_renew(double, local->series,
                            count *(2 * (size_t)local->terms + stride + KW_MAX_DIRECTIONS + 1));
    local->reconstruction = local->series + count * local->terms;
    local->factors = local->reconstruction + count * local->terms;
    local->weights = local->factors + count * stride;
    local->growths = (double(*)[KW_MAX_DIRECTIONS])(local->weights + count);
}

// `knots` are the degree + 2 of the B-spline.
static void remember(const KwLocal *local, int d, const double *knots, const KwSeries *series,
                     double *memo) {
    const int order = local->order[d];
    const double from = local->element.from[d];
    const double to = local->element.to[d];
    memo[MEMO_KNOWN] = true;
    for (int k = 0; k < order; k++)
        memo[MEMO_SERIES + k] = (double)series->term[k];
    if (!local->projects)
        return;
    // R from blossoms, where the paper inverts C; and the weights of its section 3.1.1.
    KwSeries blossoms;
    kw_legendre_blossoms_on(order - 1, from, to, knots + 1, &blossoms);
    memo[MEMO_SHARE] = memo[MEMO_SERIES] * (to - from) * order / (knots[order] - knots[0]);
    memo[MEMO_GROWTH] = 0;
    for (int k = 0; k < order; k++)
        memo[MEMO_GROWTH] += fabs(memo[MEMO_SERIES + order + k] = (double)blossoms.term[k]);
}

static void outer_product(const int *order, const double *u, const double *v, const double *w,
                          double *restrict product) {
    for (int k = 0; k < order[2]; k++)
        for (int j = 0; j < order[1]; j++)
            for (int i = 0; i < order[0]; i++)
                *product++ = u[i] * (v[j] * w[k]);
}

static void set_function(KwLocal *local, int a, const double *u, const double *v, const double *w) {
    const int *order = local->order;
    const size_t row = (size_t)a * local->terms;
    outer_product(order, u + MEMO_SERIES, v + MEMO_SERIES, w + MEMO_SERIES, local->series + row);
    if (!local->projects)
        return;
    outer_product(order, u + MEMO_SERIES + order[0], v + MEMO_SERIES + order[1],
                  w + MEMO_SERIES + order[2], local->reconstruction + row);
    local->weights[a] = u[MEMO_SHARE] * v[MEMO_SHARE] * w[MEMO_SHARE];
    const double *const memos[] = {u, v, w};
    double *factor = local->factors + (size_t)a * kw_local_factor_stride(local);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        local->growths[a][d] = memos[d][MEMO_GROWTH];
        for (int k = 0; k < order[d]; k++)
            *factor++ = memos[d][MEMO_SERIES + k];
    }
}

// The functions on one element of a direction.
typedef struct {
    int places[KW_MAX_ORDER];
    const double *memos[KW_MAX_ORDER];
} Span;

static void recall_span(const KwLocal *local, int d, int element, Span *span) {
    const KwKnots *knots = local->space->knots[d];
    const int first = knots->spans[element] - knots->degree;
    double *memos = local->memos[d] + (size_t)element * local->order[d] * memo_length(local, d);
    for (int a = 0; a < local->order[d]; a++) {
        span->places[a] = kw_knots_wrap(knots, first + a);
        span->memos[a] = memos + a * memo_length(local, d);
    }
    if (memos[MEMO_KNOWN] != 0)
        return;
    KwSeries series[KW_MAX_ORDER];
    kw_legendre_of_basis(knots, knots->spans[element], local->element.from[d], local->element.to[d],
                         series);
    for (int a = 0; a < local->order[d]; a++)
        remember(local, d, knots->values + first + a, &series[a],
                 memos + a * memo_length(local, d));
}

static void load_tensor(KwLocal *local) {
    const KwSpace *space = local->space;
    Span spans[KW_MAX_DIRECTIONS];
    for (int d = 0, rest = local->index; d < KW_MAX_DIRECTIONS; d++) {
        for (int a = 0; a < KW_MAX_ORDER; a++) {
            spans[d].places[a] = 0;
            spans[d].memos[a] = NO_DIRECTION;
        }
        if (space->knots[d]) {
            recall_span(local, d, rest % space->knots[d]->elements, &spans[d]);
            rest /= space->knots[d]->elements;
        }
    }
    int a = 0;
    for (int k = 0; k < local->order[2]; k++)
        for (int j = 0; j < local->order[1]; j++)
            for (int i = 0; i < local->order[0]; i++, a++) {
                const int place[] = {spans[0].places[i], spans[1].places[j], spans[2].places[k]};
                local->functions[a] = kw_grid_index(space->size, place);
                set_function(local, a, spans[0].memos[i], spans[1].memos[j], spans[2].memos[k]);
            }
}

static const double *recall_factor(const KwLocal *local, int d, int function) {
    const KwFactor *factor = local->space->tspline->functions[function].factors[d];
    bool known = false;
    double *memo =
        kw_memo_recall(local->factor_memos[d],
                       (KwMemoKey){factor, local->element.from[d], local->element.to[d]}, &known);
    if (!known) {
        KwSeries series;
        kw_factor_series(factor, local->element.from[d], local->element.to[d], &series);
        remember(local, d, factor->t, &series, memo);
    }
    return memo;
}

static void load_tspline(KwLocal *local) {
    memcpy(local->functions, local->found->data, local->found->len * sizeof(int));
    for (int a = 0; a < local->element.functions; a++)
        set_function(local, a, recall_factor(local, 0, local->functions[a]),
                     recall_factor(local, 1, local->functions[a]), NO_DIRECTION);
}

static bool same_operator(const KwExtractedElement *a, const KwExtractedElement *b) {
    return a->count == b->count && a->degree[0] == b->degree[0] && a->degree[1] == b->degree[1] &&
           memcmp(a->matrix, b->matrix,
                  sizeof(double) * a->count * (a->degree[0] + 1) * (a->degree[1] + 1)) == 0;
}

// `last` is the element that was loaded before, or -1. Most have the operator of that.
static void load_extracted(KwLocal *local, int last) {
    const KwExtractedElement *element = kw_extracted_at(local->space, local->index);
    memcpy(local->functions, element->functions, element->count * sizeof(int));
    if (local->projects)
        kw_space_averaging_weights(local->space, local->index, local->weights);
    if (last >= 0 && same_operator(element, kw_extracted_at(local->space, last)))
        return;
    double bernstein[2][KW_MAX_ORDER][KW_MAX_ORDER] = {{{0}}};
    for (int d = 0; d < 2; d++) {
        KwSeries series[KW_MAX_ORDER];
        kw_legendre_of_bernstein(element->degree[d], series);
        for (int i = 0; i <= element->degree[d]; i++)
            for (int k = 0; k <= element->degree[d]; k++)
                bernstein[d][i][k] = (double)series[i].term[k];
    }

    memset(local->series, 0, sizeof(double) * element->count * local->terms);
    const int columns = element->degree[0] + 1;
    for (int j = 0; j < local->element.polynomials; j++) {
        outer_product(local->order, bernstein[0][j % columns], bernstein[1][j / columns],
                      NO_DIRECTION + MEMO_SERIES, local->reconstruction);
        for (int a = 0; a < element->count; a++) {
            const double entry = element->matrix[a * local->element.polynomials + j];
            for (int k = 0; entry != 0 && k < local->terms; k++)
                local->series[a * local->terms + k] += entry * local->reconstruction[k];
        }
    }
    if (!local->projects)
        return;
    g_autofree double *growths = g_new(double, element->count);
    kw_duals_of_rows(local->series, element->count, local->terms, DEPENDENT, local->reconstruction,
                     growths);
    for (size_t a = 0; a < (size_t)element->count; a++) {
        double *factors = local->factors + a * kw_local_factor_stride(local);
        memcpy(factors, local->series + a * local->terms, local->terms * sizeof *factors);
        factors[local->terms] = factors[local->terms + 1] = 1;
        local->growths[a][0] = growths[a];
        local->growths[a][1] = local->growths[a][2] = 1;
    }
}

void kw_local_load(KwLocal *local, int element) {
    const int last = local->capacity > 0 ? local->index : -1;
    local->index = element;
    local->element = local->space->tspline ? kw_tspline_element(local->space, element, local->found)
                                           : kw_space_element(local->space, element);
    local->volume = 1;
    for (int d = 0; d < local->space->directions; d++)
        local->volume *= local->element.to[d] - local->element.from[d];
    if (kw_space_ubasis(local->space))
        local->volume = kw_uelement_area(kw_space_ubasis(local->space), element);
    reserve(local);
    if (local->space->extracted)
        load_extracted(local, last);
    else if (local->space->tspline)
        load_tspline(local);
    else
        load_tensor(local);
}
