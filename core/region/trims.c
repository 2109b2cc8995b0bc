#include "core/region/trims.h"

#include "core/base/arrays.h"
#include "core/region/trim-curve.h"

#include <math.h>

// A loop this close to the edge of the domain, relative to its size, runs along it.
static const double ON_EDGE = 1e-6;

GPtrArray *kw_loop_list_new(void) {
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
}

GPtrArray *kw_loop_list_add(GPtrArray *loops) {
    GPtrArray *curves = kw_curve_list_new();
    g_ptr_array_add(loops, curves);
    return curves;
}

void kw_loop_list_add_box(GPtrArray *loops, KwUv low, KwUv high) {
    const double corners[] = {low.u,  low.v, high.u, low.v, high.u,
                              high.v, low.u, high.v, low.u, low.v};
    GPtrArray *curves = kw_loop_list_add(loops);
    for (int side = 0; side < 4; side++)
        g_ptr_array_add(curves, kw_curve_of_lines(corners + 2 * side, 2, 2, NULL));
}

void kw_surface_domain(const KwSpline *surface, KwUv *low, KwUv *high) {
    const KwKnots *u = kw_space_knots(kw_spline_space(surface), 0);
    const KwKnots *v = kw_space_knots(kw_spline_space(surface), 1);
    *low = (KwUv){kw_knots_start(u), kw_knots_start(v)};
    *high = (KwUv){kw_knots_end(u), kw_knots_end(v)};
}

static int larger_first(gconstpointer a, gconstpointer b) {
    return kw_compare(fabs(kw_loop_area(b)), fabs(kw_loop_area(a)));
}

// A hole may touch its outer loop, so most of several of its points decide.
static bool lies_in(const KwLoop *inner, const KwLoop *outer) {
    if (inner->low.u > outer->high.u || inner->high.u < outer->low.u ||
        inner->low.v > outer->high.v || inner->high.v < outer->low.v)
        return false;
    const int samples = MIN(inner->count - 1, 7);
    int inside = 0;
    for (int i = 0; i < samples; i++) {
        const KwUv *p = inner->points + (gint64)i * (inner->count - 1) / samples;
        inside += kw_loop_encloses(outer, (KwUv){(p[0].u + p[1].u) / 2, (p[0].v + p[1].v) / 2});
    }
    return 2 * inside > samples;
}

// Marks the holes among loops that are sorted by size. Gives for each its outer loop, or itself.
static int *find_owners(KwLoop *loops, int count) {
    int *owners = g_new0(int, count);
    for (int i = 0; i < count; i++) {
        int parent = i - 1;
        while (parent >= 0 && !lies_in(&loops[i], &loops[parent]))
            parent--;
        loops[i].hole = parent >= 0 && !loops[parent].hole;
        owners[i] = loops[i].hole ? parent : i;
    }
    return owners;
}

KwTrims *kw_trims_new(const GPtrArray *loops) {
    g_autoptr(GArray) found = g_array_new(false, false, sizeof(KwLoop));
    for (guint i = 0; i < loops->len; i++) {
        const GPtrArray *curves = loops->pdata[i];
        if (curves->len > 0)
            g_array_append_vals(found, (KwLoop[]){kw_loop_of(curves)}, 1);
    }
    if (found->len == 0)
        return NULL;
    g_array_sort(found, larger_first);
    KwLoop *sorted = (KwLoop *)found->data;
    const int count = (int)found->len;
    g_autofree int *owners = find_owners(sorted, count);

    KwTrims *trims = g_atomic_rc_box_new0(KwTrims);
    *trims = (KwTrims){g_new0(KwLoop, count), 0, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int outer = 0; outer < count; outer++) {
        for (int i = outer; i < count && !sorted[outer].hole; i++) {
            if (owners[i] != outer)
                continue;
            if (kw_loop_area(&sorted[i]) * (sorted[i].hole ? -1 : 1) < 0)
                kw_loop_reverse(&sorted[i]);
            const KwLoop loop = trims->loops[trims->count++] = sorted[i];
            trims->low = (KwUv){fmin(trims->low.u, loop.low.u), fmin(trims->low.v, loop.low.v)};
            trims->high =
                (KwUv){fmax(trims->high.u, loop.high.u), fmax(trims->high.v, loop.high.v)};
        }
    }
    return trims;
}

KwTrims *kw_trims_ref(const KwTrims *trims) {
    return g_atomic_rc_box_acquire((KwTrims *)trims);
}

static void finalize(gpointer data) {
    KwTrims *trims = data;
    for (int i = 0; i < trims->count; i++)
        kw_loop_clear(&trims->loops[i]);
    g_free(trims->loops);
}

void kw_trims_unref(KwTrims *trims) {
    g_atomic_rc_box_release_full(trims, finalize);
}

const KwLoop *kw_trims_loops(const KwTrims *trims, int *count) {
    *count = trims ? trims->count : 0;
    return trims ? trims->loops : NULL;
}

int kw_trims_region_count(const KwTrims *trims) {
    int regions = 0;
    for (int i = 0; i < trims->count; i++)
        regions += !trims->loops[i].hole;
    return regions;
}

bool kw_trims_have_region_in_hole(const KwTrims *trims) {
    for (int i = 0; trims && i < trims->count; i++)
        for (int k = 0; !trims->loops[i].hole && k < i; k++)
            if (trims->loops[k].hole && lies_in(&trims->loops[i], &trims->loops[k]))
                return true;
    return false;
}

bool kw_trims_contain(const KwTrims *trims, KwUv at) {
    bool inside = !trims;
    for (int i = 0; trims && i < trims->count; i++)
        inside ^= kw_loop_encloses(&trims->loops[i], at);
    return inside;
}

// One bit for each side of the box that `p` is on or beyond.
static int sides_of(KwUv p, KwUv low, KwUv high) {
    const double u = (p.u - low.u) / (high.u - low.u);
    const double v = (p.v - low.v) / (high.v - low.v);
    return (u < ON_EDGE) | (u > 1 - ON_EDGE) << 1 | (v < ON_EDGE) << 2 | (v > 1 - ON_EDGE) << 3;
}

bool kw_trims_are_trivial(const KwTrims *trims, const KwSpline *surface) {
    KwUv low;
    KwUv high;
    kw_surface_domain(surface, &low, &high);
    const KwLoop *loop = trims->loops;
    for (int i = 1; i < loop->count; i++)
        if (!(sides_of(loop->points[i - 1], low, high) & sides_of(loop->points[i], low, high)))
            return false;
    return trims->count == 1 &&
           kw_loop_encloses(loop, (KwUv){(low.u + high.u) / 2, (low.v + high.v) / 2});
}
