#include "core/region/trim-loop.h"

#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Lengths here are relative to the box around the loop's control points, in u and in v.

// How far the polyline may stray from the curves: under a pixel when the loop fills a screen.
static const double FLATNESS = 1e-4;

// Smaller gaps are the tolerance of the program that made the loop. Larger ones are missing edges,
// such as at a pole.
static const double LARGEST_GAP = 1e-3;

enum {
    DEEPEST_HALVING = 12,
    MOST_CURVES_TO_SORT = 2000, // sorting takes quadratic time
};

typedef struct {
    KwUv ends[2];
    const KwSpline *curve;
    int entry; // the end at which the loop enters it
} Link;

GPtrArray *kw_curve_list_new(void) {
    return g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref);
}

static KwUv extent_of(const GPtrArray *curves) {
    KwUv low = {INFINITY, INFINITY};
    KwUv high = {-INFINITY, -INFINITY};
    for (guint i = 0; i < curves->len; i++) {
        double from[3];
        double to[3];
        kw_spline_bounds(curves->pdata[i], from, to);
        low = (KwUv){fmin(low.u, from[0]), fmin(low.v, from[1])};
        high = (KwUv){fmax(high.u, to[0]), fmax(high.v, to[1])};
    }
    return kw_uv_extent(low, high);
}

static double gap_between(const Link *link, KwUv next, KwUv extent) {
    const KwUv step = kw_uv_step(link->ends[!link->entry], next, extent);
    return hypot(step.u, step.v);
}

static double total_gap(const Link *links, int count, KwUv extent) {
    double total = 0;
    for (int i = 0; i < count; i++) {
        const Link *next = &links[(i + 1) % count];
        total += gap_between(&links[i], next->ends[next->entry], extent);
    }
    return total;
}

static void sort_by_nearest_end(Link *links, int count, KwUv extent) {
    for (int i = 1; i < count; i++) {
        int best = 2 * i;
        double least = INFINITY;
        for (int end = 2 * i; end < 2 * count; end++) {
            const double gap = gap_between(&links[i - 1], links[end / 2].ends[end % 2], extent);
            if (gap < least) {
                least = gap;
                best = end;
            }
        }
        const Link found = links[best / 2];
        links[best / 2] = links[i];
        links[i] = found;
        links[i].entry = best % 2;
    }
}

KwUv kw_curve_at(const KwSpline *curve, double t) {
    double point[3] = {0};
    kw_spline_evaluate(curve, &t, point);
    return (KwUv){point[0], point[1]};
}

// The given order stands unless another closes the loop much better.
static Link *link_up(const GPtrArray *curves, KwUv extent) {
    const int count = (int)curves->len;
    g_autofree Link *given = g_new0(Link, count);
    for (int i = 0; i < count; i++) {
        const KwSpline *curve = given[i].curve = curves->pdata[i];
        given[i].ends[0] = kw_curve_at(curve, kw_knots_start(curve->space->knots[0]));
        given[i].ends[1] = kw_curve_at(curve, kw_knots_end(curve->space->knots[0]));
    }
    const double gap = total_gap(given, count, extent);
    if (gap <= LARGEST_GAP || count > MOST_CURVES_TO_SORT)
        return g_steal_pointer(&given);
    g_autofree Link *sorted = g_memdup2(given, count * sizeof *given);
    sort_by_nearest_end(sorted, count, extent);
    return total_gap(sorted, count, extent) < gap / 2 ? g_steal_pointer(&sorted)
                                                      : g_steal_pointer(&given);
}

static GPtrArray *chained(const GPtrArray *curves) {
    const KwUv extent = extent_of(curves);
    g_autofree Link *links = link_up(curves, extent);
    GPtrArray *chain = kw_curve_list_new();
    for (guint i = 0; i < curves->len; i++) {
        const Link *link = &links[i];
        const Link *next = &links[(i + 1) % curves->len];
        g_autoptr(KwSpline) curve = kw_curve_planar(link->curve);
        g_ptr_array_add(chain, link->entry ? kw_curve_reversed(curve) : kw_spline_ref(curve));
        const KwUv from = link->ends[!link->entry];
        const KwUv to = next->ends[next->entry];
        KwSpline *bridge =
            gap_between(link, to, extent) > LARGEST_GAP
                ? kw_curve_of_lines((double[]){from.u, from.v, to.u, to.v}, 2, 2, NULL)
                : NULL;
        if (bridge)
            g_ptr_array_add(chain, bridge);
    }
    return chain;
}

