#include "core/edit/refit/target.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/basis/knots-private.h"
#include "core/body/loops.h"
#include "core/project/convert.h"
#include "core/spline/spline-private.h"

// Samples miss the peaks of the error, and the bound lies above those.
static const double SAMPLED = 0.9;

// The corners of a curve are held to this part of the tolerance.
static const double AT_CORNERS = 0.02;

// A normal or tangent may turn by this much, or as much as that of the shape does from one sample
// to the next.
static const double FAIR_TURN = 4 * G_PI / 180;

// Outside the trims, the spline is drawn to the shape as if it might be this far from it. Readers
// of a file look for the closest point to an edge on the whole surface.
static const double LOOSE = 0.01;

// At a pole, one tangent is shorter than this part of the other.
static const double POLE = 1e-6;

// Parameters are one within this part of the domain.
static const double ON_LINE = 1e-6;

// Parameters are evened out where that moves one by more than this part of the domain.
static const double UNEVEN = 0.03;

enum {
    POINT_TICKS = 3, // for a control point
    LEAST_TICKS = 20,
    MOST_TICKS = 128,
    OUTSIDE_TICKS = 14,
    CURVE_TICKS = 4, // times as many
    MOST_CURVE_TICKS = 20000,
};

KwSpline *kw_target_import(const KwTarget *target, const KwSpline *spline) {
    const size_t count = kw_spline_point_count(spline);
    double *points = g_new(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        kw_spline_point(spline, (int)i, points + 3 * i);
        for (int c = 0; c < 3; c++)
            points[3 * i + c] = (points[3 * i + c] - target->origin[c]) / target->scale;
    }
    return kw_spline_take(
        spline->space, 3, points,
        kw_spline_weights_vary(spline) ? g_memdup2(spline->weights, count * sizeof(double)) : NULL);
}

KwSpline *kw_target_export(const KwTarget *target, const KwSpline *spline, const KwSpline *like) {
    const size_t count = kw_spline_point_count(spline);
    double *points = g_new(double, like->dimension *count);
    for (size_t i = 0; i < count; i++)
        for (int c = 0; c < like->dimension; c++)
            points[like->dimension * i + c] =
                target->origin[c] + target->scale * spline->points[3 * i + c];
    return kw_spline_take(spline->space, like->dimension, points,
                          spline->weights ? g_memdup2(spline->weights, count * sizeof(double))
                                          : NULL);
}

static double slack_of(const KwTarget *target, int d) {
    const KwKnots *knots = target->source->space->knots[d];
    return ON_LINE * (kw_knots_end(knots) - kw_knots_start(knots));
}

// Onto an end of the domain or a corner, if it is that near.
static double snapped(const KwTarget *target, int d, double t) {
    const GArray *corners = target->rulers[d].corners;
    for (guint i = 0; i < corners->len; i++)
        if (fabs(g_array_index(corners, double, i) - t) <= slack_of(target, d))
            return g_array_index(corners, double, i);
    return CLAMP(t, target->box[d][0], target->box[d][1]);
}

static KwSample *add_sample(KwTarget *target, const double *given) {
    KwSample sample = {.limits = {SAMPLED * target->tolerance, FAIR_TURN}};
    KwPlace place = {.weights = {1, 1}};
    bool kinked = false;
    for (int d = 0; d < target->directions; d++) {
        place.at[d] = snapped(target, d, given[d]);
        kw_ruler_stretch(&target->rulers[d], place.at[d], &sample.low[d], &sample.high[d]);
        kinked |= sample.low[d] == sample.high[d] && place.at[d] > target->box[d][0] &&
                  place.at[d] < target->box[d][1];
    }
    const KwTangents shape =
        kw_spline_tangents(target->source, (double[]){place.at[0], place.at[1], 0});
    memcpy(sample.point, shape.point, sizeof sample.point);
    if (!kinked)
        kw_axis_of(target->source, &shape, sample.axis);
    if (kinked && target->directions == 1)
        sample.limits[0] *= AT_CORNERS;
    g_array_append_val(target->places, place);
    g_array_append_val(target->samples, sample);
    return &g_array_index(target->samples, KwSample, target->samples->len - 1);
}

