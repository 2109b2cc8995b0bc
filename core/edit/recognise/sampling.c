#include "core/edit/recognise/sampling.h"

#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/spline/spline-private.h"

enum {
    FEW_ACROSS = 6, // a face, in each direction
    FEW_ALONG = 24, // a curve, or the whole outline of a face
    MOST_ACROSS = 48,
    MOST_ALONG_USE = 64,
    MOST_ALONG_CURVE = 20000,
};

// The parameter at `share` of the way between two others, where each element counts the same.
static double tick(const KwKnots *knots, const double range[2], double share) {
    double ends[2];
    for (int side = 0; side < 2; side++) {
        const double t = CLAMP(range[side], kw_knots_start(knots), kw_knots_end(knots));
        const int e = MIN(kw_knots_find(knots, t), knots->elements - 1);
        const double from = kw_knots_border(knots, e);
        ends[side] = e + (t - from) / (kw_knots_border(knots, e + 1) - from);
    }
    const double place = (1 - share) * ends[0] + share * ends[1];
    const int e = MIN((int)place, knots->elements - 1);
    return (1 - (place - e)) * kw_knots_border(knots, e) +
           (place - e) * kw_knots_border(knots, e + 1);
}

static void add_sample(GArray *list, const KwFoot *foot, double room) {
    KwFormSample sample = {.room = room};
    memcpy(sample.at, foot->at, sizeof sample.at);
    memcpy(sample.point, foot->point, sizeof sample.point);
    memcpy(sample.normal, foot->normal, sizeof sample.normal);
    g_array_append_val(list, sample);
}

static void add_along(GArray *list, const KwSpline *spline, const KwSpline *trim, int steps,
                      double room) {
    const KwKnots *knots = (trim ? trim : spline)->space->knots[0];
    const double range[] = {kw_knots_start(knots), kw_knots_end(knots)};
    for (int i = 0; i <= steps; i++) {
        const KwFoot foot = kw_foot_at(spline, trim, tick(knots, range, (double)i / steps));
        add_sample(list, &foot, room);
    }
}

static int detail_of(const KwKnots *knots, int least, int most) {
    return CLAMP(knots->elements * MIN(2 * knots->degree, 4), least, most);
}

static void add_inside(GArray *list, const KwSubject *subject, bool dense) {
    KwKnots *const *knots = subject->spline->space->knots;
    KwUv box[2];
    kw_surface_domain(subject->spline, &box[0], &box[1]);
    if (subject->trims) {
        box[0] = subject->trims->low;
        box[1] = subject->trims->high;
    }
    int counts[2];
    for (int d = 0; d < 2; d++)
        counts[d] = dense ? detail_of(knots[d], 2 * FEW_ACROSS + 1, MOST_ACROSS) : FEW_ACROSS;
    for (int j = 0; j < counts[1]; j++)
        for (int i = 0; i < counts[0]; i++) {
            KwFoot foot = {
                .at = {tick(knots[0], (double[]){box[0].u, box[1].u}, (i + 0.5) / counts[0]),
                       tick(knots[1], (double[]){box[0].v, box[1].v}, (j + 0.5) / counts[1])}};
            if (!kw_trims_contain(subject->trims, (KwUv){foot.at[0], foot.at[1]}))
                continue;
            const KwTangents found = kw_spline_tangents(subject->spline, foot.at);
            memcpy(foot.point, found.point, sizeof foot.point);
            kw_cross(found.along[0], found.along[1], foot.normal);
            if (kw_normalise(foot.normal))
                add_sample(list, &foot, subject->tolerance);
        }
}

bool kw_use_is_held(const KwBrep *brep, const KwUse *use) {
    if (!use->edge)
        return false;
    const KwJoin *join = &brep->joins[kw_brep_find(brep, use)];
    return use->edge->curve || join->coedges[0].member != join->coedges[join->count - 1].member;
}

static void add_outline(GArray *list, const KwSubject *subject, bool dense) {
    const int count = (int)subject->joins->uses->len;
    KwKnots *const *knots = subject->spline->space->knots;
    for (int k = 0; k < count; k += dense ? 1 : 1 + count / FEW_ALONG) {
        const KwUse *use = kw_joins_use(subject->joins, k);
        int steps = MAX(2, FEW_ALONG / count);
        for (int d = 0; dense && d < 3; d++)
            steps = detail_of(d < 2 ? knots[d] : use->trim->space->knots[0],
                              MAX(steps, 2 * FEW_ACROSS), MOST_ALONG_USE);
        const double room =
            kw_use_is_held(subject->brep, use) ? subject->gap + use->edge->gap : INFINITY;
        add_along(list, subject->spline, use->trim, steps, fmin(room, subject->tolerance));
    }
}

KwFormSamples kw_form_samples(const KwSubject *subject, bool dense) {
    GArray *list = g_array_new(false, false, sizeof(KwFormSample));
    const KwSpace *space = subject->spline->space;
    if (space->directions == 1) {
        add_along(list, subject->spline, NULL,
                  dense ? detail_of(space->knots[0], 4 * FEW_ALONG, MOST_ALONG_CURVE) : FEW_ALONG,
                  subject->tolerance);
    } else {
        add_inside(list, subject, dense);
        add_outline(list, subject, dense);
    }
    KwFormSamples samples = {.count = (int)list->len};
    samples.at = (KwFormSample *)g_array_free(list, false);
    for (int c = 0; c < 3; c++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (int i = 0; i < samples.count; i++) {
            low = MIN(low, samples.at[i].point[c]);
            high = MAX(high, samples.at[i].point[c]);
        }
        samples.centre[c] = (low + high) / 2;
        samples.size = hypot(samples.size, high - low);
    }
    return samples;
}
