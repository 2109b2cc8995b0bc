// Loops are cut by one side of the box at a time. What is left of them are runs that begin and end
// on that side, and lines along it close those again.
#include "core/formats/cad/cut-trims.h"

#include "core/region/trim-curve.h"
#include "core/region/trim-loop.h"
#include "core/spline/spline-internal.h"

#include <math.h>

// Relative to the domain: a curve this close to a side runs along it, and a loop with less area is
// what rounding has left of such a curve.
static const double ON_SIDE = 1e-11;
static const double SLIVER = 1e-9;

enum {
    SAMPLES = 64, // per element of a curve, among which crossings are sought
    HALVINGS = 60,
};

typedef struct {
    int direction;
    double border;
    double inwards; // 1 or -1
    double slack;
} Side;

typedef struct Run {
    GPtrArray *curves;
    double ends[2][3];
    double along[2]; // the ends' places on the side, which has the kept half on its left
    struct Run *next;
} Run;

static void free_run(gpointer run) {
    g_ptr_array_unref(((Run *)run)->curves);
    g_free(run);
}

static bool is_kept(const Side *side, const KwSpline *curve, double t) {
    double point[3];
    kw_spline_evaluate(curve, &t, point);
    return (point[side->direction] - side->border) * side->inwards > side->slack;
}

static double crossing(const Side *side, const KwSpline *curve, double from, double to) {
    const bool kept = is_kept(side, curve, from);
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (from + to) / 2;
        *(is_kept(side, curve, middle) == kept ? &from : &to) = middle;
    }
    return to;
}

static void add_part(GPtrArray *parts, const KwSpline *curve, double from, double to) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(curve), 0);
    if (to - from > SLIVER * (kw_knots_end(knots) - kw_knots_start(knots)))
        g_ptr_array_add(parts, kw_curve_part(curve, from, to, NULL));
}

// Appends the kept parts of a curve, and NULL for each stretch that is not.
static void add_parts(GPtrArray *parts, const Side *side, const KwSpline *curve) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(curve), 0);
    double start = kw_knots_start(knots);
    double before = start;
    bool kept = is_kept(side, curve, start);
    if (!kept)
        g_ptr_array_add(parts, NULL);
    for (int e = 0; e < kw_knots_element_count(knots); e++) {
        for (int i = 1; i <= SAMPLES; i++) {
            const double share = (double)i / SAMPLES;
            const double t =
                (1 - share) * kw_knots_border(knots, e) + share * kw_knots_border(knots, e + 1);
            if (is_kept(side, curve, t) != kept) {
                const double cut = crossing(side, curve, before, t);
                if (kept) {
                    add_part(parts, curve, start, cut);
                    g_ptr_array_add(parts, NULL);
                }
                start = cut;
                kept = !kept;
            }
            before = t;
        }
    }
    if (kept)
        add_part(parts, curve, start, before);
}

static void add_run(GPtrArray *runs, const Side *side, GPtrArray *curves) {
    Run *run = g_new0(Run, 1);
    run->curves = curves;
    for (int end = 0; end < 2; end++) {
        kw_curve_end(curves->pdata[end ? curves->len - 1 : 0], end, run->ends[end]);
        run->along[end] =
            side->inwards * (side->direction == 0 ? -run->ends[end][1] : run->ends[end][0]);
    }
    g_ptr_array_add(runs, run);
}

// A loop that stays clear of the side goes to `loops`, and what is left of another to `runs`.
static void cut_loop(const KwLoop *loop, const Side *side, GPtrArray *loops, GPtrArray *runs) {
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    for (guint i = 0; i < loop->curves->len; i++)
        add_parts(parts, side, loop->curves->pdata[i]);
    guint gap = 0;
    if (!g_ptr_array_find(parts, NULL, &gap)) {
        g_ptr_array_extend(kw_loop_list_add(loops), parts, NULL, NULL);
        return;
    }
    GPtrArray *curves = NULL;
    for (guint i = 1; i <= parts->len; i++) {
        KwSpline *part = parts->pdata[(gap + i) % parts->len];
        if (part && !curves)
            curves = kw_curve_list_new();
        if (part)
            g_ptr_array_add(curves, part);
        else if (curves)
            add_run(runs, side, g_steal_pointer(&curves));
    }
}

static int by_end(gconstpointer a, gconstpointer b, gpointer end) {
    const double first = (*(Run *const *)a)->along[GPOINTER_TO_INT(end)];
    const double second = (*(Run *const *)b)->along[GPOINTER_TO_INT(end)];
    return (first > second) - (first < second);
}

// Along the side, the ends and the starts of runs alternate.
static void close_runs(GPtrArray *runs, const Side *side, GPtrArray *loops) {
    g_autoptr(GPtrArray) starts = g_ptr_array_new();
    g_ptr_array_extend(starts, runs, NULL, NULL);
    g_ptr_array_sort_with_data(starts, by_end, GINT_TO_POINTER(0));
    g_ptr_array_sort_with_data(runs, by_end, GINT_TO_POINTER(1));
    for (guint i = 0; i < runs->len; i++)
        ((Run *)runs->pdata[i])->next = starts->pdata[i];
    for (guint i = 0; i < runs->len; i++) {
        GPtrArray *curves = kw_loop_list_add(loops);
        for (Run *run = runs->pdata[i]; run->next; run = g_steal_pointer(&run->next)) {
            for (guint k = 0; k < run->curves->len; k++)
                g_ptr_array_add(curves, kw_spline_ref(run->curves->pdata[k]));
            double line[] = {run->ends[1][0], run->ends[1][1], run->next->ends[0][0],
                             run->next->ends[0][1]};
            line[side->direction] = line[2 + side->direction] = side->border;
            if (fabs(run->next->along[0] - run->along[1]) > side->slack / ON_SIDE * SLIVER)
                g_ptr_array_add(curves, kw_curve_of_lines(line, 2, 2, NULL));
        }
    }
}

static KwTrims *cut_by(const KwTrims *trims, const Side *side, double domain_area) {
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func(free_run);
    for (int i = 0; i < trims->count; i++)
        cut_loop(&trims->loops[i], side, loops, runs);
    close_runs(runs, side, loops);
    for (guint i = loops->len; i-- > 0;) {
        const GPtrArray *curves = loops->pdata[i];
        if (curves->len == 0)
            continue;
        KwLoop loop = kw_loop_of(curves);
        if (fabs(kw_loop_area(&loop)) < SLIVER * domain_area)
            g_ptr_array_remove_index(loops, i);
        kw_loop_clear(&loop);
    }
    return kw_trims_new(loops);
}

KwTrims *kw_cad_cut_trims(const KwTrims *trims, const KwSpline *whole, const KwSpline *part) {
    KwUv low;
    KwUv high;
    kw_surface_domain(part, &low, &high);
    KwTrims *kept = kw_trims_ref(trims);
    for (int i = 0; kept && i < 4; i++) {
        const int direction = i / 2;
        double (*const border_of)(const KwKnots *) = i % 2 ? kw_knots_end : kw_knots_start;
        const KwKnots *all = kw_space_knots(kw_spline_space(whole), direction);
        const Side side = {direction, border_of(kw_space_knots(kw_spline_space(part), direction)),
                           i % 2 ? -1 : 1, ON_SIDE * (kw_knots_end(all) - kw_knots_start(all))};
        if (side.border == border_of(all))
            continue;
        g_autoptr(KwTrims) before = kept;
        kept = cut_by(before, &side, (high.u - low.u) * (high.v - low.v));
    }
    return kept;
}