void kw_axis_of(const KwSpline *spline, const KwTangents *shape, double axis[3]) {
    double spans[2] = {0};
    for (int d = 0; d < spline->space->directions; d++)
        spans[d] = kw_knots_end(spline->space->knots[d]) - kw_knots_start(spline->space->knots[d]);
    memcpy(axis, shape->along[0], 3 * sizeof(double));
    if (spline->space->directions == 2)
        kw_cross(shape->along[0], shape->along[1], axis);
    const double longest =
        fmax(spans[0] * kw_length(shape->along[0]), spans[1] * kw_length(shape->along[1]));
    if (!kw_normalise(axis) || (spline->space->directions == 2 &&
                                !(fmin(spans[0] * kw_length(shape->along[0]),
                                       spans[1] * kw_length(shape->along[1])) > POLE * longest)))
        memset(axis, 0, 3 * sizeof(double));
}

static void allow_turn(KwSample *a, KwSample *b) {
    const double turn = kw_angle(a->axis, b->axis);
    a->limits[1] = fmax(a->limits[1], turn);
    b->limits[1] = fmax(b->limits[1], turn);
}

static void add_lattice(KwTarget *target, const KwTrims *trims) {
    g_assert(target->ticks[0] && (target->directions < 2 || target->ticks[1]));
    const guint columns = target->ticks[0]->len;
    const guint rows = target->directions == 2 ? target->ticks[1]->len : 1;
    for (guint i = 0; i < columns * rows; i++) {
        add_sample(target,
                   (double[]){g_array_index(target->ticks[0], double, i % columns),
                              rows > 1 ? g_array_index(target->ticks[1], double, i / columns) : 0});
        KwSample *own = &g_array_index(target->samples, KwSample, i);
        if (i % columns > 0)
            allow_turn(own, own - 1);
        if (i >= columns)
            allow_turn(own, own - columns);
    }
    // Those on the outline of the box are left to the loops.
    guint kept = 0;
    for (guint i = 0; rows > 1 && i < columns * rows; i++) {
        const KwPlace *place = &g_array_index(target->places, KwPlace, i);
        if (i % columns == 0 || (i + 1) % columns == 0 || i < columns || i / columns == rows - 1 ||
            !kw_trims_contain(trims, (KwUv){place->at[0], place->at[1]}))
            continue;
        g_array_index(target->samples, KwSample, kept) =
            g_array_index(target->samples, KwSample, i);
        g_array_index(target->places, KwPlace, kept++) = *place;
    }
    if (rows > 1) {
        g_array_set_size(target->samples, kept);
        g_array_set_size(target->places, kept);
    }
}

static void add_outside(KwTarget *target, const KwTrims *trims) {
    for (int i = 0; i < OUTSIDE_TICKS * OUTSIDE_TICKS; i++) {
        KwSample sample = {.limits = {fmax(LOOSE, 10 * target->tolerance), INFINITY},
                           .outside = true};
        KwPlace place = {.weights = {1, 1}};
        for (int d = 0; d < 2; d++) {
            const KwKnots *knots = target->source->space->knots[d];
            const double share =
                (d ? i / OUTSIDE_TICKS : i % OUTSIDE_TICKS) / (OUTSIDE_TICKS - 1.0);
            sample.low[d] = sample.high[d] = place.at[d] =
                (1 - share) * kw_knots_start(knots) + share * kw_knots_end(knots);
        }
        if (kw_trims_contain(trims, (KwUv){place.at[0], place.at[1]}))
            continue;
        memcpy(sample.point,
               kw_spline_tangents(target->source, (double[]){place.at[0], place.at[1], 0}).point,
               sizeof sample.point);
        g_array_append_val(target->places, place);
        g_array_append_val(target->samples, sample);
    }
}

// The direction that a trim runs in if it is a parameter line, else -1.
static int direction_of(const KwTarget *target, const KwSpline *trim, double box[2][3]) {
    kw_spline_bounds(trim, box[0], box[1]);
    for (int d = 0; d < 2; d++)
        if (box[1][1 - d] - box[0][1 - d] <= slack_of(target, 1 - d))
            return d;
    return -1;
}

// At the parameters `at`, which are those of `trim` at `t` unless that is a parameter line.
static KwSample *add_on_trim(KwTarget *target, const KwSpline *trim, double t, const double *at,
                             bool vertex) {
    KwSample *sample = add_sample(target, at);
    KwPlace *place = &g_array_index(target->places, KwPlace, target->places->len - 1);
    double box[2][3];
    const int along = direction_of(target, trim, box);
    for (int d = 0; d < 2; d++) {
        sample->low[d] =
            vertex || d != along ? place->at[d] : CLAMP(box[0][d], sample->low[d], place->at[d]);
        sample->high[d] =
            vertex || d != along ? place->at[d] : CLAMP(box[1][d], place->at[d], sample->high[d]);
    }
    sample->trim = along < 0 && !vertex ? trim : NULL;
    place->t = t;
    return sample;
}

