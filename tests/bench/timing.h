// What the benchmarks of speed share. Times are by the wall clock, and only their ratios within
// one run mean anything.
#pragma once

#include "core/project/options.h"
#include "core/spline/spline.h"

// A smooth shape with `spans` cubic spans in each direction, and smooth weights if `rational`.
KwSpline *smooth_shape(int directions, int spans, bool rational);

// `source` after one step.
KwSpline *stepped(const KwSpline *source, const char *step, KwMethod method);

// Makes something, which the caller frees.
typedef gpointer Task(gconstpointer data);

// The least seconds of at least three rounds, and of more while they are short.
double least_seconds(Task *task, gconstpointer data, GDestroyNotify destroy);

// The same, with all spare memory given back before each round.
double least_fresh_seconds(Task *task, gconstpointer data, GDestroyNotify destroy);

// By how many bytes the resident memory rises while the task runs. NAN except on Linux.
double peak_bytes(Task *task, gconstpointer data, GDestroyNotify destroy);

// A task that gives stepped().
typedef struct {
    const KwSpline *source;
    const char *step;
    KwMethod method;
} Stepping;

gpointer take_step(gconstpointer stepping);
double step_seconds(const KwSpline *source, const char *step, KwMethod method);

// A task that measures an array of two splines, and makes nothing.
gpointer measure_pair(gconstpointer pair);
