// The operator is local, so it is simply applied again near the change. Least squares is not, but
// what a change does to it dies away by a constant factor with each ring of elements.
#include "core/project/tspline/projection-private.h"

#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

// A chosen least-squares fit is renewed as far out as it moves by this fraction of the distance
// that counts as exact.
static const double NEGLIGIBLE = 0.02;

// A window grows by the supports of the functions that live on it.
enum {
    ROUGH_GROWTHS = 1,
    FIRST_GROWTHS = 2
};

KwProjection *kw_projection_new(const KwSpline *source, const KwProjectRules *rules) {
    KwProjection *projection = g_atomic_rc_box_new0(KwProjection);
    projection->source = kw_spline_ref(source);
    projection->rules = *rules;
    return projection;
}

KwProjection *kw_projection_ref(const KwProjection *projection) {
    return g_atomic_rc_box_acquire((KwProjection *)projection);
}

static void finalize(gpointer data) {
    KwProjection *projection = data;
    kw_spline_unref(projection->source);
    g_free(projection->reached);
    for (int way = 0; way < KW_WAYS; way++)
        kw_tspline_fit_clear(&projection->fits[way]);
}

void kw_projection_unref(KwProjection *projection) {
    g_atomic_rc_box_release_full(projection, finalize);
}

gsize kw_projection_bytes(const KwProjection *projection) {
    const KwSpline *result = kw_projection_result(projection);
    return kw_spline_point_count(result) *
               ((result->dimension + 1) * sizeof(double) + 3 * sizeof(bool)) +
           KW_WAYS * (gsize)result->space->elements * (sizeof(KwElementDeviation) + sizeof(int));
}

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

bool kw_projection_serves(const KwProjection *projection, const KwSpline *source,
                          const KwProjectRules *rules) {
    const size_t count = kw_spline_point_count(source);
    const KwSpline *own = projection ? projection->source : NULL;
    return own && is_sound(projection) && memcmp(&projection->rules, rules, sizeof *rules) == 0 &&
           own->dimension == source->dimension && kw_space_equal(own->space, source->space) &&
           same_values(own->points, source->points, count * source->dimension) &&
           same_values(own->weights, source->weights, count);
}

bool kw_projection_measure(KwProjection *projection, KwDeviation *deviation,
                           GCancellable *cancellable, GError **error) {
    const KwTSplineFit *fit = &projection->fits[projection->way];
    *deviation = kw_deviation_map_close(fit->map, projection->source, fit->spline, cancellable);
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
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

typedef struct {
    const KwProjection *earlier;
    const KwCorrespondence *same;
    const KwSpline *start;
    const bool *inner, *held;
    const KwTMeshBasis *basis;
} Update;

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
        const int twin = update->same->functions[i];
        if (twin < 0 || update->held[i])
            continue;
        memcpy(fit->spline->points + i * width, old->spline->points + twin * width,
               width * sizeof(double));
        if (old->spline->weights)
            fit->spline->weights[i] = old->spline->weights[twin];
    }
    for (int e = 0; e < space->elements; e++)
        if (update->same->elements[e] >= 0)
            fit->map[e] = old->map[update->same->elements[e]];

    KwArea window = update->same->changed;
    for (int k = 0; k < growths; k++)
        window = kw_window_choose(update->basis, window, update->inner, inside);
    window = kw_window_choose(update->basis, window, update->inner, fit->unknown);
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
        if (fit->unknown[i] && update->same->functions[i] >= 0)
            moves[!inside[i]] =
                fmax(moves[!inside[i]],
                     move_between(fit->spline, i, old, update->same->functions[i], size));
}

// A side is projected as a whole, so it may have moved far from the change.
static void add_moved_boundary(const Update *update, KwArea *changed) {
    const KwSpline *old = kw_projection_result(update->earlier);
    for (int i = 0; i < update->basis->count; i++) {
        const int twin = update->same->functions[i];
        if (update->held[i] && twin >= 0 && move_between(update->start, i, old, twin, 1) > 0)
            *changed =
                kw_areas_hull(*changed, kw_tmesh_function_support(&update->basis->functions[i]));
    }
}

bool kw_projection_update(KwProjection *next, const KwProjection *earlier, KwCorrespondence *same,
                          const KwSpline *start, const bool *inner, const bool *held,
                          GCancellable *cancellable, GError **error) {
    const Update update = {earlier, same, start, inner, held, start->space->tspline};
    add_moved_boundary(&update, &same->changed);
    const bool rough = earlier->way == KW_BY_OPERATOR;
    const double negligible = NEGLIGIBLE * kw_spline_exact_tolerance(next->source);
    const double accuracy =
        NEGLIGIBLE *
        (rough ? NEGLIGIBLE * fit_of(earlier, KW_BY_LEAST_SQUARES)->score.rms : negligible);
    g_autofree bool *inside = g_new0(bool, update.basis->count);
    for (int growths = rough ? ROUGH_GROWTHS : FIRST_GROWTHS;;) {
        begin_fit(&update, KW_BY_OPERATOR, 0, &next->fits[KW_BY_OPERATOR], inside);
        const KwArea window = begin_fit(&update, KW_BY_LEAST_SQUARES, growths,
                                        &next->fits[KW_BY_LEAST_SQUARES], inside);
        if (!kw_tspline_fit(next->source, NULL, next->rules.method, accuracy, next->fits,
                            &next->way, cancellable, error) ||
            !is_sound(next))
            return false;
        if (next->fits[KW_BY_OPERATOR].score.flawless)
            return true;
        double moves[2];
        find_moves(&update, next, inside, moves);
        if (rough) {
            next->doubt = hypot(earlier->doubt, (moves[1] + accuracy) *
                                                    sqrt(kw_window_share(update.basis, window)));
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