static void add_trim(KwTarget *target, const KwSpline *trim) {
    const guint first = target->samples->len;
    double box[2][3];
    const int along = direction_of(target, trim, box);
    int count = 0;
    g_autofree double *ticks = kw_trace_ticks(target->source, trim, &count);
    add_on_trim(target, trim, ticks[0], kw_spline_tangents(trim, ticks).point, true);
    for (int i = 1; along < 0 && i < 2 * count - 2; i++) {
        const double t = (ticks[i / 2] + ticks[(i + 1) / 2]) / 2;
        add_on_trim(target, trim, t, kw_spline_tangents(trim, &t).point, false);
    }
    for (guint i = 1; along >= 0 && i < 2 * target->ticks[along]->len - 2; i++) {
        const double *own = (const double *)target->ticks[along]->data;
        double at[] = {box[0][0], box[0][1]};
        at[along] = (own[i / 2] + own[(i + 1) / 2]) / 2;
        if (at[along] > box[0][along] && at[along] < box[1][along])
            add_on_trim(target, trim, 0, at, false);
    }
    KwSample *samples = (KwSample *)target->samples->data;
    for (guint i = first; i < target->samples->len; i++)
        samples[i].limits[1] = INFINITY;
}

void kw_target_add(KwTarget *target, const KwSpline *trim, double t, const double shift[3],
                   double distance, double turn) {
    const KwKnots *knots = trim->space->knots[0];
    KwSample *sample = add_on_trim(target, trim, t, kw_spline_tangents(trim, &t).point,
                                   t <= kw_knots_start(knots) || t >= kw_knots_end(knots));
    for (int c = 0; c < 3; c++)
        sample->point[c] += shift[c] / target->scale;
    sample->limits[0] = fmin(sample->limits[0], distance / target->scale);
    sample->limits[1] = turn > 0 ? turn : INFINITY;
    sample->joined = turn > 0;
}

static bool has_jump(const KwKnots *knots) {
    for (int e = 1; e < knots->elements; e++)
        if (kw_knots_multiplicity(knots, knots->spans[e]) > knots->degree)
            return true;
    return false;
}

// Trims may cross the seam of a periodic direction, and then have no box in its domain.
static bool set_box(KwTarget *target, const KwTrims *trims, int d) {
    const KwKnots *knots = target->source->space->knots[d];
    const double ends[] = {kw_knots_start(knots), kw_knots_end(knots)};
    memcpy(target->box[d], ends, sizeof ends);
    for (int side = 0; trims && side < 2; side++) {
        const KwUv corner = side ? trims->high : trims->low;
        const double t = d ? corner.v : corner.u;
        const double margin = (side ? 1 : -1) * (ends[side] - t);
        if (knots->periodic && margin < -slack_of(target, d))
            return false;
        if (margin > slack_of(target, d))
            target->box[d][side] = t;
    }
    return target->box[d][0] < target->box[d][1];
}

static bool set_source(KwTarget *target, KwShape shape) {
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(shape.spline, NULL);
    if (!tensor || target->directions > 2 || !(target->scale > 0))
        return false;
    double box[2][3];
    kw_spline_bounds(tensor, box[0], box[1]);
    for (int c = 0; c < 3; c++)
        target->origin[c] = (box[0][c] + box[1][c]) / 2;
    g_autoptr(KwSpline) scaled = kw_target_import(target, tensor);
    target->source = kw_spline_canonical(scaled);
    for (int d = 0; d < target->directions; d++)
        if (has_jump(target->source->space->knots[d]) || !set_box(target, shape.trims, d))
            return false;
    return true;
}

