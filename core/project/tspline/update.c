// The operator is local, so it is simply applied again near the change. Least squares is not, but
// what a change does to it dies away by a constant factor with each ring of elements.
#include "core/project/tspline/update.h"

#include "core/project/tspline/boundary.h"
#include "core/project/tspline/transfer.h"

#include <math.h>
#include <string.h>

// A change to more than this share of the elements is projected afresh.
static const double MOST_CHANGED = 0.25;

// A chosen least-squares fit is renewed as far out as it moves by this fraction of the distance
// that counts as exact.
static const double NEGLIGIBLE = 0.02;

// A window grows by the supports of the functions that live on it.
enum {
    ROUGH_GROWTHS = 1,
    FIRST_GROWTHS = 2
};

typedef struct {
    const KwProjection *earlier;
    const KwTMeshBasis *basis;
    const int *twins;         // for each function, the same of the earlier basis, or -1
    const int *element_twins; // likewise
    KwArea changed;           // outside it, both bases have the same functions and elements
    const KwSpline *start;    // has the control points of new functions, and of `held` ones
    const bool *inner;        // the driver may fit it
    const bool *held;         // the boundary rule has set it anew
} Update;

static bool same_values(const double *a, const double *b, size_t count) {
    return a == b || (a && b && memcmp(a, b, count * sizeof *a) == 0);
}

// The fit that stands for one way. A flawless one, or the only one, stands for both.
static const KwTSplineFit *fit_of(const KwProjection *projection, KwWay way) {
    return &projection->fits[projection->fits[way].finished ? way : projection->way];
}

static bool is_sound(const KwProjection *projection) {
    for (int way = 0; way < KW_WAYS; way++)
        if (!fit_of(projection, way)->map || fit_of(projection, way)->reweighted)
            return false;
    return !projection->reweighted;
}

static bool serves(const KwProjection *projection, const KwSpline *source,
                   const KwProjectRules *rules) {
    const size_t count = kw_spline_point_count(source);
    const KwSpline *own = projection ? projection->source : NULL;
    return own && is_sound(projection) && memcmp(&projection->rules, rules, sizeof *rules) == 0 &&
           own->dimension == source->dimension && kw_space_equal(own->space, source->space) &&
           same_values(own->points, source->points, count * source->dimension) &&
           same_values(own->weights, source->weights, count);
}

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

// How far control point `i` of `a` is from `j` of `b`, with a change of weight as one of `size`.
static double move_between(const KwSpline *a, int i, const KwSpline *b, int j, double size) {
    double points[2][3];
    const double ratio = kw_spline_point(a, i, points[0]) / kw_spline_point(b, j, points[1]);
    double move = fabs(ratio - 1) * size;
    for (int c = 0; c < 3; c++)
        move = fmax(move, fabs(points[0][c] - points[1][c]));
    return move;
}

// With the earlier control points and errors, and unknown within `growths` of the change. `inside`
// receives what is unknown within one growth fewer. Returns the window.
static KwArea begin_fit(const Update *update, KwWay way, int growths, KwTSplineFit *fit,
                        bool *inside) {
    const KwTSplineFit *old = fit_of(update->earlier, way);
    const KwSpace *space = update->start->space;
    const size_t width = update->start->dimension;
    kw_tspline_fit_clear(fit);
    *fit = (KwTSplineFit){.spline = kw_spline_gather(update->start, space, NULL),
                          .unknown = g_new0(bool, update->basis->count),
                          .elements = kw_found_new(),
                          .map = g_new0(KwElementDeviation, space->elements)};
    for (int i = 0; i < update->basis->count; i++) {
        const int twin = update->twins[i];
        if (twin < 0 || update->held[i])
            continue;
        memcpy(fit->spline->points + i * width, old->spline->points + twin * width,
               width * sizeof(double));
        if (old->spline->weights)
            fit->spline->weights[i] = old->spline->weights[twin];
    }
    for (int e = 0; e < space->elements; e++)
        if (update->element_twins[e] >= 0)
            fit->map[e] = old->map[update->element_twins[e]];

    KwArea window = update->changed;
    for (int k = 0; k < growths; k++)
        window = widen(update, window, inside);
    window = widen(update, window, fit->unknown);
    kw_boxes_find(update->basis->elements, &window, fit->elements);
    return window;
}

