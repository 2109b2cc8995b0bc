// Simplifying beside SISL, and by shape. Takes the folder of the inputs, and optionally a part of
// the names of those to run. Fails only where a guarantee is broken; a missed target is printed.
#include "core/edit/simplify/simplify.h"
#include "core/document/model-objects.h"
#include "core/knotwork.h"
#include "core/spline/spline-private.h"
#include "tests/bench/peer.h"

#include <math.h>
#include <string.h>
#include <time.h>

typedef struct {
    const char *path;
    KwSimplifyGoal goal;
    // The most control points, as a part of SISL's. With 0 the tolerance is a part of the model's
    // size, and the target depends on how much SISL removes.
    double target;
} Case;

static const Case CASES[] = {
    {"cases/franke.kw", {.tolerance = 1e-3}, 2.0 / 3},
    {"cases/franke.kw", {.tolerance = 1e-4}, 2.0 / 3},
    {"cases/bumps.kw", {.tolerance = 1e-3}, 2.0 / 3},
    {"cases/bumps.kw", {.tolerance = 1e-4}, 2.0 / 3},
    {"cases/bumps.kw", {.tolerance = 1e-4, .tspline = true}, 1.0 / 4},
    {"corpus/iges/kcs.iges", {.tolerance = 1e-4}, 0},
    {"corpus/iges/DTMB-5415_bulbous_bow.iges", {.tolerance = 1e-4}, 0},
    {"corpus/iges/wigley.iges", {.tolerance = 1e-4}, 0},
    {"corpus/iges/upper.iges", {.tolerance = 1e-4}, 0},
    {"corpus/step/777-200LR.stp", {.tolerance = 1e-4}, 0},
};

// Whole models, with their trims and joins.
static const char *const SHAPES[] = {
    "corpus/iges/kcs.iges",      "corpus/iges/DTMB-5415_bulbous_bow.iges",
    "corpus/iges/wigley.iges",   "corpus/iges/upper.iges",
    "corpus/step/777-200LR.stp", "corpus/g2/winglet_from_step.g2",
};

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static GArray *surfaces_of(const KwModel *model) {
    GArray *patches = g_array_new(false, false, sizeof(KwSimplifyPatch));
    for (int i = 0; i < kw_model_count(model); i++) {
        KwSimplifyPatch patch = {.original = kw_model_spline(model, i)};
        if (patch.original->space->directions == 2)
            g_array_append_val(patches, patch);
    }
    return patches;
}

// The diagonal of the box around all control points.
static double size_of(const KwSimplifyPatch *patches, int count) {
    double box[2][3] = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int i = 0; i < count; i++) {
        double low[3];
        double high[3];
        kw_spline_bounds(patches[i].original, low, high);
        for (int c = 0; c < 3; c++) {
            box[0][c] = fmin(box[0][c], low[c]);
            box[1][c] = fmax(box[1][c], high[c]);
        }
    }
    return hypot(hypot(box[1][0] - box[0][0], box[1][1] - box[0][1]), box[1][2] - box[0][2]);
}

typedef struct {
    int points;
    double bound, seconds;
} Outcome;

// In groups of `together` patches.
static Outcome simplify(KwSimplifyPatch *patches, int count, int together, KwSimplifyGoal goal) {
    Outcome outcome = {.seconds = -cpu_seconds()};
    for (int i = 0; i < count; i += together)
        if (!kw_simplify(patches + i, together, goal, NULL, NULL, NULL))
            return (Outcome){.bound = INFINITY};
    outcome.seconds += cpu_seconds();
    for (int i = 0; i < count; i++) {
        outcome.points += kw_spline_point_count(patches[i].result);
        outcome.bound = fmax(outcome.bound, patches[i].deviation.bound);
    }
    kw_simplify_clear(patches, count);
    return outcome;
}

static void print_peer(const Case *item, const KwSimplifyPatch *patches, int count,
                       double tolerance, int ours) {
    int before = 0;
    int points = 0;
    const double start = cpu_seconds();
    for (int i = 0; i < count; i++) {
        before += kw_spline_point_count(patches[i].original);
        points += sisl_points(patches[i].original, tolerance);
    }
    g_print(" %7d", before);
    if (points < 0) {
        g_print("  built without SISL\n");
        return;
    }
    const double usual = 2 * points < before ? 2.0 / 3 : 1;
    const int target = (int)(points * (item->target > 0 ? item->target : usual));
    g_print(" %6d %7.3f %7d  %s\n", points, cpu_seconds() - start, target,
            ours <= target ? "met" : "MISSED");
}

