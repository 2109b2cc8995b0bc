#include "core/measure/shape-samples.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"

// A foot whose coordinate is this near to the end of its patch may be on a crease.
static const double ON_BORDER = 1e-9;

// Its multiples spread most evenly.
static const double GOLDEN = 0.6180339887498949;
static const double SILVER = 0.4142135623730951;

enum {
    LEAST_EACH = 2,
    ANGLE_SAMPLES = 4000,
    ANGLE_SAMPLES_EACH = 16,
    SAMPLE_WORK = 5000,
};

typedef struct {
    double measure;
    double square; // the mean
    KwSpot farthest;
    double angle;
} Sums;

typedef struct {
    const KwLocator *from, *to;
    GCancellable *cancellable;
    bool angles;
    int each;
    Sums sums[KW_MAX_PIECES];
} Sampling;

static void add(Sums *sums, const Sums *more) {
    sums->measure += more->measure;
    if (sums->measure > 0)
        sums->square += more->measure / sums->measure * (more->square - sums->square);
    if (more->farthest.distance > sums->farthest.distance)
        sums->farthest = more->farthest;
    sums->angle = fmax(sums->angle, more->angle);
}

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

// On a lattice in the part of the patch that the box around the trims covers.
static void sample_patch(const Sampling *sampling, size_t index, Sums *sums) {
    const KwPatch *patch = &g_array_index(sampling->from->patches, KwPatch, index);
    const KwTrims *trims = sampling->from->trims;
    double low[] = {-1, -1};
    double high[] = {1, 1};
    double size = 1;
    for (int d = 0; d < 2; d++) {
        if (trims) {
            low[d] = fmax(-1, kw_patch_coordinate(patch, d, d ? trims->low.v : trims->low.u));
            high[d] = fmin(1, kw_patch_coordinate(patch, d, d ? trims->high.v : trims->high.u));
        }
        size *= fmax(high[d] - low[d], 0) * (patch->to[d] - patch->from[d]);
    }
    for (int i = 0; size > 0 && i < sampling->each; i++) {
        const double shares[] = {(i + fmod(0.5 + (double)index * SILVER, 1)) / sampling->each,
                                 fmod(0.5 + ((double)index * sampling->each + i) * GOLDEN, 1)};
        KwSpot spot = {.patch = patch};
        for (int d = 0; d < 2; d++)
            spot.x[d] = low[d] + shares[d] * (high[d] - low[d]);
        if (!kw_outline_keeps(sampling->from->outline, patch, spot.x))
            continue;
        const KwFoot here = kw_locator_foot_at(sampling->from, &spot);
        const KwSpot there = kw_locator_spot(sampling->to, here.point, NULL);
        spot.distance = there.distance;
        Sums one = {size * (here.area + kw_length(here.tangent)), spot.distance * spot.distance, spot, 0};
        if (sampling->angles && there.patch && MAX(fabs(there.x[0]), fabs(there.x[1])) < 1 - ON_BORDER) {
            const KwFoot foot = kw_locator_foot_at(sampling->to, &there);
            one.angle = angle_between(&here, &foot);
        }
        add(sums, &one);
    }
}

static void sample_share(KwShare share, gpointer data) {
    Sampling *sampling = data;
    Sums sums = {.farthest = {.distance = -1}};
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(sampling->cancellable); i++)
        sample_patch(sampling, i, &sums);
    sampling->sums[share.number] = sums;
}

static Sums sample(Sampling *sampling, int count, int least) {
    const guint patches = sampling->from->patches->len;
    sampling->each = MAX(least, count / (int)MAX(patches, 1));
    const int pieces = kw_parallel_for(patches, (size_t)SAMPLE_WORK * sampling->each, sample_share, sampling);
    Sums all = {.farthest = {.distance = -1}};
    for (int i = 0; i < pieces; i++)
        add(&all, &sampling->sums[i]);
    return all;
}

KwShapeSamples kw_shape_sample(const KwLocator *from, const KwLocator *to, int count,
                               GCancellable *cancellable) {
    const Sums all = sample(&(Sampling){from, to, cancellable, .angles = false}, count, LEAST_EACH);
    return (KwShapeSamples){sqrt(all.square), all.farthest};
}

double kw_shape_angle(KwShape a, KwShape b, GCancellable *cancellable) {
    if (a.spline->space->directions > 2 || b.spline->space->directions > 2)
        return 0;
    g_autoptr(KwLocator) first = kw_locator_new(a);
    g_autoptr(KwLocator) second = kw_locator_new(b);
    double angle = 0;
    for (int s = 0; s < 2; s++) {
        Sampling sampling = {s ? second : first, s ? first : second, cancellable, .angles = true};
        angle = fmax(angle, sample(&sampling, ANGLE_SAMPLES, ANGLE_SAMPLES_EACH).angle);
    }
    return angle;
}
