// The work that Knotwork and its peers are timed on: a polynomial bicubic surface in space, with
// uniform clamped knots on the unit square.
#pragma once

#include <time.h>

#ifdef __cplusplus
extern "C" {
#endif

enum Work {
    WORK_HALVE, // every span
    WORK_RAISE, // both degrees
    WORK_THIN,  // every second knot goes
};

// Each does the work on (spans + 3)² control points with u running fastest, and returns the
// seconds that it took. It fills `result` in the same order, and returns NAN instead where it has
// no such operation, fails, or gets another number of points than `count`.
double time_occt(enum Work work, int spans, const double *points, int count, double *result);
double time_sisl(enum Work work, int spans, const double *points, int count, double *result);

static inline double seconds_by(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline double seconds_now(void) {
    return seconds_by(CLOCK_MONOTONIC);
}

#ifdef __cplusplus
}
#endif
