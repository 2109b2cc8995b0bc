// The paper's multi-element projection (section 4.1, “Projection operations between multiple
// elements”). A source function is a product of factors, and so is its best fit on an element.
// kw_factor_fit() restricts a factor to a smaller element (Algorithm 4.1) and merges its pieces on
// a larger one (Algorithm 4.3).
#include "core/project/spline-source.h"

#include "core/spline/net.h"
#include "core/spline/spline-private.h"

#include <float.h>
#include <math.h>
#include <string.h>

// A source function. The factors of directions that the space lacks are NULL.
typedef struct {
    int index;
    const KwFactor *factors[KW_MAX_DIRECTIONS];
} Function;

typedef struct {
    bool straddles; // a knot of the factor lies inside the element
    long double terms[];
} FactorFit;

typedef struct {
    KwSource source;
    const KwSpace *space;
    KwNet net;
    GPtrArray *factors[KW_MAX_DIRECTIONS]; // of a tensor spline
    GArray *found, *functions;

    KwMemo *fits[KW_MAX_DIRECTIONS];
    long double *sums; // terms × width
    long double *row;  // of that, the part along u from functions with the same other factors
    double *series;
} Spline;

static void list_tspline(Spline *spline, const KwElement *element) {
    const KwTMeshBasis *basis = spline->space->tspline;
    const KwArea area = {{element->from[0], element->from[1]}, {element->to[0], element->to[1]}};
    kw_tmesh_basis_find(basis, &area, spline->found);
    g_array_set_size(spline->functions, spline->found->len);
    for (guint i = 0; i < spline->found->len; i++) {
        const int index = kw_found_at(spline->found, i);
        const KwFactor *const *factors = basis->functions[index].factors;
        g_array_index(spline->functions, Function, i) = (Function){index, {factors[0], factors[1]}};
    }
}

static void list_tensor(Spline *spline, const KwElement *element) {
    int first[KW_MAX_DIRECTIONS] = {0};
    int size[KW_MAX_DIRECTIONS] = {1, 1, 1};
    for (int d = 0; d < spline->space->directions; d++) {
        const KwKnots *knots = spline->space->knots[d];
        first[d] = knots->spans[kw_knots_find(knots, element->from[d])] - knots->degree;
        size[d] =
            knots->spans[kw_knots_find(knots, nextafter(element->to[d], -INFINITY))] + 1 - first[d];
    }
    g_array_set_size(spline->functions, kw_grid_count(size));
    for (int i = 0; i < kw_grid_count(size); i++) {
        Function *function = &g_array_index(spline->functions, Function, i);
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, place);
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            place[d] += first[d];
            function->factors[d] = spline->factors[d] ? spline->factors[d]->pdata[place[d]] : NULL;
        }
        function->index = kw_grid_index(spline->space->size, place);
    }
}

// Valid until the next call for the same direction.
static const long double *fit_factor(const Spline *spline, const KwLocal *element, int d,
                                     const KwFactor *factor, KwLocalFit *fit) {
    static const long double ONE = 1;
    if (!factor)
        return &ONE;
    const KwMemoKey key = {factor, element->element.from[d], element->element.to[d]};
    bool known = false;
    FactorFit *memo = kw_memo_recall(spline->fits[d], key, &known);
    if (!known) {
        KwSeries series;
        memo->straddles = kw_factor_fit(factor, key.from, key.to, element->order[d] - 1, &series);
        memcpy(memo->terms, series.term, element->order[d] * sizeof *series.term);
    }
    fit->noisy[d] |= memo->straddles;
    return memo->terms;
}

// Adds `row` times the other factors of `function` to the sums, and clears it.
static void add_row(const Spline *spline, const KwLocal *element, const Function *function,
                    KwLocalFit *fit) {
    const long double *v = fit_factor(spline, element, 1, function->factors[1], fit);
    const long double *w = fit_factor(spline, element, 2, function->factors[2], fit);
    const size_t length = (size_t)element->order[0] * spline->net.width;
    long double *sum = spline->sums;
    for (int k = 0; k < element->order[2]; k++)
        for (int j = 0; j < element->order[1]; j++) {
            const long double across = v[j] * w[k];
            for (size_t i = 0; i < length; i++)
                *sum++ += across * spline->row[i];
        }
    memset(spline->row, 0, length * sizeof *spline->row);
}

static void make_room(Spline *spline, const KwLocal *element) {
    const size_t width = spline->net.width;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        spline->fits[d] = kw_memo_new(sizeof(FactorFit) + element->order[d] * sizeof(long double));
    spline->sums = g_new0(long double, element->terms *width);
    spline->row = g_new0(long double, element->order[0] * width);
    spline->series = g_new0(double, element->terms *width);
}

static bool fit_element(KwSource *source, const KwLocal *element, KwLocalFit *fit,
                        GError **error G_GNUC_UNUSED) {
    Spline *spline = (Spline *)source;
    if (!spline->series)
        make_room(spline, element);
    (spline->space->tspline ? list_tspline : list_tensor)(spline, &element->element);
    const Function *first = &g_array_index(spline->functions, Function, 0);
    const Function *end = first + spline->functions->len;
    const size_t width = spline->net.width;
    *fit = (KwLocalFit){.base = spline->net.values + first->index * width,
                        .series = spline->series,
                        .rounding = (double)LDBL_EPSILON};
    for (const Function *function = first; function < end; function++) {
        const long double *u = fit_factor(spline, element, 0, function->factors[0], fit);
        for (size_t c = 0; c < width; c++) {
            const long double offset =
                (long double)spline->net.values[function->index * width + c] - fit->base[c];
            for (int k = 0; k < element->order[0]; k++)
                spline->row[k * width + c] += offset * u[k];
        }
        if (function + 1 == end || function[1].factors[1] != function->factors[1] ||
            function[1].factors[2] != function->factors[2])
            add_row(spline, element, function, fit);
    }
    for (size_t i = 0; i < element->terms * width; i++) {
        spline->series[i] = (double)spline->sums[i];
        spline->sums[i] = 0;
    }
    return true;
}

KwSource *kw_spline_source_new(const KwSpline *given) {
    Spline *spline = g_new(Spline, 1);
    *spline = (Spline){.source.fit = fit_element,
                       .space = given->space,
                       .net = kw_net_of(given),
                       .found = kw_found_new(),
                       .functions = g_array_new(false, false, sizeof(Function))};
    for (int d = 0; !given->space->tspline && d < given->space->directions; d++) {
        const KwKnots *knots = given->space->knots[d];
        spline->factors[d] = g_ptr_array_new_with_free_func((GDestroyNotify)kw_factor_free);
        for (int i = 0; i < knots->count; i++)
            g_ptr_array_add(spline->factors[d], kw_factor_new(knots->degree, knots->values + i, i));
    }
    return &spline->source;
}

void kw_spline_source_free(KwSource *source) {
    Spline *spline = (Spline *)source;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        g_clear_pointer(&spline->factors[d], g_ptr_array_unref);
        g_clear_pointer(&spline->fits[d], kw_memo_free);
    }
    kw_net_clear(&spline->net);
    g_array_unref(spline->found);
    g_array_unref(spline->functions);
    g_free(spline->sums);
    g_free(spline->row);
    g_free(spline->series);
    g_free(spline);
}
