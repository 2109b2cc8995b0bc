#include "core/tmesh/segments.h"

#include "core/base/arrays.h"
#include "core/tmesh/junctions.h"
#include "core/tmesh/stretch.h"

#include <math.h>

// Where the multiplicity of a knot changes along its line.
typedef struct {
    double value, at;
    int change;
} Event;

static void add_events(const KwTMesh *mesh, int d, int sign, GArray *events) {
    const KwRun interior = kw_tmesh_interior(mesh, d);
    for (int i = interior.from; i <= interior.to; i++) {
        const GArray *runs = kw_tmesh_runs(mesh, d, i);
        const double value = kw_tmesh_value(mesh, d, i);
        for (int k = 0; k < kw_runs_count(runs); k++) {
            const Event ends[] = {
                {value, kw_tmesh_value(mesh, 1 - d, kw_runs_at(runs, k).from), sign},
                {value, kw_tmesh_value(mesh, 1 - d, kw_runs_at(runs, k).to), -sign}};
            g_array_append_vals(events, ends, 2);
        }
    }
}

static int compare_events(gconstpointer a, gconstpointer b) {
    const Event *x = a;
    const Event *y = b;
    return x->value != y->value ? kw_compare(x->value, y->value) : kw_compare(x->at, y->at);
}

static void append_joined(GArray *segments, KwSegment segment) {
    KwSegment *last =
        segments->len > 0 ? &g_array_index(segments, KwSegment, segments->len - 1) : NULL;
    if (last && last->d == segment.d && last->value == segment.value && last->to == segment.from &&
        last->count == segment.count)
        last->to = segment.to;
    else
        g_array_append_val(segments, segment);
}

GArray *kw_tmesh_changes(const KwTMesh *before, const KwTMesh *after) {
    GArray *segments = g_array_new(false, false, sizeof(KwSegment));
    for (int d = 0; d < 2; d++) {
        g_autoptr(GArray) events = g_array_new(false, false, sizeof(Event));
        if (before)
            add_events(before, d, -1, events);
        add_events(after, d, 1, events);
        g_array_sort(events, compare_events);
        int count = 0;
        for (guint i = 0; i + 1 < events->len; i++) {
            const Event *event = &g_array_index(events, Event, i);
            count += event->change;
            if (count != 0 && event[1].at > event->at)
                append_joined(segments,
                              (KwSegment){d, event->value, event->at, event[1].at, count});
        }
    }
    return segments;
}

GArray *kw_tmesh_segments(const KwTMesh *mesh) {
    return kw_tmesh_changes(NULL, mesh);
}

GArray *kw_tmesh_face_extensions(const KwTMesh *mesh) {
    g_autoptr(GArray) junctions = kw_tmesh_junctions(mesh, NULL);
    GArray *segments = g_array_new(false, false, sizeof(KwSegment));
    for (guint i = 0; i < junctions->len; i++) {
        const KwJunction *junction = &g_array_index(junctions, KwJunction, i);
        const double end = kw_tmesh_value(mesh, 1 - junction->d, junction->end);
        const double face = kw_tmesh_value(mesh, 1 - junction->d, junction->face);
        KwSegment segment = {junction->d, kw_tmesh_value(mesh, junction->d, junction->line),
                             fmin(end, face), fmax(end, face), 1};
        if (end != face)
            g_array_append_val(segments, segment);
    }
    return segments;
}

// The two neighbouring index lines with `t` between them, or on the first.
static KwRun gap_at(const KwTMesh *mesh, int d, double t) {
    const KwRun interior = kw_tmesh_interior(mesh, d);
    const int below = CLAMP(kw_tmesh_range(mesh, d, t, t, 0).from, interior.from - 1, interior.to);
    return (KwRun){below, below + 1};
}

// The nearest lines at or beyond both ends of `gap` that cover `across`.
static KwRun widen(const KwTMesh *mesh, int d, KwRun gap, KwRun across) {
    return (KwRun){kw_tmesh_march(mesh, d, gap.from + 1, -1, 1, across),
                   kw_tmesh_march(mesh, d, gap.to - 1, 1, 1, across)};
}

KwArea kw_tmesh_cell_at(const KwTMesh *mesh, const double *at) {
    const KwRun gaps[] = {gap_at(mesh, 0, at[0]), gap_at(mesh, 1, at[1])};
    return kw_tmesh_area(
        mesh, &(KwEntity){{widen(mesh, 0, gaps[0], gaps[1]), widen(mesh, 1, gaps[1], gaps[0])}});
}

KwSegment kw_tmesh_edge_at(const KwTMesh *mesh, int d, double value, double along, bool whole) {
    const KwRun group = kw_tmesh_group(mesh, d, value);
    const KwRun gap = gap_at(mesh, 1 - d, along);
    KwSegment edge = {d, value, along, along, 0};
    for (int i = group.from; i <= group.to; i++) {
        if (!kw_tmesh_covers(mesh, d, i, gap))
            continue;
        const GArray *runs = kw_tmesh_runs(mesh, d, i);
        const KwRun run = whole ? kw_runs_at(runs, kw_runs_search(runs, gap.to))
                                : widen(mesh, 1 - d, gap, (KwRun){i, i});
        edge.from = fmin(edge.from, kw_tmesh_value(mesh, 1 - d, run.from));
        edge.to = fmax(edge.to, kw_tmesh_value(mesh, 1 - d, run.to));
        edge.count++;
    }
    return edge;
}
