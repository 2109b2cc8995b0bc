#include "core/edit/simplify/seams.h"

#include "core/base/vector.h"
#include "core/basis/overlay.h"
#include "core/edit/simplify/patch.h"
#include "core/edit/simplify/profile.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// Ends meet, and a tangent has no direction, within this part of the size of the spline. That
// allows for the digits that files are written with.
static const double MEETING = 1e-5;

// In degrees. Up to the first a seam is meant to be smooth. Where the lines across it turn by more
// than the second, it has a corner even if the surface is flat.
static const double SMOOTH = 2;
static const double CORNER = 30;

// A smooth seam has a kink once its angle has grown by this factor and so many degrees more.
static const double KINK_FACTOR = 1.25;
static const double KINK = 0.02;

enum {
    ELEMENT_TICKS = 4,
    SURFACE_TICKS = 192,
    VOLUME_TICKS = 24,
};

// The angles at one place of a seam, in degrees: between the tangents of the line across it, and
// between the tangent planes of a surface. NaN where there is none, and infinite where the ends do
// not meet.
enum {
    TURN,
    FOLD,
    ANGLES
};

// Where the two ends of a direction are compared.
typedef struct {
    int direction;
    int count;
    KwLattice lattice; // in the other directions
} Seam;

// The points on one side, or the derivatives `along` a direction as if its domain had length 1.
static double *sample_side(const Seam *seam, const KwSpline *spline, int side, int along) {
    KwKnots *const *knots = spline->space->knots;
    const double end = (side ? kw_knots_end : kw_knots_start)(knots[seam->direction]);
    KwLattice lattice = seam->lattice;
    lattice.at[seam->direction] = &end;
    lattice.count[seam->direction] = 1;
    double *values = kw_spline_sample(spline, &lattice, along);
    for (int i = 0; along != KW_SAMPLE_POINTS && i < 3 * seam->count; i++)
        values[i] *= kw_knots_end(knots[along]) - kw_knots_start(knots[along]);
    return values;
}

static double angle_between(const double a[3], const double b[3], double least) {
    return kw_length(a) > least && kw_length(b) > least ? kw_angle(a, b) * 180 / G_PI : NAN;
}

// Takes from `vector` its part along `axis`.
static void square_to(double vector[3], const double axis[3]) {
    const double part = kw_dot(vector, axis, 3) / kw_dot(axis, axis, 3);
    for (int c = 0; c < 3; c++)
        vector[c] -= part * axis[c];
}

// ANGLES for each place, or NULL if the ends meet nowhere.
static double *angles_of(const Seam *seam, const KwSpline *spline, double least) {
    g_autofree double *starts = sample_side(seam, spline, 0, KW_SAMPLE_POINTS);
    g_autofree double *gaps = sample_side(seam, spline, 1, KW_SAMPLE_POINTS);
    bool meet = false;
    for (int i = 0; i < 3 * seam->count; i++)
        gaps[i] -= starts[i];
    for (int i = 0; i < seam->count; i++)
        meet |= kw_length(gaps + 3 * i) <= least;
    if (!meet)
        return NULL;

    g_autofree double *leaving = sample_side(seam, spline, 0, seam->direction);
    g_autofree double *arriving = sample_side(seam, spline, 1, seam->direction);
    g_autofree double *along =
        spline->space->directions == 2 ? sample_side(seam, spline, 0, 1 - seam->direction) : NULL;
    double *angles = g_new0(double, (size_t)ANGLES * seam->count + 1);
    for (int i = 0; i < seam->count; i++) {
        double *own = angles + ANGLES * i;
        const bool meets = kw_length(gaps + 3 * i) <= least;
        own[FOLD] = meets ? NAN : INFINITY;
        own[TURN] = meets ? angle_between(leaving + 3 * i, arriving + 3 * i, least) : INFINITY;
        if (!along || !(own[TURN] <= CORNER && kw_length(along + 3 * i) > least))
            continue;
        square_to(leaving + 3 * i, along + 3 * i);
        square_to(arriving + 3 * i, along + 3 * i);
        own[FOLD] = angle_between(leaving + 3 * i, arriving + 3 * i, least);
    }
    return angles;
}

