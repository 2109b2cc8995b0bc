#include "core/project/sweep/transfer.h"

#include "core/basis/blossom.h"
#include "core/basis/legendre.h"
#include "core/project/driver.h"

#include <math.h>

static const KwCell *cell_at(const KwTransfer *transfer, int index) {
    return &g_array_index(transfer->cells, KwCell, index);
}

static void reach(KwTransfer *transfer, int first, int last) {
    for (int function = first; function <= last; function++) {
        transfer->reached[kw_knots_wrap(transfer->target, function)] = true;
        transfer->lossy = true;
    }
}

KwTransfer *kw_transfer_new(const KwKnots *source, const KwKnots *target, int held,
                            GCancellable *cancellable) {
    KwTransfer *transfer = g_new(KwTransfer, 1);
    *transfer = (KwTransfer){
        .source = kw_knots_ref(source),
        .target = kw_knots_ref(target),
        .cells = kw_knots_overlay(source, target),
        .first_cell = g_new(int, target->elements + 1),
        .reached = g_new0(bool, kw_knots_distinct(target)),
        .held = {held * kw_knots_is_clamped(target, 0), held * kw_knots_is_clamped(target, 1)},
        .cancellable = cancellable,
    };

    const int q = target->degree;
    int element = 0;
    for (int i = 0; i < (int)transfer->cells->len; i++) {
        const KwCell *cell = cell_at(transfer, i);
        const int span = cell->span[1];
        const bool inside = cell->continuity[1] == KW_SMOOTH;
        if (!inside)
            transfer->first_cell[element++] = i;
        if (inside || q < source->degree)
            reach(transfer, span - q, span);
        else if (cell->continuity[1] > cell->continuity[0])
            reach(transfer, span - q, span - q + cell->continuity[1]);
    }
    transfer->first_cell[element] = (int)transfer->cells->len;
    return transfer;
}

void kw_transfer_free(KwTransfer *transfer) {
    kw_knots_unref(transfer->source);
    kw_knots_unref(transfer->target);
    g_array_unref(transfer->cells);
    g_free(transfer->first_cell);
    g_free(transfer->reached);
    g_free(transfer);
}

bool kw_transfer_is_held(const KwTransfer *transfer, int function) {
    return function < transfer->held[0] || function >= transfer->target->count - transfer->held[1];
}

bool kw_transfer_is_open(const KwTransfer *transfer, int function) {
    return transfer->reached[kw_knots_wrap(transfer->target, function)] &&
           !kw_transfer_is_held(transfer, function);
}

static void add_blossom(const KwTransfer *transfer, KwOperator *op, const KwCell *cell,
                        const double *arguments, int count) {
    const int p = transfer->source->degree;
    double weights[KW_MAX_ORDER];
    kw_knots_blossom(transfer->source, cell->span[0], arguments, count, weights);
    kw_operator_add_row(op, cell->span[0] - p, p + 1, weights);
}

// The control point of an unreached function is the source's blossom at its inner knots.
// All elements agree on it, by the paper's Lemma 3.1, so there is nothing to average.
static void add_exact_row(const KwTransfer *transfer, KwOperator *op, int function) {
    const KwKnots *target = transfer->target;
    const int q = target->degree;
    while (target->values[function + q + 1] <= kw_knots_start(target))
        function += kw_knots_distinct(target);
    const int element = kw_knots_find_span(target, function);
    add_blossom(transfer, op, cell_at(transfer, transfer->first_cell[element]),
                target->values + function + 1, q);
}

// The end point, or the point on the end tangent that gives the target the source's derivative.
static void add_held_row(const KwTransfer *transfer, KwOperator *op, int function) {
    const KwKnots *target = transfer->target;
    const int p = transfer->source->degree;
    const bool start = function < transfer->held[0];
    const double end = start ? kw_knots_start(target) : kw_knots_end(target);
    const double inner = target->values[start ? function + target->degree : function + 1];

    double arguments[KW_MAX_DEGREE];
    for (int i = 0; i < p; i++)
        arguments[i] = end;
    arguments[start ? p - 1 : 0] =
        p == target->degree ? inner : end + (inner - end) * p / target->degree;
    add_blossom(transfer, op, cell_at(transfer, start ? 0 : (int)transfer->cells->len - 1),
                arguments, p);
}

static void add_nearby_row(const KwTransfer *transfer, KwOperator *op, int function) {
    const KwKnots *source = transfer->source;
    const double t = kw_knots_confine(source, kw_knots_greville(transfer->target, function));
    const int span = source->spans[kw_knots_find(source, t)];
    kw_operator_add_row(op, span - source->degree / 2, 1, (const double[]){1});
}

void kw_span_fits_clear(KwSpanFits *fit) {
    g_free(fit->fits);
}

KwSpanFits kw_transfer_fit(const KwTransfer *transfer, int element) {
    const KwCell *first = cell_at(transfer, transfer->first_cell[element]);
    const KwCell *last = cell_at(transfer, transfer->first_cell[element + 1] - 1);
    KwSpanFits fit = {
        .terms = transfer->target->degree + 1,
        .first_source = first->span[0] - transfer->source->degree,
        .sources = last->span[0] - first->span[0] + transfer->source->degree + 1,
        .first_target = first->span[1] - transfer->target->degree,
    };
    fit.fits = g_new0(long double, (size_t)(fit.sources + fit.terms) * fit.terms);
    KwSeries basis[KW_MAX_ORDER];
    const int p = transfer->source->degree;
    for (const KwCell *cell = first; cell <= last; cell++) {
        kw_legendre_of_basis(transfer->source, cell->span[0], cell->from, cell->to, basis);
        kw_legendre_add_fits(basis, p + 1, p, (const double[]){cell->from, cell->to},
                             (const double[]){first->from, last->to}, fit.terms - 1,
                             fit.fits + (size_t)(cell->span[0] - first->span[0]) * fit.terms);
    }

    kw_legendre_of_basis(transfer->target, first->span[1], first->from, last->to, basis);
    fit.basis = fit.fits + (size_t)fit.sources * fit.terms;
    for (int a = 0; a < fit.terms; a++)
        for (int k = 0; k < fit.terms; k++)
            fit.basis[a * fit.terms + k] = basis[a].term[k];
    return fit;
}

