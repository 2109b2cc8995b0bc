#include "core/tmesh/junctions.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/basis/knots-private.h"

static void add_junction(const KwTMesh *mesh, KwJunction junction, KwRun window,
                         GArray *junctions) {
    const int across = 1 - junction.d;
    if (junction.end < MAX(window.from, 1) ||
        junction.end > MIN(window.to, kw_tmesh_last(mesh, across) - 1))
        return;
    const int degree = mesh->degree[across];
    const KwRun line = {junction.line, junction.line};
    junction.face =
        kw_tmesh_march(mesh, across, junction.end, junction.way, (degree + 1) / 2, line);
    junction.edge = kw_tmesh_march(mesh, across, junction.end, -junction.way, degree / 2, line);
    g_array_append_val(junctions, junction);
}

GArray *kw_tmesh_junctions(const KwTMesh *mesh, const KwEntity *window) {
    const KwEntity all = {{{0, kw_tmesh_last(mesh, 0)}, {0, kw_tmesh_last(mesh, 1)}}};
    const KwRun *range = (window ? window : &all)->range;
    GArray *junctions = g_array_new(false, false, sizeof(KwJunction));
    for (int d = 0; d < 2; d++) {
        const KwRun along = range[1 - d];
        for (int i = range[d].from; i <= range[d].to; i++) {
            const GArray *runs = kw_tmesh_runs(mesh, d, i);
            for (int k = kw_runs_search(runs, along.from);
                 k < kw_runs_count(runs) && kw_runs_at(runs, k).from <= along.to; k++) {
                const KwRun run = kw_runs_at(runs, k);
                add_junction(mesh, (KwJunction){.d = d, .line = i, .end = run.from, .way = -1},
                             along, junctions);
                add_junction(mesh, (KwJunction){.d = d, .line = i, .end = run.to, .way = 1}, along,
                             junctions);
            }
        }
    }
    return junctions;
}

// The first junction of a v line from `line` on.
static int first_from(const GArray *junctions, int line) {
    int low = 0;
    int high = (int)junctions->len;
    while (low < high) {
        const int middle = (low + high) / 2;
        const KwJunction *junction = &g_array_index(junctions, KwJunction, middle);
        if (junction->d == 0 || junction->line < line)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

GArray *kw_junctions_clashes(const GArray *junctions) {
    GArray *clashes = g_array_new(false, false, sizeof(KwClash));
    const int upright = first_from(junctions, 0);
    for (int i = 0; i < upright; i++) {
        const KwJunction *first = &g_array_index(junctions, KwJunction, i);
        const KwRun rows = kw_junction_extent(first);
        const int end = first_from(junctions, rows.to + 1);
        for (int j = first_from(junctions, rows.from); j < end; j++) {
            const KwRun columns = kw_junction_extent(&g_array_index(junctions, KwJunction, j));
            KwClash clash = {i, j};
            if (columns.from <= first->line && first->line <= columns.to)
                g_array_append_val(clashes, clash);
        }
    }
    return clashes;
}

bool kw_tmesh_supports(const KwTMesh *mesh, int d, int index, int end) {
    return kw_tmesh_covers(mesh, 1 - d, end, (KwRun){index - 1, index + 1});
}

static char *name_place(const KwTMesh *mesh, const KwJunction *junction) {
    const int i = junction->d == 0 ? junction->line : junction->end;
    const int j = junction->d == 0 ? junction->end : junction->line;
    return g_strdup_printf(_("index (%d, %d), u = %s, v = %s"), i, j,
                           kw_number(kw_tmesh_value(mesh, 0, i)).text,
                           kw_number(kw_tmesh_value(mesh, 1, j)).text);
}

bool kw_tmesh_check(const KwTMesh *mesh, GError **error) {
    g_autoptr(GArray) junctions = kw_tmesh_junctions(mesh, NULL);
    for (guint i = 0; i < junctions->len; i++) {
        const KwJunction *junction = &g_array_index(junctions, KwJunction, i);
        if (kw_tmesh_supports(mesh, junction->d, junction->line, junction->end))
            continue;
        g_autofree char *place = name_place(mesh, junction);
        return kw_fail(error, KW_ERROR_INVALID,
                       "the T-mesh is not a partition into rectangles: a %s line ends at %s, where "
                       "no %s line passes",
                       kw_direction_name(junction->d), place, kw_direction_name(1 - junction->d));
    }

    g_autoptr(GArray) clashes = kw_junctions_clashes(junctions);
    if (clashes->len == 0)
        return true;
    const KwClash clash = g_array_index(clashes, KwClash, 0);
    g_autofree char *first = name_place(mesh, &g_array_index(junctions, KwJunction, clash.first));
    g_autofree char *second = name_place(mesh, &g_array_index(junctions, KwJunction, clash.second));
    return kw_fail(error, KW_ERROR_INVALID,
                   "the T-mesh is not analysis-suitable: the extensions of the T-junctions at %s, "
                   "and at %s, meet",
                   first, second);
}

KwTMesh *kw_tmesh_extended(const KwTMesh *mesh) {
    KwTMesh *extended = kw_tmesh_copy(mesh);
    g_autoptr(GArray) junctions = kw_tmesh_junctions(mesh, NULL);
    for (guint i = 0; i < junctions->len; i++) {
        const KwJunction *junction = &g_array_index(junctions, KwJunction, i);
        GArray *runs = g_array_ref((GArray *)kw_tmesh_runs(extended, junction->d, junction->line));
        // How far an extension reaches into the frame matters, so it is not taken through.
        kw_runs_add(
            &runs, (KwRun){MIN(junction->end, junction->face), MAX(junction->end, junction->face)});
        kw_tmesh_set_runs(extended, junction->d, junction->line, runs);
    }
    return extended;
}
