#include "core/basis/breaks.h"

#include "core/basis/canonical.h"
#include "core/basis/knots-private.h"

KwBreaks *kw_breaks_new(int degree, double start, double end) {
    KwBreaks *breaks = g_new(KwBreaks, 1);
    *breaks = (KwBreaks){
        .degree = degree,
        .range = {start, end},
        .items = g_array_new(false, false, sizeof(KwBreak)),
    };
    return breaks;
}

KwBreaks *kw_breaks_of(const KwKnots *knots) {
    KwKnots *canonical = kw_knots_canonical(knots, NULL);
    KwBreaks *breaks = kw_breaks_new(canonical->degree, canonical->frame[0], canonical->frame[1]);
    breaks->periodic = canonical->periodic;
    breaks->ends = canonical;
    for (int element = canonical->periodic ? 0 : 1; element < canonical->elements; element++) {
        const int span = canonical->spans[element];
        kw_breaks_add(breaks, canonical->values[span], kw_knots_multiplicity(canonical, span));
    }
    return breaks;
}

void kw_breaks_free(KwBreaks *breaks) {
    g_array_unref(breaks->items);
    g_clear_pointer(&breaks->ends, kw_knots_unref);
    g_free(breaks);
}

void kw_breaks_add(KwBreaks *breaks, double value, int multiplicity) {
    int index = kw_breaks_count(breaks);
    while (index > 0 && kw_breaks_at(breaks, index - 1)->value > value)
        index--;
    if (index > 0 && kw_breaks_at(breaks, index - 1)->value == value) {
        kw_breaks_at(breaks, index - 1)->multiplicity += multiplicity;
        return;
    }
    KwBreak item = {value, multiplicity};
    g_array_insert_val(breaks->items, index, item);
}

gint64 kw_breaks_function_count(const KwBreaks *breaks) {
    gint64 count = breaks->degree + (breaks->periodic ? 0 : 1);
    for (int i = 0; i < kw_breaks_count(breaks); i++)
        count += kw_breaks_at(breaks, i)->multiplicity;
    return count;
}

KwKnots *kw_breaks_to_knots(const KwBreaks *breaks) {
    const int p = breaks->degree;
    const int count = (int)kw_breaks_function_count(breaks);
    g_autofree double *values = g_new(double, count + p + 1);
    double *next = values + p + 1;
    for (int i = 0; i < kw_breaks_count(breaks); i++)
        for (int repeat = 0; repeat < kw_breaks_at(breaks, i)->multiplicity; repeat++)
            *next++ = kw_breaks_at(breaks, i)->value;
    if (breaks->periodic)
        return kw_knots_repeat(p, values + p + 1, count - p, breaks->range);

    const KwKnots *ends = breaks->ends;
    for (int i = 0; i <= p; i++) {
        values[i] = ends ? ends->values[i] : breaks->range[0];
        values[count + i] = ends ? ends->values[ends->count + i] : breaks->range[1];
    }
    return kw_knots_take(p, g_steal_pointer(&values), count + p + 1, false);
}
