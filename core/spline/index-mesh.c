#include "core/spline/index-mesh.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/spline/tspline.h"

static bool check_open(const KwKnots *knots, int d, GError **error) {
    const int p = knots->degree;
    const double *t = knots->values;
    if (knots->periodic || t[0] != t[p] || t[p] == t[p + 1] ||
        t[knots->count] != t[knots->count + p] || t[knots->count] == t[knots->count - 1])
        return kw_fail(error, KW_ERROR_INVALID,
                       "direction %s: the knots of a T-spline must be open, with each end repeated "
                       "exactly %d times",
                       kw_direction_name(d), p + 1);
    return true;
}

static bool add_line(KwTMesh *mesh, const KwIndexLine *line, GError **error) {
    const int d = line->direction;
    const KwRun run = {line->from, line->to};
    const KwRun across = kw_tmesh_interior(mesh, 1 - d);
    const int last = kw_tmesh_last(mesh, 1 - d);
    const char *fault = NULL;
    if (line->index < 0 || run.from < 0 || line->index > kw_tmesh_last(mesh, d) || run.to > last)
        fault = _("leaves the index space");
    else if (run.from >= run.to)
        fault = _("does not run from a lower index to a higher one");
    else if (run.to < across.from || run.from > across.to)
        fault = _("lies within the boundary");
    else if ((run.from > 0 && run.from < across.from) || (run.to < last && run.to > across.to))
        fault = _("reaches the boundary, but does not run through all its lines");
    if (fault)
        return kw_fail(error, KW_ERROR_INVALID, "the %s line [%d, %d, %d] %s", kw_direction_name(d),
                       line->index, run.from, run.to, fault);
    kw_tmesh_draw(mesh, d, line->index, run);
    return true;
}

KwSpace *kw_space_new_tmesh(KwKnots *const knots[2], const KwIndexLine *lines, int line_count,
                            const KwAnchor *anchors, int anchor_count, GError **error) {
    g_return_val_if_fail(knots && knots[0] && knots[1], NULL);
    g_return_val_if_fail(line_count >= 0 && (lines || line_count == 0) && anchor_count >= 0, NULL);
    if (!check_open(knots[0], 0, error) || !check_open(knots[1], 1, error))
        return NULL;
    g_autoptr(KwTMesh) mesh = kw_tmesh_new(knots, false);
    for (int i = 0; i < line_count; i++) {
        g_return_val_if_fail(lines[i].direction == 0 || lines[i].direction == 1, NULL);
        if (!add_line(mesh, &lines[i], error))
            return NULL;
    }
    g_autoptr(GArray) order = anchors ? g_array_new(false, false, sizeof(KwEntity)) : NULL;
    for (int i = 0; anchors && i < anchor_count; i++) {
        const KwAnchor *at = &anchors[i];
        const KwEntity entity = {{{at->from[0], at->to[0]}, {at->from[1], at->to[1]}}};
        g_array_append_vals(order, &entity, 1);
    }
    return kw_space_new_tspline(g_steal_pointer(&mesh), order, error);
}

GArray *kw_space_tmesh_lines(const KwSpace *space) {
    g_return_val_if_fail(space, NULL);
    if (!space->tspline)
        return NULL;
    GArray *lines = g_array_new(false, false, sizeof(KwIndexLine));
    for (int d = 0; d < 2; d++) {
        const KwRun interior = kw_tmesh_interior(space->tspline->tmesh, d);
        for (int i = interior.from; i <= interior.to; i++) {
            const GArray *runs = kw_tmesh_runs(space->tspline->tmesh, d, i);
            for (int k = 0; k < kw_runs_count(runs); k++) {
                const KwRun run = kw_runs_at(runs, k);
                g_array_append_vals(lines, &(KwIndexLine){d, i, run.from, run.to}, 1);
            }
        }
    }
    return lines;
}

GArray *kw_space_tmesh_anchors(const KwSpace *space) {
    g_return_val_if_fail(space, NULL);
    if (!space->tspline)
        return NULL;
    GArray *anchors = g_array_new(false, false, sizeof(KwAnchor));
    for (int i = 0; i < space->tspline->count; i++) {
        const KwRun *range = space->tspline->functions[i].anchor.range;
        const KwAnchor anchor = {{range[0].from, range[1].from}, {range[0].to, range[1].to}};
        g_array_append_vals(anchors, &anchor, 1);
    }
    return anchors;
}
