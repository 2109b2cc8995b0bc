#include "core/edit/simplify/folds.h"

#include "core/base/vector.h"
#include "core/edit/simplify/profile.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// Normals that are shorter than this part of the longest are too near a pole to show a fold.
static const double LEAST_NORMAL = 1e-3;

// Where the normal of the original turns by more between two samples, it is all but folded itself.
static const double SHARP_TURN = G_PI / 3;

// What a fold counts as, since it has no size.
static const double FOLD_EXCESS = 3;

enum {
    TICKS_EACH = 8, // for an element
    TICKS = 48,
    NEIGHBOURS = 4,
};

static size_t count_of(const KwFoldCheck *check) {
    return (size_t)check->ticks[0]->len * check->ticks[1]->len;
}

// At the border, the sample itself.
static size_t neighbour_of(const KwFoldCheck *check, size_t i, int way) {
    const size_t columns = check->ticks[0]->len;
    const size_t around[] = {i % columns ? i - 1 : i, (i + 1) % columns ? i + 1 : i,
                             i >= columns ? i - columns : i,
                             i + columns < count_of(check) ? i + columns : i};
    return around[way];
}

static KwUv place_of(const KwFoldCheck *check, size_t i) {
    return (KwUv){g_array_index(check->ticks[0], double, i % check->ticks[0]->len),
                  g_array_index(check->ticks[1], double, i / check->ticks[0]->len)};
}

static double *normals_of(const KwFoldCheck *check, const KwSpline *surface) {
    const KwLattice lattice = {
        {(const double *)check->ticks[0]->data, (const double *)check->ticks[1]->data},
        {(int)check->ticks[0]->len, (int)check->ticks[1]->len, 1}};
    double *normals = kw_spline_sample(surface, &lattice, 0);
    g_autofree double *across = kw_spline_sample(surface, &lattice, 1);
    for (size_t i = 0; i < count_of(check); i++) {
        const double along[] = {normals[3 * i], normals[3 * i + 1], normals[3 * i + 2]};
        kw_cross(along, across + 3 * i, normals + 3 * i);
    }
    return normals;
}

KwFoldCheck kw_fold_check_of(const KwSpline *original, const KwTrims *trims) {
    KwFoldCheck check;
    for (int d = 0; d < 2; d++)
        check.ticks[d] = kw_profile_ticks(original->space->knots[d], TICKS_EACH, TICKS);
    check.normals = normals_of(&check, original);
    double longest = 0;
    for (size_t i = 0; i < count_of(&check); i++)
        longest = fmax(longest, kw_length(check.normals + 3 * i));
    for (size_t i = 0; i < count_of(&check); i++)
        if (!(kw_length(check.normals + 3 * i) > LEAST_NORMAL * longest) ||
            !kw_trims_contain(trims, place_of(&check, i)))
            memset(check.normals + 3 * i, 0, 3 * sizeof(double));
    return check;
}

void kw_fold_check_clear(KwFoldCheck *check) {
    g_array_unref(check->ticks[0]);
    g_array_unref(check->ticks[1]);
    g_free(check->normals);
}

// Walks over the turned samples that hang together with `first`, and unmarks them. They are a new
// fold if the normal turns over at their border, and nowhere there does that of the original.
static void judge_region(const KwFoldCheck *check, const KwSpace *space, const double *normals,
                         bool *turned, size_t first, KwVerdict *verdict) {
    g_autoptr(GArray) queue = g_array_new(false, false, sizeof(size_t));
    g_array_append_val(queue, first);
    turned[first] = false;
    bool folded = false;
    bool old = false;
    for (guint n = 0; n < queue->len; n++) {
        const size_t i = g_array_index(queue, size_t, n);
        for (int way = 0; way < NEIGHBOURS; way++) {
            const size_t k = neighbour_of(check, i, way);
            if (kw_length(check->normals + 3 * k) == 0)
                continue;
            old |= kw_angle(check->normals + 3 * i, check->normals + 3 * k) > SHARP_TURN;
            folded |= kw_dot(normals + 3 * i, normals + 3 * k, 3) < 0;
            if (turned[k])
                g_array_append_val(queue, k);
            turned[k] = false;
        }
    }
    for (guint n = 0; folded && !old && n < queue->len; n++) {
        const KwUv at = place_of(check, g_array_index(queue, size_t, n));
        kw_verdict_add(verdict, FOLD_EXCESS, KW_RESTRAINT_FOLD, space, (double[]){at.u, at.v});
    }
}

void kw_fold_check_judge(const KwFoldCheck *check, const KwSpline *result, KwVerdict *verdict) {
    g_autofree double *normals = normals_of(check, result);
    g_autofree bool *turned = g_new0(bool, count_of(check));
    for (size_t i = 0; i < count_of(check); i++)
        turned[i] = kw_dot(normals + 3 * i, check->normals + 3 * i, 3) < 0;
    for (size_t i = 0; i < count_of(check); i++)
        if (turned[i])
            judge_region(check, result->space, normals, turned, i, verdict);
}
