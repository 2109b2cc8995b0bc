// Times projection beside Open CASCADE and SISL, and against the time to write its output.
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/spline/net.h"
#include "tests/bench/timing.h"
#include "tests/bench/work.h"

#include <locale.h>
#include <math.h>
#include <string.h>

enum {
    PEER_ROUNDS = 3
};

static const char *const STEPS[] = {"subdivide all", "elevate all", "merge all"};

// Allocates and writes the output once, which no one thread can beat.
static gpointer write_like(gconstpointer result) {
    const KwNet net = kw_net_of(result);
    return memset(kw_net_resized(&net, 0, net.size[0]).values, 1,
                  kw_net_length(&net) * sizeof(double));
}

// A peer removes knots by another method, so that its points agree only about as well as the error.
static double time_peer(double (*peer)(enum Work, int, const double *, int, double *),
                        enum Work work, const KwSpline *source, const KwSpline *ours) {
    const int count = kw_spline_point_count(ours);
    g_autofree double *theirs = g_new(double, 3 * (size_t)count);
    double seconds = NAN;
    for (int round = 0; round < PEER_ROUNDS; round++)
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
    g_autoptr(KwSpline) source = smooth_shape(2, spans, false);
    g_autoptr(KwSpline) result = stepped(source, STEPS[work], method);
    const double occt = time_peer(time_occt, work, source, result);
    const double sisl = time_peer(time_sisl, work, source, result);
    const double writing = least_seconds(write_like, result, g_free);
    const int all = kw_thread_count();
    for (int threads = 1;; threads = all) {
        kw_set_thread_count(threads);
        const double ours = step_seconds(source, STEPS[work], method);
        g_print("%-14s %-7s %5d² %7d %8.2f %8.1f %8.1f %9.1f %9.1f", STEPS[work],
                kw_method_name(method), spans, threads, 1e3 * ours, 1e3 * occt, 1e3 * sisl,
                fmin(occt, sisl) / ours, ours / writing);
        if (work == WORK_THIN)
            g_print(" %9.1f",
                    least_seconds(measure_pair, (const KwSpline *[]){source, result}, g_free) /
                        ours);
        g_print("\n");
        if (threads == all)
            return;
    }
}

int main(void) {
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    kw_keep_freed_memory(); // for the peers too
#ifndef HAVE_SISL
    g_print("Built without SISL: the ratios leave that peer out.\n");
#endif
#ifndef HAVE_OCCT
    g_print("Built without Open CASCADE: the ratios leave that peer out.\n");
#endif
    g_print("step           method   spans threads       ms     OCCT     SISL  × faster × writing"
            "     error\n");
    for (enum Work work = WORK_HALVE; work < WORK_THIN; work++) {
        compare(work, 256, KW_METHOD_AUTO);
        compare(work, 1000, KW_METHOD_AUTO);
    }
    compare(WORK_THIN, 256, KW_METHOD_AUTO);
    compare(WORK_THIN, 256, KW_METHOD_BEZIER);
    compare(WORK_THIN, 256, KW_METHOD_L2);
    return 0;
}
