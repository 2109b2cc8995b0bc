// Times projection beside Open CASCADE and SISL, and against its own limits. Times are the least
// CPU time of a few rounds; only their ratios mean anything.
#include "core/edit/primitives.h"
#include "core/edit/step.h"
#include "core/project/measure.h"
#include "core/project/project.h"
#include "core/spline/net.h"
#include "core/spline/spline-private.h"
#include "tests/bench/work.h"

#include <locale.h>
#include <math.h>
#include <string.h>

enum {
    ROUNDS = 3
};

static const char *const STEPS[] = {"subdivide all", "elevate all", "merge all"};

// A smooth shape with `spans` cubic spans in each direction.
static KwSpline *shape(int directions, int spans) {
    KwKnots *knots[KW_MAX_DIRECTIONS];
    for (int d = 0; d < directions; d++)
        knots[d] = kw_knots_uniform(3, spans);
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    const size_t count = kw_space_function_count(space);
    double *points = g_new0(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        double *point = points + 3 * i;
        int rest = (int)i;
        for (int d = 0; d < directions; d++, rest /= spans + 3)
            point[d] = kw_knots_greville(space->knots[d], rest % (spans + 3));
        point[2] += 0.1 * sin(9 * point[0]) * cos(7 * point[1]);
    }
    return kw_spline_take(space, 3, points, NULL);
}

// From the source to the finished result, which is returned.
static KwSpline *time_step(const KwSpline *source, const char *step, KwMethod method,
                           double *seconds) {
    KwSpline *result = NULL;
    *seconds = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        g_clear_pointer(&result, kw_spline_unref);
        g_autoptr(GError) error = NULL;
        const clock_t start = clock();
        g_autoptr(KwSpace) space = kw_space_apply_step(source->space, step, &error);
        g_assert_no_error(error);
        result = kw_spline_project(source, space, &(KwProjectOptions){.method = method}, NULL, NULL,
                                   &error);
        g_assert_no_error(error);
        *seconds = fmin(*seconds, seconds_since(start));
    }
    return result;
}

static double time_measure(const KwSpline *source, const KwSpline *result) {
    const clock_t start = clock();
    g_assert_true(kw_spline_measure(source, result, &(KwDeviation){0}, NULL, NULL));
    return seconds_since(start);
}

// To allocate and write the output once, which nothing can beat.
static double time_writing(int points) {
    double seconds = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const clock_t start = clock();
        double *volatile output =
            kw_net_resized(&(KwNet){.size = {1, 1, 1}, .width = 3}, 0, points).values;
        memset(output, 1, sizeof(double) * 3 * points);
        seconds = fmin(seconds, seconds_since(start));
        g_free(output);
    }
    return seconds;
}

// A peer removes knots by another method, so that its points agree only about as well as the error.
static double time_peer(double (*peer)(enum Work, int, const double *, int, double *),
                        enum Work work, const KwSpline *source, const KwSpline *ours) {
    const int count = kw_spline_point_count(ours);
    g_autofree double *theirs = g_new(double, 3 * (size_t)count);
    double seconds = NAN;
    for (int round = 0; round < ROUNDS; round++)
        seconds = fmin(
            seconds, peer(work, source->space->knots[0]->count - 3, source->points, count, theirs));
    for (int i = 0; !isnan(seconds) && i < 3 * count; i++)
        g_assert_cmpfloat(fabs(theirs[i] - ours->points[i]), <, work == WORK_THIN ? 1e-3 : 1e-10);
    return seconds;
}

#ifndef HAVE_OCCT
double time_occt(enum Work work G_GNUC_UNUSED, int spans G_GNUC_UNUSED,
                 const double *points G_GNUC_UNUSED, int count G_GNUC_UNUSED,
                 double *result G_GNUC_UNUSED) {
    return NAN;
}
#endif

static void compare(enum Work work, int spans, KwMethod method) {
    g_autoptr(KwSpline) source = shape(2, spans);
    double ours = 0;
    g_autoptr(KwSpline) result = time_step(source, STEPS[work], method, &ours);
    const double occt = time_peer(time_occt, work, source, result);
    const double sisl = time_peer(time_sisl, work, source, result);
    g_print("%-14s %-7s %5d² %9.1f %9.1f %9.1f %9.1f %9.1f", STEPS[work], kw_method_name(method),
            spans, 1e3 * ours, 1e3 * occt, 1e3 * sisl, fmin(occt, sisl) / ours,
            ours / time_writing(kw_spline_point_count(result)));
    if (work == WORK_THIN)
        g_print(" %9.1f", time_measure(source, result) / ours);
    g_print("\n");
}

// Two sizes whose control points differ about tenfold.
static void scale(const char *name, int directions, const int spans[2], const char *first,
                  const char *step) {
    double seconds[2];
    int points[2];
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwSpline) tensor = shape(directions, spans[i]);
        g_autoptr(KwSpline) source =
            first ? time_step(tensor, first, KW_METHOD_AUTO, &seconds[i]) : kw_spline_ref(tensor);
        kw_spline_unref(time_step(source, step, KW_METHOD_AUTO, &seconds[i]));
        points[i] = kw_spline_point_count(source);
    }
    g_print("%-9s %-32s %8d %9.1f %9.1f %9.1f\n", name, step, points[0], 1e3 * seconds[0],
            1e3 * seconds[1], 10 * seconds[1] / seconds[0] * points[0] / points[1]);
}

int main(void) {
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    g_print("step           method   spans        ms      OCCT      SISL  × faster × writing "
            "  measure\n");
    for (enum Work work = WORK_HALVE; work < WORK_THIN; work++) {
        compare(work, 256, KW_METHOD_AUTO);
        compare(work, 1000, KW_METHOD_AUTO);
    }
    compare(WORK_THIN, 256, KW_METHOD_AUTO);
    compare(WORK_THIN, 256, KW_METHOD_BEZIER);
    compare(WORK_THIN, 256, KW_METHOD_L2);

    g_print("\nspline    step                               points        ms  at 10 ×     ratio\n");
    for (enum Work work = WORK_HALVE; work <= WORK_THIN; work += WORK_THIN) {
        scale("curve", 1, (int[]){10000, 100000}, NULL, STEPS[work]);
        scale("surface", 2, (int[]){100, 320}, NULL, STEPS[work]);
        scale("volume", 3, (int[]){20, 46}, NULL, STEPS[work]);
    }
    scale("surface", 2, (int[]){100, 320}, NULL, "remove u 0.5");
    scale("T-spline", 2, (int[]){100, 320}, "to-tspline", "insert u 0.501 from 0.5 to 0.55");
    scale("T-spline", 2, (int[]){100, 320}, "to-tspline", "remove u 0.5 from 0.5 to 0.6");
    return 0;
}
