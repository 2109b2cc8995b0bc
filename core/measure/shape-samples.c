#include "core/measure/shape-samples.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/basis/legendre.h"
#include "core/measure/locator-private.h"

// A foot whose coordinate is this near to the end of its patch may be on a crease.
static const double ON_BORDER = 1e-9;

enum {
    LEAST_SAMPLES = 400,
    MOST_NODES = 32, // along a patch
    SAMPLE_WORK = 3000,
};

typedef struct {
    double measure, squares, max, angle;
} Sums;

typedef struct {
    const KwLocator *from, *to;
    GCancellable *cancellable;
    int counts[2];
    double nodes[2][MOST_NODES], weights[2][MOST_NODES];
    Sums sums[KW_MAX_PIECES];
} Sampling;

// Whichever way each faces. A tangent is compared with the tangent plane of a surface.
static double angle_between(const KwFoot *a, const KwFoot *b) {
    double ways[2][3];
    int surfaces = 0;
    for (int s = 0; s < 2; s++) {
        const KwFoot *foot = s ? b : a;
        surfaces += foot->area > 0;
        memcpy(ways[s], foot->area > 0 ? foot->normal : foot->tangent, sizeof ways[s]);
        if (!kw_normalise(ways[s]))
            return 0;
    }
    const double angle = kw_angle(ways[0], ways[1]);
    return surfaces == 1 ? fabs(G_PI_2 - angle) : MIN(angle, G_PI - angle);
}

static void sample_patch(const Sampling *sampling, const KwPatch *patch, Sums *sums) {
    for (int j = 0; j < sampling->counts[1]; j++)
        for (int i = 0; i < sampling->counts[0]; i++) {
            const KwSpot spot = {
                patch, {2 * sampling->nodes[0][i] - 1, 2 * sampling->nodes[1][j] - 1}, 0};
            if (!kw_locator_keeps(sampling->from, patch, spot.x))
                continue;
            const KwFoot here = kw_locator_foot_at(sampling->from, &spot);
            const KwSpot there = kw_locator_spot(sampling->to, here.point, NULL);
            if (!there.patch)
                continue;
            const double weight = sampling->weights[0][i] * sampling->weights[1][j] *
                                  (patch->to[0] - patch->from[0]) *
                                  (patch->to[1] - patch->from[1]) *
                                  (here.area + kw_length(here.tangent));
            sums->measure += weight;
            if (sums->measure > 0)
                sums->squares +=
                    weight / sums->measure * (there.distance * there.distance - sums->squares);
            sums->max = MAX(sums->max, there.distance);
            if (MAX(fabs(there.x[0]), fabs(there.x[1])) < 1 - ON_BORDER) {
                const KwFoot foot = kw_locator_foot_at(sampling->to, &there);
                sums->angle = fmax(sums->angle, angle_between(&here, &foot));
            }
        }
}

static void sample_share(KwShare share, gpointer data) {
    Sampling *sampling = data;
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(sampling->cancellable);
         i++)
        sample_patch(sampling, &g_array_index(sampling->from->patches, KwPatch, i),
                     &sampling->sums[share.number]);
}

KwShapeSamples kw_shape_sample(const KwLocator *from, const KwLocator *to,
                               GCancellable *cancellable) {
    Sampling sampling = {
        from, to, cancellable, .counts = {1, 1}, .nodes = {{0.5}, {0.5}}, .weights = {{1}, {1}}};
    const KwSpace *space = from->spline->space;
    const double wanted = MAX(LEAST_SAMPLES, 2.0 * to->patches->len) / MAX(from->patches->len, 1);
    for (int d = 0; d < space->directions; d++) {
        const double count =
            MAX(space->knots[d]->degree + 1, ceil(pow(wanted, 1.0 / space->directions)));
        sampling.counts[d] = (int)MIN(count, MOST_NODES);
        kw_legendre_gauss(sampling.counts[d], sampling.nodes[d], sampling.weights[d]);
    }
    const int pieces = kw_parallel_for(
        from->patches->len, (size_t)SAMPLE_WORK * sampling.counts[0] * sampling.counts[1],
        sample_share, &sampling);
    Sums all = {0};
    for (const Sums *sums = sampling.sums; sums < sampling.sums + pieces; sums++) {
        all.measure += sums->measure;
        if (all.measure > 0)
            all.squares += sums->measure / all.measure * (sums->squares - all.squares);
        all.max = MAX(all.max, sums->max);
        all.angle = MAX(all.angle, sums->angle);
    }
    return (KwShapeSamples){sqrt(all.squares), all.max, all.angle};
}

double kw_shape_angle(KwShape a, KwShape b, GCancellable *cancellable) {
    if (a.spline->space->directions > 2 || b.spline->space->directions > 2)
        return 0;
    g_autoptr(KwLocator) first = kw_locator_new(a);
    g_autoptr(KwLocator) second = kw_locator_new(b);
    return fmax(kw_shape_sample(first, second, cancellable).angle,
                kw_shape_sample(second, first, cancellable).angle);
}
