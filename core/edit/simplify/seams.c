#include "core/edit/simplify/seams.h"

#include "core/base/vector.h"
#include "core/basis/overlay.h"
#include "core/edit/simplify/patch.h"
#include "core/edit/simplify/profile.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

#include <math.h>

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
    GArray *ticks[KW_MAX_DIRECTIONS];
} Seam;

static Seam seam_of(const KwSpace *space, int direction) {
    Seam seam = {direction, 1, {NULL}};
    for (int d = 0; d < space->directions; d++) {
        if (d == direction)
            continue;
        seam.ticks[d] = kw_profile_ticks(space->knots[d], ELEMENT_TICKS,
                                         space->directions == 2 ? SURFACE_TICKS : VOLUME_TICKS);
        seam.count *= (int)seam.ticks[d]->len;
    }
    return seam;
}

static void clear_seam(Seam *seam) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_clear_pointer(&seam->ticks[d], g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Seam, clear_seam)

// The points on one side, or the derivatives `along` a direction as if its domain had length 1.
static double *sample_side(const Seam *seam, const KwSpline *spline, int side, int along) {
    KwKnots *const *knots = spline->space->knots;
    const double end = (side ? kw_knots_end : kw_knots_start)(knots[seam->direction]);
    KwLattice lattice = {0};
    for (int d = 0; d < spline->space->directions; d++) {
        lattice.at[d] = seam->ticks[d] ? &g_array_index(seam->ticks[d], double, 0) : &end;
        lattice.count[d] = seam->ticks[d] ? (int)seam->ticks[d]->len : 1;
    }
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

static bool has_smooth_seam(const KwSpline *spline, int direction, double least) {
    g_auto(Seam) seam = seam_of(spline->space, direction);
    g_autofree double *angles = angles_of(&seam, spline, least);
    for (int i = 0; angles && i < ANGLES * seam.count; i++)
        if (angles[i] <= SMOOTH)
            return true;
    return false;
}

KwProjectRules kw_simplify_rules(const KwSpline *original, KwProjectOptions options) {
    KwProjectRules rules = kw_project_rules(kw_simplify_options(options).method, options.boundary);
    const double least = MEETING * kw_spline_size(original);
    for (int d = 0; options.boundary == KW_BOUNDARY_KEEP && d < original->space->directions; d++)
        if (has_smooth_seam(original, d, least))
            rules.boundaries[d] = KW_BOUNDARY_TANGENTS;
    return rules;
}

bool kw_seam_can_be_held(const KwKnots *knots) {
    return knots->periodic && kw_knots_distinct(knots) >= 3 &&
           kw_knots_multiplicity(knots, knots->spans[0]) == knots->degree;
}

// With ends instead of a periodic seam that can be held and is that of `source`.
static KwKnots *opened(const KwKnots *knots, const KwKnots *source) {
    return kw_seam_can_be_held(knots) && kw_knots_start(knots) == kw_knots_start(source)
               ? kw_knots_common(knots, knots, 1)
               : kw_knots_ref(knots);
}

KwProjectRules kw_simplify_rules_onto(const KwSpline *original, const KwSpace *target,
                                      KwProjectOptions options) {
    KwProjectRules rules = kw_simplify_rules(original, options);
    for (int d = 0; d < target->directions; d++) {
        const KwKnots *knots = target->knots[d];
        if (knots->count < 4 || (target->tspline && knots->degree == 1))
            rules.boundaries[d] = options.boundary;
    }
    return rules;
}

KwSpline *kw_simplify_project(const KwSpline *original, const KwSpace *target,
                              KwProjectOptions options, KwProjectReport *report,
                              GCancellable *cancellable, GError **error) {
    const KwProjectRules rules = kw_simplify_rules_onto(original, target, options);
    if (target->tspline)
        return kw_spline_project_by(original, target, &rules, report, cancellable, error);

    g_autoptr(KwSpace) canonical = kw_space_canonical(target);
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < target->directions; d++)
        knots[d] = rules.boundaries[d] == KW_BOUNDARY_TANGENTS
                       ? opened(canonical->knots[d], original->space->knots[d])
                       : kw_knots_ref(canonical->knots[d]);
    g_autoptr(KwSpace) open = kw_space_take(target->directions, knots);
    if (kw_space_equal(open, canonical))
        return kw_spline_project_by(original, target, &rules, report, cancellable, error);
    // Its ends meet, so closing it again loses nothing.
    g_autoptr(KwSpline) held =
        kw_spline_project_by(original, open, &rules, report, cancellable, error);
    return held ? kw_spline_project(held, target, NULL, NULL, cancellable, error) : NULL;
}

int kw_seam_kinked(const KwSpline *original, const KwSpline *result) {
    const double least = MEETING * kw_spline_size(original);
    for (int d = 0; d < original->space->directions; d++) {
        g_auto(Seam) seam = seam_of(original->space, d);
        g_autofree double *before = angles_of(&seam, original, least);
        g_autofree double *after = before ? angles_of(&seam, result, 2 * least) : NULL;
        for (int i = 0; before && i < ANGLES * seam.count; i++)
            if (before[i] <= SMOOTH && (!after || after[i] > KINK_FACTOR * before[i] + KINK))
                return d;
    }
    return -1;
}
