#include "core/edit/offset/refine.h"

#include "core/basis/breaks.h"
#include "core/edit/steps/tmesh.h"

// A direction is halved where the error varies along it by this share of its strongest variation.
static const double RELEVANT = 0.4;

// Elements with less than this share of the largest error wait for a later round. Their error
// often comes from a neighbour, and goes with that.
static const double URGENT = 0.05;

static GArray *cuts_of(const KwSpace *space, const KwElementError *elements, double limit) {
    for (int e = 0; e < space->elements; e++)
        limit = MAX(limit, URGENT * elements[e].max);
    GArray *cuts = g_array_new(false, false, sizeof(KwCut));
    for (int e = 0; e < space->elements; e++) {
        if (elements[e].max <= limit)
            continue;
        const KwElement element = kw_space_element(space, e);
        const double *change = elements[e].change;
        for (int d = 0; d < MIN(space->directions, 2); d++) {
            const KwKnots *knots = space->knots[d];
            const KwCut cut = {
                d, (element.from[d] + element.to[d]) / 2, {element.from[1 - d], element.to[1 - d]}};
            if (change[d] >= RELEVANT * change[1 - d] &&
                cut.value - element.from[d] >
                    2 * kw_same_knot(kw_knots_start(knots), kw_knots_end(knots)))
                g_array_append_val(cuts, cut);
        }
    }
    return cuts;
}

static KwKnots *cut_knots(const KwKnots *knots, int d, const GArray *cuts) {
    g_autoptr(KwBreaks) breaks = kw_breaks_of(knots);
    g_autofree bool *halved = g_new0(bool, knots->elements);
    for (guint i = 0; i < cuts->len; i++) {
        const KwCut *cut = &g_array_index(cuts, KwCut, i);
        if (cut->direction != d || halved[kw_knots_find(knots, cut->value)])
            continue;
        halved[kw_knots_find(knots, cut->value)] = true;
        kw_breaks_add(breaks, cut->value, 1);
    }
    return kw_breaks_to_knots(breaks);
}

KwSpace *kw_space_refine_over(const KwSpace *space, const KwElementError *elements, double limit,
                              GError **error) {
    g_return_val_if_fail(space->directions <= 2, NULL);
    if (!kw_space_check_knots(space, error))
        return NULL;
    g_autoptr(GArray) cuts = cuts_of(space, elements, limit);
    if (space->tspline)
        return kw_space_cut_mesh(space, cuts, error);
    g_autoptr(KwKnots) u = cut_knots(space->knots[0], 0, cuts);
    g_autoptr(KwKnots) v = space->knots[1] ? cut_knots(space->knots[1], 1, cuts) : NULL;
    return kw_space_new_tensor(space->directions, (KwKnots *[]){u, v}, error);
}
