// What ten times the control points cost in time and memory: for steps, the error and files.
#include "core/base/memory.h"
#include "core/base/parallel.h"
#include "core/formats/formats.h"
#include "core/spline/tspline.h"
#include "tests/bench/timing.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <malloc.h>

typedef struct {
    const char *name;
    int directions;
    int spans[2];
    bool rational, mesh;
} Kind;

// Round numbers of spans would give short decimals, and so shorter files.
static const Kind CURVE = {"curve", 1, {99991, 999983}, false, false};
static const Kind SURFACE = {"surface", 2, {321, 1021}, false, false};
static const Kind NURBS = {"NURBS", 2, {321, 1021}, true, false};
static const Kind VOLUME = {"volume", 3, {44, 98}, false, false};
static const Kind TSPLINE = {"T-spline", 2, {101, 323}, false, true};

typedef struct {
    double points, seconds, bytes;
} Cost;

static KwSpline *shape_of(const Kind *kind, int size) {
    g_autoptr(KwSpline) tensor = smooth_shape(kind->directions, kind->spans[size], kind->rational);
    return kind->mesh ? stepped(tensor, "subdivide all in 0.2 to 0.3 by 0.2 to 0.3", KW_METHOD_AUTO)
                      : g_steal_pointer(&tensor);
}

// Every round starts without spare memory, as in a new process. Otherwise only the smaller size
// would find some. The time is that of one thread, and the memory that of all.
static Cost cost_of(const KwSpline *spline, Task *task, gconstpointer data,
                    GDestroyNotify destroy) {
    const int threads = kw_thread_count();
    const double bytes = peak_bytes(task, data, destroy);
    kw_set_thread_count(1);
    const double seconds = least_fresh_seconds(task, data, destroy);
    kw_set_thread_count(threads);
    return (Cost){kw_spline_point_count(spline), seconds, bytes};
}

// The factors are scaled to exactly ten times the points.
static void print_costs(const Kind *kind, const char *work, const Cost costs[2]) {
    const double tenfold = 10 * costs[0].points / costs[1].points;
    g_print("%-9s %-34s %8.0f %8.1f %8.1f %7.1f %7.1f %8.1f", kind->name, work, costs[1].points,
            1e3 * costs[1].seconds, costs[1].bytes / 1e6,
            tenfold * costs[1].seconds / costs[0].seconds,
            tenfold * costs[1].bytes / costs[0].bytes, 1e3 * costs[0].seconds);
}

static gpointer copy(gconstpointer spline) {
    const KwSpace *space = ((const KwSpline *)spline)->space;
    g_autoptr(KwSpace) own = NULL;
    if (space->tspline)
        own = kw_space_new_tspline(kw_tmesh_copy(space->tspline->tmesh), NULL, NULL);
    return kw_spline_gather(spline, own ? own : space, NULL);
}

static double bytes_of(const KwSpline *spline) {
    double bytes = peak_bytes(copy, spline, (GDestroyNotify)kw_spline_unref);
    for (int d = 0; d < spline->space->directions; d++)
        bytes += (double)(sizeof(double) + sizeof(int)) * spline->space->knots[d]->count;
    return bytes;
}

static void scale_step(const Kind *kind, const char *step, bool lossy) {
    Cost costs[2];
    Cost errors[2];
    double peak = 0;
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwSpline) source = shape_of(kind, i);
        costs[i] = cost_of(source, take_step, &(Stepping){source, step, KW_METHOD_AUTO},
                           (GDestroyNotify)kw_spline_unref);
        g_autoptr(KwSpline) result = stepped(source, step, KW_METHOD_AUTO);
        const double input = bytes_of(source);
        peak = (input + costs[i].bytes) / (input + bytes_of(result));
        if (lossy)
            errors[i] = cost_of(source, measure_pair, (const KwSpline *[]){source, result}, g_free);
    }
    print_costs(kind, step, costs);
    g_print(" %6.1f\n", peak);
    if (lossy) {
        print_costs(kind, "  its error", errors);
        g_print("\n");
    }
}

typedef struct {
    KwModel *model;
    const char *path;
} File;

static gpointer save(gconstpointer data) {
    const File *file = data;
    g_assert_true(kw_model_save(file->model, file->path, NULL, NULL));
    return NULL;
}

static gpointer load(gconstpointer path) {
    KwModel *model = kw_model_load(path, NULL, NULL);
    g_assert_nonnull(model);
    return model;
}

static void scale_file(const Kind *kind, const char *folder, const char *name) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    Cost costs[2][2];
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwSpline) spline = shape_of(kind, i);
        g_autoptr(KwModel) model = kw_model_new(NULL);
        kw_model_add(model, "shape", spline);
        costs[0][i] = cost_of(spline, save, &(File){model, path}, g_free);
        costs[1][i] = cost_of(spline, load, path, (GDestroyNotify)kw_model_unref);
    }
    g_assert_cmpint(g_remove(path), ==, 0);
    for (int i = 0; i < 2; i++) {
        g_autofree char *work = g_strconcat(i == 0 ? "write " : "read ", name, NULL);
        print_costs(kind, work, costs[i]);
        g_print("\n");
    }
}

static void scale_files(void) {
    g_autofree char *folder = g_dir_make_tmp("knotwork-XXXXXX", NULL);
    scale_file(&TSPLINE, folder, "a.kw");
    static const char *const names[] = {"a.kw", "a.g2", "a.xml", "a.json", "a.obj"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        scale_file(&SURFACE, folder, names[i]);
    scale_file(&CURVE, folder, "a.dxf");
    g_assert_cmpint(g_rmdir(folder), ==, 0);
}

// An argument picks one kind of spline, or "files".
int main(int argc, char **argv) {
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    kw_keep_freed_memory();
    mallopt(M_ARENA_MAX, 1); // the memory of other arenas cannot all be given back
    g_print("spline    work                                 points       ms       MB  × time "
            "× memory a tenth   peak\n");
    static const Kind *const kinds[] = {&CURVE, &SURFACE, &NURBS, &VOLUME, &TSPLINE};
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (argc > 1 && !g_str_equal(argv[1], kinds[i]->name))
            continue;
        scale_step(kinds[i], "subdivide all", false);
        scale_step(kinds[i], "merge all", true);
    }
    if (argc == 1 || g_str_equal(argv[1], "files"))
        scale_files();
    return 0;
}
