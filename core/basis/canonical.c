#include "core/basis/canonical.h"

#include "core/basis/knots-private.h"

#include <math.h>

// Knots are made equal where that moves them this little in all, relative to the spans on either
// side. The shape then moves by about this fraction of its size, or more under steep weights.
static const double ROUNDING = 1e-14;

static void snap(const KwKnots *knots, double *values) {
    const int length = knots->count + knots->degree + 1;
    const double domain = kw_knots_end(knots) - kw_knots_start(knots);
    for (int first = 0, last = 0; first < length; first = ++last) {
        while (last + 1 < length && values[last + 1] - values[first] <= ROUNDING * domain)
            last++;
        const double before = first > 0 ? values[first] - values[first - 1] : domain;
        const double after = last + 1 < length ? values[last + 1] - values[last] : domain;

        int kept = (first + last) / 2;
        if (first <= knots->degree && knots->degree <= last)
            kept = knots->degree;
        else if (first <= knots->count && knots->count <= last)
            kept = knots->count;
        double moved = 0;
        for (int i = first; i <= last; i++)
            moved += fabs(values[i] - values[kept]);
        for (int i = first; i <= last && moved <= ROUNDING * fmin(before, after); i++)
            values[i] = values[kept];
    }
}

static KwKnots *canonical_open(const KwKnots *knots, const double *values, int *origin) {
    const int p = knots->degree;
    double *kept = g_new0(double, knots->count + p + 1);
    int count = 0;
    int last = 0;
    for (int i = 0; i < knots->count; i++) {
        if (fmax(values[i], values[p]) < fmin(values[i + p + 1], values[knots->count])) {
            origin[count] = last = i;
            kept[count++] = values[i];
        }
    }
    for (int i = 0; i <= p; i++)
        kept[count + i] = values[last + 1 + i];
    return kw_knots_take(p, kept, count + p + 1, false);
}

static KwKnots *canonical_periodic(const KwKnots *knots, const double *values, int *origin) {
    const int p = knots->degree;
    const int length = kw_knots_distinct(knots);
    int early = 0; // repeats of the seam that stand at the end of the cycle
    while (values[knots->count - 1 - early] == values[knots->count])
        early++;

    g_autofree double *cycle = g_new(double, length);
    g_autofree int *functions = g_new0(int, length);
    int count = 0;
    for (int i = p - early; i < p - early + length; i++) {
        const int end = i + p + 1;
        if (end < p - early + length && values[MAX(i, p)] == values[MAX(end, p)])
            continue;
        functions[count] = kw_knots_wrap(knots, i);
        cycle[count++] = values[MAX(i, p)];
    }
    for (int i = 0; count > 0 && i < count + p; i++)
        origin[i] = functions[((i - p) % count + count) % count];
    return kw_knots_repeat(p, cycle, count, knots->frame);
}

KwKnots *kw_knots_canonical(const KwKnots *knots, int **origin) {
    g_autofree double *values =
        g_memdup2(knots->values, (knots->count + knots->degree + 1) * sizeof *values);
    snap(knots, values);

    g_autofree int *functions = g_new(int, knots->count);
    g_autoptr(KwKnots) canonical = knots->periodic ? canonical_periodic(knots, values, functions)
                                                   : canonical_open(knots, values, functions);
    const bool same = kw_knots_equal(canonical, knots);
    if (origin)
        *origin = same ? NULL : g_steal_pointer(&functions);
    return kw_knots_ref(same ? knots : canonical);
}
