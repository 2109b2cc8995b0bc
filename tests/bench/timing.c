#include "tests/bench/timing.h"

#include "core/edit/step.h"
#include "core/measure/measure.h"
#include "core/project/measure.h"
#include "core/project/project.h"
#include "core/spline/primitives.h"
#include "core/spline/spline-private.h"
#include "tests/bench/work.h"

#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    ROUNDS = 3
};

static const double ENOUGH_SECONDS = 0.3;

KwSpline *smooth_shape(int directions, int spans, bool rational) {
    KwKnots *knots[KW_MAX_DIRECTIONS];
    for (int d = 0; d < directions; d++)
        knots[d] = kw_knots_uniform(3, spans);
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    const size_t count = kw_space_function_count(space);
    double *points = g_new0(double, 3 * count);
    double *weights = rational ? g_new(double, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        double *point = points + 3 * i;
        int rest = (int)i;
        for (int d = 0; d < directions; d++, rest /= spans + 3)
            point[d] = kw_knots_greville(space->knots[d], rest % (spans + 3));
        // Waves of some forty spans, so that the error is as far above rounding at every size.
        const double phase = MAX(spans / 64.0, 1);
        point[2] += 0.1 * sin(9 * phase * point[0]) * cos(7 * phase * point[1]) / phase;
        if (weights)
            weights[i] = 1 + 0.3 * sin(5 * point[0] + 3 * point[1]);
    }
    return kw_spline_take(space, 3, points, weights);
}

KwSpline *stepped(const KwSpline *source, const char *step, KwMethod method) {
    g_autoptr(GError) error = NULL;
    g_autoptr(KwSpace) space = kw_space_apply_step(source->space, step, &error);
    g_assert_no_error(error);
    KwSpline *result =
        kw_spline_project(source, space, &(KwProjectOptions){.method = method}, NULL, NULL, &error);
    g_assert_no_error(error);
    return result;
}

static double time_rounds(Task *task, gconstpointer data, GDestroyNotify destroy, bool fresh) {
    const double begun = seconds_now();
    double least = INFINITY;
    for (int round = 0; round < ROUNDS || seconds_now() - begun < ENOUGH_SECONDS; round++) {
        if (fresh)
            malloc_trim(0);
        const double start = seconds_now();
        gpointer made = task(data);
        least = fmin(least, seconds_now() - start);
        destroy(made);
    }
    return least;
}

double least_seconds(Task *task, gconstpointer data, GDestroyNotify destroy) {
    return time_rounds(task, data, destroy, false);
}

double least_fresh_seconds(Task *task, gconstpointer data, GDestroyNotify destroy) {
    return time_rounds(task, data, destroy, true);
}

static double status_bytes(const char *key) {
    g_autofree char *status = NULL;
    const char *line =
        g_file_get_contents("/proc/self/status", &status, NULL, NULL) ? strstr(status, key) : NULL;
    return line ? 1024 * g_ascii_strtod(line + strlen(key), NULL) : NAN;
}

double peak_bytes(Task *task, gconstpointer data, GDestroyNotify destroy) {
    malloc_trim(0);
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (!control)
        return NAN;
    const bool asked = fputs("5", control) >= 0; // resets the peak
    if (fclose(control) != 0 || !asked)
        return NAN;
    const double before = status_bytes("VmRSS:");
    gpointer made = task(data);
    const double peak = status_bytes("VmHWM:");
    destroy(made);
    return peak - before;
}

gpointer take_step(gconstpointer stepping) {
    const Stepping *given = stepping;
    return stepped(given->source, given->step, given->method);
}

double step_seconds(const KwSpline *source, const char *step, KwMethod method) {
    return least_seconds(take_step, &(Stepping){source, step, method},
                         (GDestroyNotify)kw_spline_unref);
}

gpointer measure_pair(gconstpointer pair) {
    const KwSpline *const *splines = pair;
    g_assert_true(kw_spline_measure(splines[0], splines[1], &(KwDeviation){0}, NULL, NULL));
    return NULL;
}
