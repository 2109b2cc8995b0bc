#include "core/project/sweep/operator.h"

#include "core/basis/legendre.h"
#include "core/project/average.h"

#include <float.h>
#include <math.h>

// What one element says about one control point.
typedef struct {
    long double mass;   // the integral of the function over the element
    long double growth; // how much reconstruction multiplies rounding errors
    int first, count;
    const long double *row; // the control point, from the source's
} LocalValue;

typedef struct {
    int index;
    LocalValue *values; // one per function of the element; NULL until needed
    long double *rows;
} Element;

typedef struct {
    const KwTransfer *transfer;
    Element elements[KW_MAX_ORDER]; // of the spans of the last function, by their number modulo the
                                    // order
} Average;

// Steps 1 and 2 of the paper's Algorithm 3.3, for every source function at once.
static Element reconstruct(const KwTransfer *transfer, int element) {
    g_auto(KwSpanFits) fit = kw_transfer_fit(transfer, element);
    const int q = fit.terms - 1;
    const double from = kw_knots_border(transfer->target, element);
    const double to = kw_knots_border(transfer->target, element + 1);
    const bool straddles = transfer->first_cell[element + 1] - transfer->first_cell[element] > 1;

    Element loaded = {element, g_new0(LocalValue, fit.terms),
                      g_new0(long double, (size_t)fit.terms *fit.sources)};
    for (int a = 0; a <= q; a++) {
        const double *inner = transfer->target->values + fit.first_target + a + 1;
        KwSeries blossoms;
        kw_legendre_blossoms_on(q, from, to, inner, &blossoms);

        long double *row = loaded.rows + (size_t)a * fit.sources;
        LocalValue *value = &loaded.values[a];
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

static void discard(const Element *loaded) {
    g_free(loaded->values);
    g_free(loaded->rows);
}

// The values of the elements in the support of `function`. Returns their number.
static int collect(Average *average, int function, LocalValue *values) {
    const KwKnots *source = average->transfer->source;
    const KwKnots *target = average->transfer->target;
    const int q = target->degree;

    int count = 0;
    for (int span = function; span <= function + q; span++) {
        const int stored = q + kw_knots_wrap(target, span - q);
        if (stored < q || stored >= target->count ||
            target->values[stored] == target->values[stored + 1])
            continue;
        const int element = kw_knots_find_span(target, stored);
        Element *loaded = &average->elements[span % (q + 1)];
        if (!loaded->values || loaded->index != element) {
            discard(loaded);
            *loaded = reconstruct(average->transfer, element);
        }
        values[count] = loaded->values[function + q - span];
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
    for (int i = 0; i < count; i++) {
        if (!kw_average_omits(values[i].mass / total, values[i].growth * LDBL_EPSILON))
            values[kept++] = values[i];
    }
    return kept;
}

// Step 3, with the weights of section 3.1.1, “Bézier projection weighting scheme”.
static void add_averaged_row(KwOperator *op, int function, gpointer data) {
    LocalValue values[KW_MAX_ORDER];
    values[0].first = 0;
    const int count = without_noise(values, collect(data, function, values));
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

KwOperator *kw_bezier_operator_rows(const KwTransfer *transfer, int from, int to) {
    Average average = {.transfer = transfer};
    KwOperator *op = kw_transfer_rows(transfer, from, to, add_averaged_row, &average);
    for (int i = 0; i <= transfer->target->degree; i++)
        discard(&average.elements[i]);
    return op;
}