// Whether the seam of `original` across `direction` is smooth anywhere. With a `result`, only
// places count where that has a kink or a gap.
static bool has_smooth_place(const KwSpline *original, int direction, double least,
                             const KwSpline *result) {
    const KwSpace *space = original->space;
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    Seam seam = {direction, .count = 1};
    for (int d = 0; d < space->directions; d++) {
        if (d == direction)
            continue;
        GArray *ticks = kw_profile_ticks(space->knots[d], ELEMENT_TICKS,
                                         space->directions == 2 ? SURFACE_TICKS : VOLUME_TICKS);
        g_ptr_array_add(owned, ticks);
        seam.lattice.at[d] = &g_array_index(ticks, double, 0);
        seam.count *= seam.lattice.count[d] = (int)ticks->len;
    }
    g_autofree double *before = angles_of(&seam, original, least);
    g_autofree double *after = before && result ? angles_of(&seam, result, 2 * least) : NULL;
    for (int i = 0; before && i < ANGLES * seam.count; i++)
        if (before[i] <= SMOOTH && (!after || after[i] > KINK_FACTOR * before[i] + KINK))
            return true;
    return false;
}

KwProjectRules kw_simplify_rules(const KwSpline *original, KwProjectOptions options) {
    KwProjectRules rules = kw_project_rules(kw_simplify_options(options).method, options.boundary);
    const double least = MEETING * kw_spline_size(original);
    for (int d = 0; options.boundary == KW_BOUNDARY_KEEP && d < original->space->directions; d++)
        if (has_smooth_place(original, d, least, NULL))
            rules.boundaries[d] = KW_BOUNDARY_TANGENTS;
    return rules;
}

bool kw_seam_can_be_held(const KwKnots *knots) {
    return knots->periodic && kw_knots_distinct(knots) >= 3 &&
           kw_knots_multiplicity(knots, knots->spans[0]) == knots->degree;
}

// With ends instead of the periodic seams that `rules` hold, where they can be held and are those
// of `source`. NULL if there are none.
static KwSpace *opened(const KwSpace *target, const KwSpace *source, const KwProjectRules *rules) {
    if (kw_space_tmesh_basis(target))
        return NULL;
    g_autoptr(KwSpace) canonical = kw_space_canonical(target);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < target->directions; d++) {
        const KwKnots *own = canonical->knots[d];
        const bool held = rules->boundaries[d] == KW_BOUNDARY_TANGENTS &&
                          kw_seam_can_be_held(own) &&
                          kw_knots_start(own) == kw_knots_start(source->knots[d]);
        knots[d] = held ? kw_knots_common(own, own, 1) : kw_knots_ref(own);
    }
    g_autoptr(KwSpace) open = kw_space_take(target->directions, knots);
    return kw_space_equal(open, canonical) ? NULL : g_steal_pointer(&open);
}

KwProjectRules kw_simplify_rules_onto(const KwSpline *original, const KwSpace *target,
                                      KwProjectOptions options) {
    KwProjectRules rules = kw_simplify_rules(original, options);
    for (int d = 0; d < target->directions; d++) {
        const KwKnots *knots = target->knots[d];
        if (knots->count < 4 || (kw_space_tmesh_basis(target) && knots->degree == 1))
            rules.boundaries[d] = options.boundary;
    }
    return rules;
}

KwSpline *kw_simplify_project(const KwSpline *original, const KwSpace *target,
                              KwProjectOptions options, KwProjectReport *report,
                              GCancellable *cancellable, GError **error) {
    const KwProjectRules rules = kw_simplify_rules_onto(original, target, options);
    g_autoptr(KwSpace) open = opened(target, original->space, &rules);
    if (!open)
        return kw_spline_project_by(original, target, &rules, report, cancellable, error);
    // Its ends meet, so closing it again loses nothing.
    g_autoptr(KwSpline) held =
        kw_spline_project_by(original, open, &rules, report, cancellable, error);
    return held ? kw_spline_project(held, target, NULL, NULL, cancellable, error) : NULL;
}

int kw_seam_kinked(const KwSpline *original, const KwSpline *result) {
    const double least = MEETING * kw_spline_size(original);
    for (int d = 0; d < original->space->directions; d++)
        if (has_smooth_place(original, d, least, result))
            return d;
    return -1;
}