static bool run_case(const Case *item, const char *folder) {
    g_autofree char *path = g_build_filename(folder, item->path, NULL);
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(GError) error = NULL;
    g_autoptr(KwModel) model = kw_model_load(path, NULL, &error);
    if (!model) {
        g_print("%-22.22s skipped: %s\n", name, error->message);
        return true;
    }
    g_autoptr(GArray) surfaces = surfaces_of(model);
    KwSimplifyPatch *patches = (KwSimplifyPatch *)surfaces->data;
    const int count = (int)surfaces->len;
    KwSimplifyGoal goal = item->goal;
    goal.tolerance *= item->target > 0 ? 1 : size_of(patches, count);

    const Outcome shut = simplify(patches, count, count, goal);
    const Outcome apart = count > 1 ? simplify(patches, count, 1, goal) : shut;
    g_print("%-22.22s %-7s %9.3g %9.3g %6d %7.3f %6d", name, goal.tspline ? "tspline" : "tensor",
            goal.tolerance, shut.bound, shut.points, shut.seconds, apart.points);
    print_peer(item, patches, count, goal.tolerance, shut.points);
    return fmax(shut.bound, apart.bound) <= goal.tolerance;
}

// The seconds are those of the clock.
static Outcome simplify_model(const KwModel *model, double tolerance, KwMetric metric) {
    g_autoptr(KwOptions) options = kw_options_new();
    kw_options_set_metric(options, metric);
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwModel) light = kw_model_simplify(model, tolerance, options, NULL, NULL, NULL);
    Outcome outcome = {.bound = light ? 0 : INFINITY,
                       .seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC};
    for (int i = 0; light && i < kw_model_count(light); i++) {
        const KwObject *object = kw_model_object(light, i);
        outcome.points += kw_spline_point_count(object->result);
        outcome.bound = fmax(outcome.bound, object->deviation.bound);
    }
    return outcome;
}

static bool run_shape(const char *folder, const char *file, int totals[2]) {
    g_autofree char *path = g_build_filename(folder, file, NULL);
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(KwModel) model = kw_model_load(path, NULL, NULL);
    if (!model) {
        g_print("%-22.22s skipped\n", name);
        return true;
    }
    g_autoptr(GArray) surfaces = surfaces_of(model);
    const double tolerance = 1e-4 * size_of((KwSimplifyPatch *)surfaces->data, (int)surfaces->len);
    const Outcome equal = simplify_model(model, tolerance, KW_METRIC_PARAMETER);
    const Outcome shape = simplify_model(model, tolerance, KW_METRIC_SHAPE);
    g_print("%-22.22s %9.3g %9.3g %9d %6d %7.1f\n", name, tolerance, shape.bound, equal.points,
            shape.points, shape.seconds);
    totals[0] += equal.points;
    totals[1] += shape.points;
    return shape.bound <= tolerance;
}

int main(int argc, char **argv) {
    g_print("Times are CPU seconds. \"apart\" simplifies each patch alone, as SISL does.\n"
            "%-22s %-7s %9s %9s %6s %7s %6s %7s %6s %7s %7s\n",
            "input", "kind", "tolerance", "bound", "points", "seconds", "apart", "before", "SISL",
            "seconds", "target");
    bool sound = true;
    for (size_t i = 0; argc > 1 && i < G_N_ELEMENTS(CASES); i++)
        if (argc < 3 || strstr(CASES[i].path, argv[2]))
            sound &= run_case(&CASES[i], argv[1]);
    g_print("\nBy shape, in seconds of the clock.\n%-22s %9s %9s %9s %6s %7s\n", "input",
            "tolerance", "bound", "parameter", "shape", "seconds");
    int totals[2] = {0};
    for (size_t i = 0; argc > 1 && i < G_N_ELEMENTS(SHAPES); i++)
        if (argc < 3 || strstr(SHAPES[i], argv[2]))
            sound &= run_shape(argv[1], SHAPES[i], totals);
    g_print("In all: %d and %d points.\n", totals[0], totals[1]);
    return !sound;
}