static GArray *ticks_for(const KwTarget *target, int d, int size) {
    const KwRuler *ruler = &target->rulers[d];
    const int wanted = MAX(POINT_TICKS * size, LEAST_TICKS);
    if (target->directions == 2)
        return kw_ruler_ticks(ruler, MIN(wanted, MOST_TICKS));
    // A polyline is furthest from a smooth curve at its knots, and midway between them.
    GArray *ticks = kw_ruler_ticks(ruler, MIN(CURVE_TICKS * wanted, MOST_CURVE_TICKS));
    if (ruler->at->len < MOST_CURVE_TICKS)
        g_array_append_vals(ticks, ruler->at->data, ruler->at->len);
    g_array_sort(ticks, kw_ascending);
    guint kept = 0;
    for (guint i = 0; i < ticks->len; i++)
        if (i == 0 || g_array_index(ticks, double, i) > g_array_index(ticks, double, kept - 1))
            g_array_index(ticks, double, kept++) = g_array_index(ticks, double, i);
    return g_array_set_size(ticks, kept);
}

KwTarget *kw_target_new(KwShape shape, double tolerance, const int *sizes) {
    g_autoptr(KwTarget) target = g_new(KwTarget, 1);
    *target = (KwTarget){.scale = kw_spline_size(shape.spline),
                         .tolerance = tolerance / kw_spline_size(shape.spline),
                         .directions = shape.spline->space->directions,
                         .samples = g_array_new(false, false, sizeof(KwSample)),
                         .places = g_array_new(false, false, sizeof(KwPlace))};
    if (!set_source(target, shape))
        return NULL;
    for (int d = 0; d < target->directions; d++) {
        target->rulers[d] = kw_ruler_of(target->source, d, target->box, target->tolerance);
        target->ticks[d] = ticks_for(target, d, sizes[d]);
    }
    add_lattice(target, shape.trims);
    if (shape.trims)
        add_outside(target, shape.trims);
    target->loops = target->directions == 2 ? kw_boundary_loops(target->source, shape.trims)
                                            : kw_loop_list_new();
    for (guint i = 0; i < target->loops->len; i++) {
        const GPtrArray *curves = target->loops->pdata[i];
        for (guint k = 0; k < curves->len; k++)
            add_trim(target, curves->pdata[k]);
    }
    return g_steal_pointer(&target);
}

void kw_target_free(KwTarget *target) {
    g_clear_pointer(&target->source, kw_spline_unref);
    g_clear_pointer(&target->loops, g_ptr_array_unref);
    for (int d = 0; d < 2; d++) {
        kw_ruler_clear(&target->rulers[d]);
        g_clear_pointer(&target->ticks[d], g_array_unref);
    }
    g_array_unref(target->samples);
    g_array_unref(target->places);
    g_free(target);
}

// Returns the longest move, as a part of the range.
static double even_out(const KwTarget *target, int d, KwPlace *places) {
    const KwSample *samples = (const KwSample *)target->samples->data;
    g_autoptr(GArray) fixed = g_array_new(false, false, sizeof(double));
    g_array_append_vals(fixed, target->box[d], 2);
    for (guint i = 0; i < target->samples->len; i++)
        if (samples[i].low[d] == samples[i].high[d] && !samples[i].outside)
            g_array_append_vals(fixed, &samples[i].low[d], 1);
    g_array_sort(fixed, kw_ascending);
    const double *pins = (const double *)fixed->data;
    double longest = 0;
    for (guint i = 0; i < target->samples->len; i++) {
        const double t = places[i].at[d];
        const int next = CLAMP(kw_count_below(pins, (int)fixed->len, t), 1, (int)fixed->len - 1);
        const double start = kw_ruler_measure(&target->rulers[d], pins[next - 1]);
        const double part = (kw_ruler_measure(&target->rulers[d], t) - start) /
                            (kw_ruler_measure(&target->rulers[d], pins[next]) - start);
        if (isfinite(part))
            places[i].at[d] = CLAMP(pins[next - 1] + part * (pins[next] - pins[next - 1]),
                                    samples[i].low[d], samples[i].high[d]);
        longest = fmax(longest, fabs(places[i].at[d] - t));
    }
    return longest / (target->box[d][1] - target->box[d][0]);
}

KwPlace *kw_target_even_places(const KwTarget *target) {
    g_autofree KwPlace *places =
        g_memdup2(target->places->data, target->places->len * sizeof(KwPlace));
    double longest = 0;
    for (int d = 0; d < target->directions; d++)
        longest = fmax(longest, even_out(target, d, places));
    for (guint i = 0; i < target->samples->len; i++)
        if (g_array_index(target->samples, KwSample, i).trim)
            return NULL;
    return longest > UNEVEN ? g_steal_pointer(&places) : NULL;
}