static bool is_flat(const KwSpline *curve, const KwTrimChord *chord, KwUv extent) {
    const KwUv along = kw_uv_step(chord->ends[0], chord->ends[1], extent);
    for (int quarter = 1; quarter < 4; quarter++) {
        const double t = chord->t[0] + (chord->t[1] - chord->t[0]) * quarter / 4;
        const KwUv p = kw_uv_step(chord->ends[0], kw_curve_at(curve, t), extent);
        const double share = kw_uv_share(p, along);
        if (hypot(p.u - share * along.u, p.v - share * along.v) > FLATNESS)
            return false;
    }
    return true;
}

static void flatten(const KwLoop *loop, int index, double from, double to, KwUv extent, int depth,
                    GArray *chords) {
    const KwSpline *curve = loop->curves->pdata[index];
    const KwTrimChord chord = {
        {kw_curve_at(curve, from), kw_curve_at(curve, to)}, index, {from, to}};
    if (depth < DEEPEST_HALVING && !is_flat(curve, &chord, extent)) {
        flatten(loop, index, from, (from + to) / 2, extent, depth + 1, chords);
        flatten(loop, index, (from + to) / 2, to, extent, depth + 1, chords);
    } else {
        g_array_append_val(chords, chord);
    }
}

GArray *kw_loop_chords(const KwLoop *loop) {
    const KwUv extent = extent_of(loop->curves);
    GArray *chords = g_array_new(false, false, sizeof(KwTrimChord));
    for (int i = 0; i < (int)loop->curves->len; i++) {
        const KwSpline *curve = loop->curves->pdata[i];
        const KwKnots *knots = kw_space_knots(curve->space, 0);
        for (int e = 0; e < knots->elements; e++)
            flatten(loop, i, kw_knots_border(knots, e), kw_knots_border(knots, e + 1), extent, 0,
                    chords);
    }
    return chords;
}

static void trace(KwLoop *loop) {
    g_autoptr(GArray) chords = kw_loop_chords(loop);
    loop->count = (int)chords->len + 1;
    loop->points = g_new0(KwUv, loop->count);
    loop->low = loop->high = g_array_index(chords, KwTrimChord, 0).ends[1];
    for (int i = 0; i < loop->count; i++) {
        const KwUv p = loop->points[i] =
            g_array_index(chords, KwTrimChord, i % chords->len).ends[1];
        loop->low = (KwUv){fmin(loop->low.u, p.u), fmin(loop->low.v, p.v)};
        loop->high = (KwUv){fmax(loop->high.u, p.u), fmax(loop->high.v, p.v)};
    }
}

KwLoop kw_loop_of(const GPtrArray *curves) {
    KwLoop loop = {.curves = chained(curves)};
    trace(&loop);
    return loop;
}

void kw_loop_clear(KwLoop *loop) {
    g_ptr_array_unref(loop->curves);
    g_free(loop->points);
}

void kw_loop_reverse(KwLoop *loop) {
    GPtrArray *curves = kw_curve_list_new();
    for (guint i = loop->curves->len; i-- > 0;)
        g_ptr_array_add(curves, kw_curve_reversed(loop->curves->pdata[i]));
    kw_loop_clear(loop);
    loop->curves = curves;
    trace(loop);
}

double kw_loop_area(const KwLoop *loop) {
    const KwUv *p = loop->points;
    double twice = 0;
    for (int i = 1; i < loop->count; i++)
        twice += (p[i - 1].u + p[i].u - 2 * p[0].u) * (p[i].v - p[i - 1].v);
    return twice / 2;
}

bool kw_loop_encloses(const KwLoop *loop, KwUv at) {
    if (at.u < loop->low.u || at.u > loop->high.u || at.v < loop->low.v || at.v > loop->high.v)
        return false;
    bool inside = false;
    for (int i = 1; i < loop->count; i++)
        inside ^= kw_ray_crosses(at, loop->points[i - 1], loop->points[i]);
    return inside;
}
