#include "render/scene/sampling.h"

#include "core/spline/spline-internal.h"

// A tangent is taken for zero where it covers less than this of the model over the whole domain.
static const double DEGENERATE = 1e-7;

KwVec *kw_sample_vectors(const KwSpline *spline, const KwLattice *lattice, int along) {
    G_STATIC_ASSERT(sizeof(KwVec) == 3 * sizeof(double));
    return (KwVec *)kw_spline_sample(spline, lattice, along);
}

static KwVec *unit_tangents(const KwSpline *spline, const KwLattice *lattice, int along,
                            int count) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(spline), along);
    const double least =
        DEGENERATE * kw_spline_size(spline) / (kw_knots_end(knots) - kw_knots_start(knots));
    KwVec *tangents = kw_sample_vectors(spline, lattice, along);
    for (int i = 0; i < count; i++)
        tangents[i] = kw_vec_length(tangents[i]) > least ? kw_vec_unit(tangents[i]) : (KwVec){0};
    return tangents;
}

// At a pole the normal is that of the next sample which has one.
static void fill_poles(KwVec *normals, int count, int row) {
    const int steps[] = {row, -row, 1, -1};
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 4 && kw_vec_dot(normals[i], normals[i]) == 0; k++) {
            const int other = i + steps[k];
            if (other >= 0 && other < count && (k < 2 || other / row == i / row))
                normals[i] = normals[other];
        }
    }
}

static KwVec *unit_normals(const KwSpline *spline, const KwLattice *lattice, int across,
                           bool forwards, int count) {
    const int first = across == 0 ? 1 : 0;
    KwVec *normals = unit_tangents(spline, lattice, first, count);
    g_autofree KwVec *second = unit_tangents(spline, lattice, across == 2 ? 1 : 2, count);
    g_autofree KwVec *third = kw_space_directions(kw_spline_space(spline)) == 3
                                  ? kw_sample_vectors(spline, lattice, across)
                                  : NULL;
    for (int i = 0; i < count; i++) {
        const KwVec normal = kw_vec_cross(normals[i], second[i]);
        const bool flip = third && (kw_vec_dot(normal, third[i]) > 0) != forwards;
        normals[i] = kw_vec_length(normal) > DEGENERATE
                         ? kw_vec_scale(kw_vec_unit(normal), flip ? -1 : 1)
                         : (KwVec){0};
    }
    fill_poles(normals, count, lattice->count[first]);
    return normals;
}

bool kw_is_level(const KwSpline *curve) {
    double low[3];
    double high[3];
    kw_spline_bounds(curve, low, high);
    return low[2] == high[2];
}

double kw_error_across(KwVec tangent, KwVec offset, bool level) {
    const KwVec across = kw_vec_cross(tangent, offset);
    return level ? across.z : kw_vec_length(across);
}

static void set_curve_errors(const KwSpline *original, const KwLattice *lattice,
                             KwSampling *samples) {
    const bool level = kw_is_level(original);
    g_autofree KwVec *tangents = unit_tangents(original, lattice, 0, samples->count);
    for (int i = 0; i < samples->count; i++)
        samples->errors[KW_ERROR_NORMAL][i] =
            kw_error_across(tangents[i], samples->offsets[i], level);
}

KwSampling kw_sampling_take(const KwSpline *spline, const KwSpline *original,
                            const KwLattice *lattice, int across, bool forwards) {
    const int directions = kw_space_directions(kw_spline_space(spline));
    KwSampling samples = {.count = 1};
    for (int d = 0; d < directions; d++)
        samples.count *= lattice->count[d];
    const int count = samples.count;
    samples.points = kw_sample_vectors(spline, lattice, KW_SAMPLE_POINTS);
    if (directions > 1)
        samples.normals = unit_normals(spline, lattice, across, forwards, count);
    if (!original)
        return samples;

    samples.offsets = kw_sample_vectors(original, lattice, KW_SAMPLE_POINTS);
    g_autofree KwVec *normals =
        directions > 1 ? unit_normals(original, lattice, across, forwards, count) : NULL;
    for (int kind = 0; kind < KW_ERROR_KINDS; kind++)
        samples.errors[kind] = g_new0(double, count);
    for (int i = 0; i < count; i++) {
        samples.offsets[i] = kw_vec_sub(samples.points[i], samples.offsets[i]);
        samples.errors[KW_ERROR_DISTANCE][i] = kw_vec_length(samples.offsets[i]);
        if (normals)
            samples.errors[KW_ERROR_NORMAL][i] = kw_vec_dot(samples.offsets[i], normals[i]);
    }
    if (!normals)
        set_curve_errors(original, lattice, &samples);
    return samples;
}

void kw_sampling_take_peaks(KwSampling *samples, const KwSpline *spline, const KwSpline *original,
                            const KwLattice *lattice) {
    static const double SHARES[] = {0.21, 0.5};
    for (size_t k = 0; k < G_N_ELEMENTS(SHARES); k++) {
        g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func(g_free);
        KwLattice shifted = *lattice;
        for (int d = 0; d < kw_space_directions(kw_spline_space(spline)); d++) {
            double *at = g_memdup2(lattice->at[d], lattice->count[d] * sizeof *at);
            for (int i = 0; i + 1 < lattice->count[d]; i++)
                at[i] += SHARES[k] * (at[i + 1] - at[i]);
            g_ptr_array_add(lists, at);
            shifted.at[d] = at;
        }
        g_autofree KwVec *to = kw_sample_vectors(spline, &shifted, KW_SAMPLE_POINTS);
        g_autofree KwVec *from = kw_sample_vectors(original, &shifted, KW_SAMPLE_POINTS);
        for (int i = 0; i < samples->count; i++) {
            const KwVec offset = kw_vec_sub(to[i], from[i]);
            if (kw_vec_length(offset) > samples->errors[KW_ERROR_DISTANCE][i]) {
                samples->errors[KW_ERROR_DISTANCE][i] = kw_vec_length(offset);
                samples->errors[KW_ERROR_NORMAL][i] = kw_vec_dot(offset, samples->normals[i]);
            }
        }
    }
}

void kw_sampling_clear(KwSampling *samples) {
    g_free(samples->points);
    g_free(samples->normals);
    g_free(samples->offsets);
    for (int kind = 0; kind < KW_ERROR_KINDS; kind++)
        g_free(samples->errors[kind]);
    *samples = (KwSampling){0};
}
