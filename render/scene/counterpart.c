#include "render/scene/counterpart.h"

#include "core/base/parallel.h"

// About the multiplications for one closest point.
enum {
    FOOT_WORK = 2000
};

KwCounterpart *kw_counterpart_new(KwShape shape, bool is_result) {
    KwCounterpart *counterpart = g_atomic_rc_box_new(KwCounterpart);
    *counterpart = (KwCounterpart){kw_locator_new(shape), shape.spline, is_result};
    return counterpart;
}

KwCounterpart *kw_counterpart_ref(const KwCounterpart *counterpart) {
    return g_atomic_rc_box_acquire((KwCounterpart *)counterpart);
}

static void finalize(gpointer data) {
    KwCounterpart *counterpart = data;
    kw_locator_free(counterpart->locator);
}

void kw_counterpart_unref(KwCounterpart *counterpart) {
    g_atomic_rc_box_release_full(counterpart, finalize);
}

typedef struct {
    const KwCounterpart *counterpart;
    const KwSpline *spline;
    const KwVec *places;
    KwSampling *samples;
    bool curve, level;
} Measuring;

static double along_normal(const Measuring *measuring, const KwTangents *original, KwVec offset) {
    const KwVec first = kw_vec_of(original->along[0]);
    if (measuring->curve)
        return kw_error_across(kw_vec_unit(first), offset, measuring->level);
    return kw_vec_dot(offset, kw_vec_unit(kw_vec_cross(first, kw_vec_of(original->along[1]))));
}

static void measure_share(KwShare share, gpointer data) {
    const Measuring *measuring = data;
    const KwCounterpart *other = measuring->counterpart;
    for (size_t i = share.from; i < share.to; i++) {
        const KwVec at = measuring->places[i];
        if (isnan(at.x))
            continue;
        const KwTangents own =
            kw_spline_tangents(measuring->spline, (const double[]){at.x, at.y, at.z});
        const KwFoot foot = kw_locator_foot(other->locator, own.point, NULL);
        const KwVec offset = kw_vec_scale(kw_vec_sub(kw_vec_of(own.point), kw_vec_of(foot.point)),
                                          other->is_result ? -1 : 1);
        const KwTangents original =
            other->is_result ? own : kw_spline_tangents(other->spline, foot.at);
        measuring->samples->offsets[i] = offset;
        measuring->samples->errors[KW_ERROR_DISTANCE][i] = kw_vec_length(offset);
        measuring->samples->errors[KW_ERROR_NORMAL][i] = along_normal(measuring, &original, offset);
    }
}

void kw_counterpart_measure(const KwCounterpart *counterpart, const KwSpline *spline,
                            const KwVec *places, KwSampling *samples) {
    samples->offsets = g_new0(KwVec, samples->count);
    for (int kind = 0; kind < KW_ERROR_KINDS; kind++)
        samples->errors[kind] = g_new0(double, samples->count);
    const bool curve = kw_space_directions(kw_spline_space(spline)) == 1;
    kw_parallel_for(
        samples->count, FOOT_WORK, measure_share,
        &(Measuring){counterpart, spline, places, samples, curve,
                     curve && kw_is_level(counterpart->is_result ? spline : counterpart->spline)});
}

void kw_counterpart_colour(const KwCounterpart *counterpart, KwShape shape,
                           const KwLattice *lattice, KwSampling *samples) {
    g_autofree KwVec *places = g_new(KwVec, samples->count);
    for (int i = 0; i < samples->count; i++) {
        const KwUv at = {lattice->at[0][i % lattice->count[0]],
                         lattice->at[1] ? lattice->at[1][i / lattice->count[0]] : 0};
        places[i] = (KwVec){kw_trims_contain(shape.trims, at) ? at.u : NAN, at.v, 0};
    }
    kw_counterpart_measure(counterpart, shape.spline, places, samples);
}
