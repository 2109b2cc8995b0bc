// The operator is local, so it is simply applied again near the change. Least squares is not, but
// what a change does to it dies away by a constant factor with each ring of elements.
#include "core/project/tspline/rework.h"

#include "core/spline/spline-private.h"

#include <math.h>
#include <string.h>

// A chosen least-squares fit is renewed as far out as it moves by this fraction of the distance
// that counts as exact.
static const double NEGLIGIBLE = 0.02;

enum {
    ROUGH_GROWTHS = 1,
    FIRST_GROWTHS = 2
};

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

double kw_rework_move(const KwSpline *a, int i, const KwSpline *b, int j, double size) {
    double points[2][3];
    const double ratio = kw_spline_point(a, i, points[0]) / kw_spline_point(b, j, points[1]);
    double move = fabs(ratio - 1) * size;
    for (int c = 0; c < 3; c++)
        move = fmax(move, fabs(points[0][c] - points[1][c]));
    return move;
}

double kw_rework_negligible(const KwSpline *source) {
    return NEGLIGIBLE * kw_spline_exact_tolerance(source);
}

// With the earlier control points and errors, and unknown within `growths` of the change. `inside`
// receives what is unknown within one growth fewer.
static void begin_fit(const KwRework *rework, KwWay way, int growths, KwTSplineFit *fit,
                      bool *inside) {
    const KwTSplineFit *old = fit_of(rework->earlier, way);
    const KwSpace *space = rework->start->space;
    const size_t width = rework->start->dimension;
    kw_tspline_fit_clear(fit);
    *fit = (KwTSplineFit){.spline = kw_spline_gather(rework->start, space, NULL),
                          .unknown = g_new0(bool, kw_spline_point_count(rework->start)),
                          .elements = kw_found_new(),
                          .map = g_new0(KwElementDeviation, space->elements)};
    for (int i = 0; i < kw_spline_point_count(rework->start); i++) {
        const int twin = rework->twins[i];
        if (twin < 0 || rework->held[i])
            continue;
        memcpy(fit->spline->points + i * width, old->spline->points + twin * width,
               width * sizeof(double));
        if (old->spline->weights)
            fit->spline->weights[i] = old->spline->weights[twin];
    }
    for (int e = 0; e < space->elements; e++)
        if (rework->element_twins[e] >= 0)
            fit->map[e] = old->map[rework->element_twins[e]];

    rework->widen(rework, growths, inside, fit);
}

// The most that least squares has moved: within `inside`, and beyond it.
static void find_moves(const KwRework *rework, const KwProjection *next, const bool *inside,
                       double moves[2]) {
    const KwTSplineFit *fit = fit_of(next, KW_BY_LEAST_SQUARES);
    const KwSpline *old = fit_of(rework->earlier, KW_BY_LEAST_SQUARES)->spline;
    const double size = old->weights ? kw_spline_size(old) : 0;
    moves[0] = moves[1] = 0;
    for (int i = 0; i < kw_spline_point_count(rework->start); i++)
        if (fit->unknown[i] && rework->twins[i] >= 0)
            moves[!inside[i]] = fmax(moves[!inside[i]],
                                     kw_rework_move(fit->spline, i, old, rework->twins[i], size));
}

bool kw_rework(const KwRework *rework, KwProjection *next) {
    const KwProjection *earlier = rework->earlier;
    const bool rough = earlier->way == KW_BY_OPERATOR;
    const double negligible = kw_rework_negligible(next->source);
    const double accuracy =
        NEGLIGIBLE *
        (rough ? NEGLIGIBLE * fit_of(earlier, KW_BY_LEAST_SQUARES)->score.rms : negligible);
    g_autofree bool *inside = g_new0(bool, kw_spline_point_count(rework->start));
    for (int growths = rough ? ROUGH_GROWTHS : FIRST_GROWTHS;;) {
        begin_fit(rework, KW_BY_OPERATOR, 0, &next->fits[KW_BY_OPERATOR], inside);
        begin_fit(rework, KW_BY_LEAST_SQUARES, growths, &next->fits[KW_BY_LEAST_SQUARES], inside);
        if (!rework->fit(rework, next, accuracy) || !is_sound(next))
            return false;
        if (next->fits[KW_BY_OPERATOR].score.flawless)
            return true;
        double moves[2];
        find_moves(rework, next, inside, moves);
        if (rough) {
            const double share = (double)next->fits[KW_BY_LEAST_SQUARES].elements->len /
                                 rework->start->space->elements;
            next->doubt = hypot(earlier->doubt, (moves[1] + accuracy) * sqrt(share));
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