// The most that least squares has moved: within `inside`, and beyond it.
static void find_moves(const Update *update, const KwProjection *next, const bool *inside,
                       double moves[2]) {
    const KwTSplineFit *fit = fit_of(next, KW_BY_LEAST_SQUARES);
    const KwSpline *old = fit_of(update->earlier, KW_BY_LEAST_SQUARES)->spline;
    const double size = old->weights ? kw_spline_size(old) : 0;
    moves[0] = moves[1] = 0;
    for (int i = 0; i < update->basis->count; i++)
        if (fit->unknown[i] && update->twins[i] >= 0)
            moves[!inside[i]] =
                fmax(moves[!inside[i]], move_between(fit->spline, i, old, update->twins[i], size));
}

// A side is projected as a whole, so it may have moved far from the change.
static void add_moved_boundary(Update *update) {
    const KwSpline *old = kw_projection_result(update->earlier);
    for (int i = 0; i < update->basis->count; i++) {
        const int twin = update->twins[i];
        if (update->held[i] && twin >= 0 && move_between(update->start, i, old, twin, 1) > 0)
            update->changed = kw_areas_hull(
                update->changed, kw_tmesh_function_support(&update->basis->functions[i]));
    }
}

// Returns whether the fits of `next` are as good as those made afresh.
static bool fit_near_change(const Update *update, KwProjection *next, GCancellable *cancellable) {
    const KwProjection *earlier = update->earlier;
    const bool rough = earlier->way == KW_BY_OPERATOR;
    const double negligible = NEGLIGIBLE * kw_spline_exact_tolerance(next->source);
    const double accuracy =
        NEGLIGIBLE *
        (rough ? NEGLIGIBLE * fit_of(earlier, KW_BY_LEAST_SQUARES)->score.rms : negligible);
    g_autofree bool *inside = g_new0(bool, update->basis->count);
    for (int growths = rough ? ROUGH_GROWTHS : FIRST_GROWTHS;;) {
        begin_fit(update, KW_BY_OPERATOR, 0, &next->fits[KW_BY_OPERATOR], inside);
        const KwArea window = begin_fit(update, KW_BY_LEAST_SQUARES, growths,
                                        &next->fits[KW_BY_LEAST_SQUARES], inside);
        if (!kw_projection_fit(next, accuracy, cancellable, NULL) || !is_sound(next))
            return false;
        if (next->fits[KW_BY_OPERATOR].score.flawless)
            return true;
        double moves[2];
        find_moves(update, next, inside, moves);
        if (rough) {
            next->doubt = hypot(earlier->doubt,
                                (moves[1] + accuracy) * sqrt(share_of(update->basis, window)));
            return kw_score_is_clear(next->fits[KW_BY_LEAST_SQUARES].score,
                                     next->fits[KW_BY_OPERATOR].score, next->doubt,
                                     next->rules.method == KW_METHOD_BEZIER);
        }
        if (moves[1] <= negligible)
            return true;
        const double needed = growths * log(negligible / moves[0]) / log(moves[1] / moves[0]);
        growths = moves[1] < moves[0] / 2 ? MAX((int)needed + 1, growths + 1) : 2 * growths;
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
    if (!serves(earlier, source, rules))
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
    if (share_of(basis, changed) > MOST_CHANGED)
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
    Update update = {earlier, basis, twins, element_twins, changed, start, inner, held};
    add_moved_boundary(&update);
    return fit_near_change(&update, next, cancellable) ? g_steal_pointer(&next) : NULL;
}
