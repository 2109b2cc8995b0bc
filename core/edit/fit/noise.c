#include "core/edit/fit/noise.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"

#include <stdlib.h>

// The typical ripple is two standard deviations of the noise, and a chord between two noisy points
// misses others by up to six.
static const double NOISE_PER_RIPPLE = 3;

// A coordinate is on a grid within this share of its step.
static const double GRID_MISS = 1e-4;

// Rounding tilts a gap of fewer steps than this noticeably.
static const double CROWDED_STEPS = 20;

// The steps of a tessellated arc turn within this range, in radians, and are equal up to this
// share.
static const double FINEST_STEP = 0.03, COARSEST_STEP = 0.7, STEP_MISS = 1e-4;

enum {
    BLOCK = 32,         // points with one estimate of the noise
    FEWEST_RIPPLES = 8, // that tell noise from shape
    FEWEST_WOBBLES = 3, // among crowded points that tell rounding from design
    MOST_DECIMALS = 9,
};

static void curvature_at(const GArray *polygon, int index, double curvature[3]) {
    const KwPolygonVertex *here = kw_polygon_at(polygon, index);
    const double before = kw_distance(here[-1].place, here->place);
    const double after = kw_distance(here[1].place, here->place);
    for (int c = 0; c < 3; c++)
        curvature[c] = 2 / (before + after) *
                       ((here[1].place[c] - here->place[c]) / after -
                        (here->place[c] - here[-1].place[c]) / before);
}

// Noise makes the curvature rise and fall from point to point, which a shape seldom does. This is
// the sideways distance that such a ripple stands for, or 0.
static double ripple_at(const GArray *polygon, int index) {
    double curvatures[4][3];
    double changes[3][3];
    for (int k = 0; k < 4; k++)
        curvature_at(polygon, index - 1 + k, curvatures[k]);
    double least = INFINITY;
    for (int k = 0; k < 3; k++) {
        for (int c = 0; c < 3; c++)
            changes[k][c] = curvatures[k + 1][c] - curvatures[k][c];
        const bool reverses = k == 0 || kw_dot(changes[k], changes[k - 1], 3) < 0;
        least = fmin(least, reverses ? kw_length(changes[k]) : 0);
    }
    const KwPolygonVertex *here = kw_polygon_at(polygon, index);
    const double gaps[] = {here->run - here[-1].run, here[1].run - here->run,
                           here[2].run - here[1].run};
    return least * gaps[1] * fmin(gaps[0], gaps[2]);
}

// Two in five ripples of pure noise are 0, so the median would be unsteady.
static double typical_of(const double *values, int count) {
    if (count < FEWEST_RIPPLES)
        return 0;
    g_autofree double *sorted = g_memdup2(values, count * sizeof *values);
    qsort(sorted, count, sizeof *sorted, kw_ascending);
    return sorted[(count - 1) * 2 / 3];
}

static bool is_on_grid(const GArray *polygon, double step) {
    for (guint i = 0; i < polygon->len; i++)
        for (int c = 0; c < 3; c++)
            if (fabs(remainder(kw_polygon_at(polygon, (int)i)->place[c], step)) > GRID_MISS * step)
                return false;
    return true;
}

// The last decimal place that the coordinates use, or 0.
static double rounding_of(const GArray *polygon) {
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++)
        if (is_on_grid(polygon, pow(10, -decimals)))
            return pow(10, -decimals);
    return 0;
}

// Whether the gaps on the sides of a point differ, but by no more than rounding to `step` can do.
static bool wobbles(const KwPolygonVertex *here, double step) {
    double most = 0;
    for (int c = 0; c < 3; c++)
        most = fmax(most, fabs(here[-1].place[c] - 2 * here->place[c] + here[1].place[c]));
    return most > step / 2 && most < 5 * step / 2;
}

// Rounded points fall into exact lines, with too few ripples to show the noise. Round coordinates
// that are sparse, or do not wobble, are more likely exact.
static void add_rounding(const GArray *polygon, double step, double *noise) {
    for (int first = 0, last = 0; first < kw_polygon_sides(polygon); first = ++last) {
        int count = 0;
        for (; last < kw_polygon_sides(polygon); last++) {
            const KwPolygonVertex *here = kw_polygon_at(polygon, last);
            if (here[1].run - here->run >= CROWDED_STEPS * step)
                break;
            count += last > first && wobbles(here, step);
        }
        for (int i = first; count >= FEWEST_WOBBLES && i <= last; i++)
            noise[i] = fmax(noise[i], step);
    }
}

// Whether one of the points of a ripple halves an arc exactly. Then a program placed them, and what
// ripples is a corner.
static bool is_tessellated(const GArray *polygon, int index, double step) {
    for (int i = index - 1; i <= index + 2; i++) {
        const KwPolygonVertex *here = kw_polygon_at(polygon, i);
        const double gap = here->run - here[-1].run;
        double curvature[3];
        curvature_at(polygon, i, curvature);
        const double turn = kw_length(curvature) * gap;
        if (turn > FINEST_STEP && turn < COARSEST_STEP &&
            fmax(fabs(here[1].run - here->run - gap), step) < STEP_MISS * gap)
            return true;
    }
    return false;
}

double *kw_polygon_noise(const GArray *polygon) {
    const int count = (int)polygon->len;
    const double step = rounding_of(polygon);
    const int ripples = MAX(count - 5, 0);
    g_autofree double *ripple = g_new0(double, ripples + 1);
    for (int i = 0; i < ripples; i++)
        ripple[i] = is_tessellated(polygon, i + 2, step) ? 0 : ripple_at(polygon, i + 2);
    const double overall = typical_of(ripple, ripples);

    double *noise = g_new0(double, count);
    for (int start = 0; start < count; start += BLOCK / 2) {
        const int from = CLAMP(start - 2, 0, MAX(ripples - BLOCK, 0));
        const double here = fmax(overall, typical_of(ripple + from, MIN(BLOCK, ripples)));
        for (int i = MAX(start - BLOCK / 2, 0); i < MIN(start + 3 * BLOCK / 2, count); i++)
            noise[i] = fmax(noise[i], NOISE_PER_RIPPLE * here);
    }
    add_rounding(polygon, step, noise);
    return noise;
}
