#include "core/measure/shape-samples.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"

// Angles are left out within this many times the distance between the shapes from a crease, as far
// as that is near the border in the coordinates of a patch. A crease turns by this angle at least.
static const double CREASE_REACH = 3;
static const double NEAR_BORDER = 0.2;
static const double CREASE = 1e-3;

// Its multiples spread most evenly.
static const double GOLDEN = 0.6180339887498949;
static const double SILVER = 0.4142135623730951;

enum {
    LEAST_EACH = 2,
    REACH_SAMPLES = 500,
    ANGLE_SAMPLES = 4000,
    ANGLE_SAMPLES_EACH = 16,
    SAMPLE_WORK = 5000,
};

typedef struct {
    double measure;
    double square; // the mean
    KwLocatorPlace farthest;
    double angle;
} Sums;

typedef struct {
    const KwLocator *from, *to;
    GCancellable *cancellable;
    double reach; // from a crease; negative for no angles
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

// Whether the shape has a crease at the border of the patch that is nearest along `d`.
static bool is_by_crease(const KwLocator *shape, const KwLocatorPlace *spot, int d, double reach) {
    KwLocatorPlace border = *spot;
    border.x[d] = copysign(1, spot->x[d]);
    const KwFoot here = kw_locator_foot_at(shape, &border);
    if (1 - fabs(spot->x[d]) > NEAR_BORDER ||
        kw_distance(here.point, kw_locator_foot_at(shape, spot).point) > reach)
        return false;
    // Beyond one end of the domain lies the other, if the shape is closed there.
    const KwKnots *knots = shape->spline->space->knots[d];
    double at[] = {here.at[0], here.at[1], 0};
    at[d] = border.x[d] > 0 ? spot->patch->to[d] : nextafter(spot->patch->from[d], -INFINITY);
    const bool end = at[d] < kw_knots_start(knots) || at[d] >= kw_knots_end(knots);
    if (end)
        at[d] = border.x[d] > 0 ? kw_knots_start(knots) : nextafter(kw_knots_end(knots), -INFINITY);
    const KwTangents tangents = kw_spline_tangents(shape->spline, at);
    KwFoot beyond = kw_foot_of(shape->spline, at, &tangents);
    if (shape->spline->space->directions == 1)
        memcpy(beyond.tangent, tangents.along[0], sizeof beyond.tangent);
    return (!end || kw_distance(here.point, beyond.point) <= reach) &&
           angle_between(&here, &beyond) > CREASE;
}

// 0 unless it is above `least`, and neither place is by a crease.
static double angle_at(const Sampling *sampling, const KwLocatorPlace *here,
                       const KwLocatorPlace *there, double least) {
    const KwFoot feet[] = {kw_locator_foot_at(sampling->from, here),
                           kw_locator_foot_at(sampling->to, there)};
    const double angle = angle_between(&feet[0], &feet[1]);
    for (int k = 0; k < 4; k++) {
        const KwLocator *shape = k % 2 ? sampling->to : sampling->from;
        if (!(angle > least) || (k / 2 < shape->spline->space->directions &&
                                 is_by_crease(shape, k % 2 ? there : here, k / 2, sampling->reach)))
            return 0;
    }
    return angle;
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
        KwLocatorPlace spot = {.patch = patch};
        for (int d = 0; d < 2; d++)
            spot.x[d] = low[d] + shares[d] * (high[d] - low[d]);
        if (!kw_arcs_keep(sampling->from->arcs, patch, spot.x))
            continue;
        const KwFoot here = kw_locator_foot_at(sampling->from, &spot);
        const KwLocatorPlace there = kw_locator_spot(sampling->to, here.point, NULL);
        spot.distance = there.distance;
        Sums one = {size * (here.area + kw_length(here.tangent)), spot.distance * spot.distance,
                    spot, 0};
        if (sampling->reach >= 0 && there.patch)
            one.angle = angle_at(sampling, &spot, &there, sums->angle);
        add(sums, &one);
    }
}

static void sample_share(KwShare share, gpointer data) {
    Sampling *sampling = data;
    Sums sums = {.farthest = {.distance = -1}};
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(sampling->cancellable);
         i++)
        sample_patch(sampling, i, &sums);
    sampling->sums[share.number] = sums;
}

static Sums sample(Sampling *sampling, int count, int least) {
    const guint patches = sampling->from->patches->len;
    sampling->each = MAX(least, count / (int)MAX(patches, 1));
    const int pieces =
        kw_parallel_for(patches, (size_t)SAMPLE_WORK * sampling->each, sample_share, sampling);
    Sums all = {.farthest = {.distance = -1}};
    for (int i = 0; i < pieces; i++)
        add(&all, &sampling->sums[i]);
    return all;
}

KwShapeSamples kw_shape_sample(const KwLocator *from, const KwLocator *to, int count,
                               GCancellable *cancellable) {
    const Sums all = sample(&(Sampling){from, to, cancellable, .reach = -1}, count, LEAST_EACH);
    return (KwShapeSamples){sqrt(all.square), all.farthest};
}

double kw_shape_sample_angle(const KwLocator *first, const KwLocator *second,
                             GCancellable *cancellable) {
    const double distance =
        fmax(kw_shape_sample(first, second, REACH_SAMPLES, cancellable).farthest.distance,
             kw_shape_sample(second, first, REACH_SAMPLES, cancellable).farthest.distance);
    const double reach = CREASE_REACH * distance + first->rounding;
    double angle = 0;
    for (int s = 0; s < 2; s++) {
        Sampling sampling = {s ? second : first, s ? first : second, cancellable, .reach = reach};
        angle = fmax(angle, sample(&sampling, ANGLE_SAMPLES, ANGLE_SAMPLES_EACH).angle);
    }
    return angle;
}
