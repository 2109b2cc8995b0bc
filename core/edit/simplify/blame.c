#include "core/edit/simplify/blame.h"

#include "core/base/vector.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// A direction aims at this part of what the other leaves of the limits, or else of half.
static const double AIM = 0.8;

// Zones that come this near their limits are held where they are, since all knots move.
static const double NEAR = 0.6;

enum {
    ZONE_TICKS = 4,
    TICKS = ZONE_TICKS * KW_ZONES,
};

static KwZones sampled_errors(const KwSpline *a, const KwSpline *b) {
    double ticks[2][TICKS];
    KwLattice lattice = {.count = {1, 1, 1}};
    for (int d = 0; d < a->space->directions; d++) {
        const KwKnots *knots = a->space->knots[d];
        for (int i = 0; i < TICKS; i++)
            ticks[d][i] = kw_knots_start(knots) +
                          (kw_knots_end(knots) - kw_knots_start(knots)) * i / (TICKS - 1);
        ticks[d][TICKS - 1] = kw_knots_end(knots);
        lattice.at[d] = ticks[d];
        lattice.count[d] = TICKS;
    }
    g_autofree double *first = kw_spline_sample(a, &lattice, KW_SAMPLE_POINTS);
    g_autofree double *second = kw_spline_sample(b, &lattice, KW_SAMPLE_POINTS);
    KwZones errors = {0};
    for (size_t i = 0; i < (size_t)kw_grid_count(lattice.count); i++) {
        double *zone = &errors.at[i / TICKS / ZONE_TICKS][i % TICKS / ZONE_TICKS];
        *zone = MAX(*zone, kw_distance(first + 3 * i, second + 3 * i));
    }
    return errors;
}

guint kw_blame(const KwSimplifyPatch *patch, const KwSpline *source, KwSpline *const *alone,
               double least, KwZones **limits) {
    const KwVerdict whole = patch->judge(patch->result, patch->limits);
    KwZones excess[2] = {0};
    KwZones errors[2] = {0};
    const bool both = alone[0] && alone[1];
    for (int d = 0; d < 2; d++)
        if (alone[d]) {
            excess[d] = both ? patch->judge(alone[d], patch->limits).zones : whole.zones;
            errors[d] = sampled_errors(source, alone[d]);
        }
    guint blamed = 0;
    for (int i = 0; i < 2 * KW_ZONES * KW_ZONES; i++) {
        const int d = i % 2;
        const int u = i / 2 % KW_ZONES;
        const int v = i / 2 / KW_ZONES;
        const double own = excess[d].at[v][u];
        const double other = excess[1 - d].at[v][u];
        const double room = fmax(1 - other, 0.5);
        const bool guilty = whole.zones.at[v][u] > 1 && (own > room || own >= other);
        if (!alone[d] || !(errors[d].at[v][u] > 0) || !(guilty || own > NEAR * room))
            continue;
        limits[d] = limits[d] ? limits[d] : g_new0(KwZones, 1);
        double *limit = &limits[d]->at[v][u];
        const double before = *limit > 0 ? *limit : INFINITY;
        *limit = guilty ? fmin(before, errors[d].at[v][u]) * fmax(AIM * fmin(room / own, 1), least)
                        : fmin(before, errors[d].at[v][u] * fmax(room / own, 1));
        blamed |= (guint)guilty << d;
    }
    return blamed;
}
