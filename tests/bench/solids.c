// knotwork-cli simplify on real solids, from STEP to STEP at 1e-4 of their size, beside Open
// CASCADE's ShapeCustom::BSplineRestriction, by each metric. Open CASCADE reads every file back and
// judges it.
#include "core/base/number.h"
#include "tests/body/judge.h"

#include <glib/gstdio.h>
#include <locale.h>

static const double OF_SIZE = 1e-4;
static const double OPEN = 1.25; // degrees

typedef struct {
    const char *metric;
    double bytes[3], points[3]; // of the input, ours and the peer's
    double seconds[2], slowest;
    int unlike, larger, opened, wide; // files, but for the edges that have opened
} Totals;

static double bytes_of(const char *path) {
    GStatBuf file;
    return g_stat(path, &file) == 0 ? (double)file.st_size : 0;
}

static double seconds_since(gint64 start) {
    return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

static double simplify(const char *cli, const char *input, const char *output, double tolerance,
                       const char *metric) {
    g_autofree char *length = g_strconcat(kw_number(tolerance).text, "mm", NULL);
    const char *arguments[] = {cli,           "simplify", input,      "-o",   output,
                               "--tolerance", length,     "--metric", metric, NULL};
    const gint64 start = g_get_monotonic_time();
    g_spawn_sync(NULL, (char **)arguments, NULL,
                 G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL, NULL, NULL,
                 NULL, NULL);
    return seconds_since(start);
}

// What differs, in words. With `recognising`, more may be analytic.
static char *differences(const Judgement *a, const Judgement *b, bool recognising) {
    const struct {
        const char *name;
        int before, after;
    } counts[] = {
        {"solids", a->solids, b->solids},
        {"valid solids", a->valid_solids, MIN(b->valid_solids, a->valid_solids)},
        {"faces", a->faces, b->faces},
        {"analytic faces", a->analytic_faces,
         recognising ? MIN(a->analytic_faces, b->analytic_faces) : b->analytic_faces},
        {"edges", a->edges, b->edges},
        {"analytic edges", a->analytic_edges,
         recognising ? MIN(a->analytic_edges, b->analytic_edges) : b->analytic_edges},
        {"free edges", a->free_edges, b->free_edges},
    };
    GString *text = g_string_new(g_str_equal(a->labels, b->labels) ? "" : " names or colours;");
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        if (counts[i].before != counts[i].after)
            g_string_append_printf(text, " %s %d → %d;", counts[i].name, counts[i].before,
                                   counts[i].after);
    return g_string_free(text, false);
}

static void run(const char *cli, const char *input, const char *folder, Totals *totals) {
    g_autofree char *ours = g_build_filename(folder, "ours.step", NULL);
    g_autofree char *peers = g_build_filename(folder, "peer.step", NULL);
    g_auto(Judgement) before = judge(input);
    const double tolerance = OF_SIZE * before.size;
    const double seconds = simplify(cli, input, ours, tolerance, totals->metric);
    const gint64 start = g_get_monotonic_time();
    judge_restrict(input, peers, tolerance);
    const double peer_seconds = seconds_since(start);
    g_auto(Judgement) after = judge(ours);
    g_auto(Judgement) peer = judge(peers);

    double angle = 0;
    const int opened = judge_opened(&before, &after, OPEN, &angle);
    const double gap = after.gap / MAX(before.gap, tolerance / 4);
    g_autofree char *unlike = differences(&before, &after, g_str_equal(totals->metric, "shape"));
    g_autofree char *name = g_path_get_basename(input);
    g_print("%-30s %5.0f %5.0f %5.0f  %6d %6d %6d  %5.2f %5.2f° %3d  %5.2f %5.2f %s\n", name,
            bytes_of(input) / 1e3, bytes_of(ours) / 1e3, bytes_of(peers) / 1e3, before.points,
            after.points, peer.points, gap, angle, opened, seconds, peer_seconds,
            *unlike ? unlike : " the same");
    const char *paths[] = {input, ours, peers};
    const int points[] = {before.points, after.points, peer.points};
    for (int k = 0; k < 3; k++) {
        totals->bytes[k] += bytes_of(paths[k]);
        totals->points[k] += points[k];
    }
    totals->seconds[0] += seconds;
    totals->slowest = MAX(totals->slowest, seconds);
    totals->seconds[1] += peer_seconds;
    totals->unlike += *unlike != '\0';
    totals->larger += bytes_of(ours) > bytes_of(input);
    totals->opened += opened;
    totals->wide += gap > 1.001;
    g_unlink(ours);
    g_unlink(peers);
}

static void run_all(const char *cli, const GPtrArray *paths, const char *metric) {
    g_autofree char *folder = g_dir_make_tmp("knotwork-XXXXXX", NULL);
    Totals totals = {.metric = metric};
    g_print("\n--metric %s\n", metric);
    g_print("%-30s %17s  %20s  %5s %10s  %11s  solids, faces, edges, names, colours\n",
            "input, ours, the peer's", "kB", "points", "gap", "opened", "seconds");
    for (guint i = 0; i < paths->len; i++)
        run(cli, paths->pdata[i], folder, &totals);
    g_rmdir(folder);
    g_print(
        "Files that differ: %d. Larger than their input: %d. With a gap beyond that allowed: %d.\n"
        "Smooth edges that opened by more than %g°: %d.\n"
        "Of the input's bytes: %.3f (the peer: %.3f). Of its points: %.3f (the peer: %.3f).\n"
        "Of the peer's time: %.2f. The slowest: %.1f s.\n",
        totals.unlike, totals.larger, totals.wide, OPEN, totals.opened,
        totals.bytes[1] / totals.bytes[0], totals.bytes[2] / totals.bytes[0],
        totals.points[1] / totals.points[0], totals.points[2] / totals.points[0],
        totals.seconds[0] / totals.seconds[1], totals.slowest);
}

static int by_name(gconstpointer a, gconstpointer b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

// The arguments are knotwork-cli and a folder of STEP files.
int main(int argc, char **argv) {
    (void)setlocale(LC_CTYPE, "C.UTF-8");
    g_autoptr(GDir) solids = argc == 3 ? g_dir_open(argv[2], 0, NULL) : NULL;
    if (!solids) {
        g_print("The folder of solids is absent.\n");
        return 77;
    }
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(solids));)
        g_ptr_array_add(paths, g_build_filename(argv[2], name, NULL));
    g_ptr_array_sort(paths, by_name);

    run_all(argv[1], paths, "parameter");
    run_all(argv[1], paths, "shape");
    return 0;
}
