#include "core/project/tspline/update.h"

#include "core/project/tspline/boundary.h"
#include "core/project/tspline/rework.h"
#include "core/project/tspline/transfer.h"

typedef struct {
    const KwTMeshBasis *basis;
    KwArea changed;    // outside it, both bases have the same functions and elements
    const bool *inner; // the driver may fit it
    GCancellable *cancellable;
} Update;

static bool same_area(const KwArea *a, const KwArea *b) {
    return a->from[0] == b->from[0] && a->from[1] == b->from[1] && a->to[0] == b->to[0] &&
           a->to[1] == b->to[1];
}

// Elements mostly come in the same order, so few need a search.
static int *match_elements(const KwBoxes *earlier, const KwBoxes *later, KwArea *changed) {
    int *same = g_new0(int, kw_boxes_count(later));
    g_autoptr(GArray) found = kw_found_new();
    for (int e = 0, next = 0; e < kw_boxes_count(later); e++) {
        const KwArea *area = kw_boxes_at(later, e);
        if (next >= kw_boxes_count(earlier) || !same_area(area, kw_boxes_at(earlier, next))) {
            kw_boxes_find(earlier, area, found);
            next = kw_found_at(found, 0);
        }
        same[e] = same_area(area, kw_boxes_at(earlier, next)) ? next++ : -1;
        if (same[e] < 0)
            *changed = kw_areas_hull(*changed, *area);
    }
    return same;
}

// Sets `chosen` for the inner functions that live on `area`, and returns what holds that and their
// supports.
static KwArea widen(const Update *update, KwArea area, bool *chosen) {
    g_autoptr(GArray) found = kw_found_new();
    kw_tmesh_basis_find(update->basis, &area, found);
    for (guint k = 0; k < found->len; k++) {
        const int i = kw_found_at(found, k);
        chosen[i] = update->inner[i];
        if (update->inner[i])
            area = kw_areas_hull(area, kw_tmesh_function_support(&update->basis->functions[i]));
    }
    return area;
}

// The share of the elements that lie in `area`.
static double share_of(const KwTMeshBasis *basis, KwArea area) {
    g_autoptr(GArray) found = kw_found_new();
    kw_boxes_find(basis->elements, &area, found);
    return (double)found->len / kw_boxes_count(basis->elements);
}

static void widen_fit(const KwRework *rework, int growths, bool *inside, KwTSplineFit *fit) {
    const Update *update = rework->data;
    KwArea window = update->changed;
    for (int k = 0; k < growths; k++)
        window = widen(update, window, inside);
    window = widen(update, window, fit->unknown);
    kw_boxes_find(update->basis->elements, &window, fit->elements);
}

static bool run_driver(const KwRework *rework, KwProjection *projection, double negligible) {
    return kw_projection_fit(projection, negligible, ((const Update *)rework->data)->cancellable,
                             NULL);
}

// A side is projected as a whole, so it may have moved far from the change.
static void add_moved_boundary(const KwRework *rework, Update *update) {
    const KwSpline *old = kw_projection_result(rework->earlier);
    for (int i = 0; i < update->basis->count; i++) {
        const int twin = rework->twins[i];
        if (rework->held[i] && twin >= 0 && kw_rework_move(rework->start, i, old, twin, 1) > 0)
            update->changed = kw_areas_hull(
                update->changed, kw_tmesh_function_support(&update->basis->functions[i]));
    }
}

static bool touches_boundary(const KwArea *area, const KwSpace *space) {
    for (int d = 0; d < 2; d++)
        if (area->from[d] <= kw_knots_start(space->knots[d]) ||
            area->to[d] >= kw_knots_end(space->knots[d]))
            return true;
    return false;
}

KwProjection *kw_projection_update(const KwProjection *earlier, const KwSpline *source,
                                   const KwSpace *target, const KwProjectRules *rules,
                                   GCancellable *cancellable) {
    if (!kw_projection_serves(earlier, source, rules))
        return NULL;
    const KwTMeshBasis *basis = target->tspline;
    const KwTMeshBasis *old = kw_projection_result(earlier)->space->tspline;
    g_autofree int *twins = kw_tmesh_basis_twins(basis, old);
    g_autofree bool *fresh = g_new0(bool, basis->count);
    // Both bases sum to 1, so an earlier function that is gone lived where later ones are new.
    KwArea changed = KW_NO_AREA;
    for (int i = 0; i < basis->count; i++) {
        fresh[i] = twins[i] < 0;
        if (fresh[i])
            changed = kw_areas_hull(changed, kw_tmesh_function_support(&basis->functions[i]));
    }
    g_autofree int *element_twins = match_elements(old->elements, basis->elements, &changed);
    if (share_of(basis, changed) > KW_MOST_CHANGED)
        return NULL;

    g_autoptr(KwTMeshTransfer) transfer =
        kw_tmesh_transfer_new(earlier->source->space, target, fresh, cancellable, NULL);
    g_autoptr(KwProjection) next = kw_projection_new(earlier->source, rules);
    next->reached = g_new0(bool, basis->count);
    bool lossy = false;
    for (int i = 0; transfer && i < basis->count; i++)
        lossy |= next->reached[i] = fresh[i] ? transfer->reached[i] : earlier->reached[twins[i]];
    if (!lossy)
        return NULL;

    // Sides that the change does not touch keep their control points; `fresh` has none of theirs.
    const bool touches = touches_boundary(&changed, target);
    g_autofree bool *moving = kw_projection_moving(next, basis->count);
    g_autofree bool *inner = g_memdup2(moving, basis->count * sizeof(bool));
    g_autoptr(KwSpline) start = kw_tmesh_transfer_apply(transfer, next->source, target);
    if (!kw_tmesh_hold_boundary(next->source, rules, touches ? moving : fresh, start, inner,
                                &next->reweighted, NULL))
        return NULL;
    g_autofree bool *held = g_new0(bool, basis->count);
    for (int i = 0; touches && i < basis->count; i++)
        held[i] = moving[i] && !inner[i];
    Update update = {basis, changed, inner, cancellable};
    const KwRework rework = {earlier, twins,     element_twins, start,
                             held,    widen_fit, run_driver,    &update};
    add_moved_boundary(&rework, &update);
    return kw_rework(&rework, next) ? g_steal_pointer(&next) : NULL;
}