// What one element says about one control point.
typedef struct {
    long double mass;   // the integral of the function over the element
    long double growth; // how much reconstruction multiplies rounding errors
    int first, count;
    const long double *row; // the control point, from the source's
} LocalValue;

typedef struct {
    int index;
    LocalValue values[KW_MAX_ORDER]; // one per function of the element
    long double rows[];
} Element;

// Steps 1 and 2 of the paper's Algorithm 3.3, for every source function at once.
static Element *reconstruct(const KwTransfer *transfer, int element) {
    g_auto(KwSpanFits) fit = kw_transfer_fit(transfer, element);
    const int q = fit.terms - 1;
    const double from = kw_knots_border(transfer->target, element);
    const double to = kw_knots_border(transfer->target, element + 1);
    const bool straddles = transfer->first_cell[element + 1] - transfer->first_cell[element] > 1;

    Element *loaded = g_malloc0(sizeof *loaded + sizeof(long double) * fit.terms * fit.sources);
    loaded->index = element;
    for (int a = 0; a <= q; a++) {
        const double *inner = transfer->target->values + fit.first_target + a + 1;
        KwSeries blossoms;
        kw_legendre_blossoms_on(q, from, to, inner, &blossoms);

        long double *row = loaded->rows + (size_t)a * fit.sources;
        LocalValue *value = &loaded->values[a];
        *value = (LocalValue){((long double)to - from) * fit.basis[a * fit.terms], 0,
                              fit.first_source, fit.sources, row};
        for (int k = 0; k <= q; k++) {
            value->growth += straddles ? fabsl(blossoms.term[k]) : 0;
            for (int i = 0; i < fit.sources; i++)
                row[i] += blossoms.term[k] * fit.fits[(size_t)i * fit.terms + k];
        }
    }
    return loaded;
}

// The values of the elements in the support of `function`. Returns their number. `elements` keeps
// those of the last function, by the number of their span modulo the order.
static int collect(const KwTransfer *transfer, Element **elements, int function,
                   LocalValue *values) {
    const KwKnots *source = transfer->source;
    const KwKnots *target = transfer->target;
    const int q = target->degree;

    int count = 0;
    for (int span = function; span <= function + q; span++) {
        const int stored = q + kw_knots_wrap(target, span - q);
        if (stored < q || stored >= target->count ||
            target->values[stored] == target->values[stored + 1])
            continue;
        const int element = kw_knots_find_span(target, stored);
        Element **loaded = &elements[span % (q + 1)];
        if (!*loaded || (*loaded)->index != element) {
            g_free(*loaded);
            *loaded = reconstruct(transfer, element);
        }
        values[count] = (*loaded)->values[function + q - span];
        if (source->periodic)
            values[count].first +=
                (span - stored) / kw_knots_distinct(target) * kw_knots_distinct(source);
        count++;
    }
    return count;
}

static long double total_mass(const LocalValue *values, int count) {
    long double total = 0;
    for (int i = 0; i < count; i++)
        total += values[i].mass;
    return total;
}

static int without_noise(LocalValue *values, int count) {
    const long double total = total_mass(values, count);
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (!kw_average_omits(values[i].mass / total, values[i].growth * LDBL_EPSILON))
            values[kept++] = values[i];
    return kept;
}

// Step 3, with the weights of section 3.1.1, “Bézier projection weighting scheme”.
static void add_averaged_row(const KwTransfer *transfer, Element **elements, KwOperator *op,
                             int function) {
    LocalValue values[KW_MAX_ORDER];
    values[0].first = 0;
    const int count = without_noise(values, collect(transfer, elements, function, values));
    const long double total = total_mass(values, count);
    int first = values[0].first;
    int end = first + 1;
    for (int i = 0; i < count; i++) {
        first = MIN(first, values[i].first);
        end = MAX(end, values[i].first + values[i].count);
    }

    g_autofree double *row = g_new0(double, end - first);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < values[i].count; j++)
            row[values[i].first - first + j] += (double)(values[i].mass / total * values[i].row[j]);
    kw_operator_add_row(op, first, end - first, row);
}

KwOperator *kw_transfer_rows(const KwTransfer *transfer, int from, int to, bool averaged) {
    KwOperator *op = kw_operator_new(transfer->source, KW_ROWS_POINTS);
    Element *elements[KW_MAX_ORDER] = {NULL};
    for (int row = from; row < to; row++) {
        const int function = kw_knots_wrap(transfer->target, row);
        if (!transfer->reached[function])
            add_exact_row(transfer, op, function);
        else if (kw_transfer_is_held(transfer, function))
            add_held_row(transfer, op, function);
        else if (averaged && !g_cancellable_is_cancelled(transfer->cancellable))
            add_averaged_row(transfer, elements, op, function);
        else
            add_nearby_row(transfer, op, function);
    }
    for (int i = 0; i <= transfer->target->degree; i++)
        g_free(elements[i]);
    return op;
}
