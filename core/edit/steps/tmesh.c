// What each step does to a T-mesh: the spaces of the paper's algorithms for T-splines.
#include "core/edit/steps/tmesh.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/edit/steps/knots.h"
#include "core/project/tspline/transfer.h"
#include "core/tmesh/move.h"
#include "core/tmesh/repair.h"
#include "core/tmesh/rework.h"

#include <math.h>

// Rounds of adding knots that a refinement still lacks. Each adds some, so there is an end.
enum {
    MOST_ROUNDS = 64
};

typedef struct {
    const KwStep *step;
    const KwSpace *space;
    KwTMesh *mesh;
    KwLineEdit edit;
    bool chosen[2]; // the directions
    GCancellable *cancellable;
} Edit;

static bool refuse_at(const Edit *edit, const KwStretch *stretch, const char *cause,
                      GError **error) {
    const KwTMesh *mesh = edit->mesh;
    const int along = 1 - stretch->d;
    return kw_fail(error, KW_ERROR_REFUSED, "%s = %s, from %s = %s to %s, %s",
                   kw_direction_name(stretch->d), kw_number(stretch->value).text,
                   kw_direction_name(along),
                   kw_number(kw_tmesh_value(mesh, along, stretch->range.from)).text,
                   kw_number(kw_tmesh_value(mesh, along, stretch->range.to)).text, cause);
}

// The whole of direction d, unless the step is local. Then `ends` between two lines are taken
// outwards, to the next.
static bool find_range(const Edit *edit, int d, const double ends[2], KwRun *range,
                       GError **error) {
    *range = (KwRun){0, kw_tmesh_last(edit->mesh, d)};
    if (!edit->step->local)
        return true;
    const double start = kw_knots_start(edit->space->knots[d]);
    const double end = kw_knots_end(edit->space->knots[d]);
    const double slack = KW_NEAR_KNOT * (end - start);
    const double from = fmin(ends[0], ends[1]);
    const double to = fmax(ends[0], ends[1]);
    if (from < start - slack || to > end + slack)
        return kw_fail(error, KW_ERROR_REFUSED, "%s to %s leaves the domain of %s, %s to %s",
                       kw_number(from).text, kw_number(to).text, kw_direction_name(d),
                       kw_number(start).text, kw_number(end).text);
    *range = kw_tmesh_range(edit->mesh, d, from, to, slack);
    if (range->from >= range->to ||
        kw_tmesh_value(edit->mesh, d, range->from) == kw_tmesh_value(edit->mesh, d, range->to) ||
        from == to)
        return kw_fail(error, KW_ERROR_REFUSED, "%s to %s in %s has no length",
                       kw_number(from).text, kw_number(to).text, kw_direction_name(d));
    return true;
}

static bool find_stretch(const Edit *edit, KwStretch *stretch, GError **error) {
    const KwStep *step = edit->step;
    stretch->d = step->direction;
    return kw_step_find_knot(step, edit->space->knots[stretch->d], &stretch->value, error) &&
           find_range(edit, 1 - stretch->d, step->stretch, &stretch->range, error);
}

static bool find_present(const Edit *edit, KwStretch *stretch, GError **error) {
    return find_stretch(edit, stretch, error) &&
           (kw_tmesh_multiplicities(edit->mesh, stretch).to > 0 ||
            refuse_at(edit, stretch, _("has no edge"), error));
}

static bool find_region(const Edit *edit, KwArea *region, GError **error) {
    for (int d = 0; d < 2; d++) {
        KwRun range;
        if (!find_range(edit, d, edit->step->region[d], &range, error))
            return false;
        region->from[d] = kw_tmesh_value(edit->mesh, d, range.from);
        region->to[d] = kw_tmesh_value(edit->mesh, d, range.to);
    }
    return true;
}

// Where the line is missing on part of the stretch, it is completed; else it is repeated.
static bool insert(Edit *edit, GError **error) {
    KwStretch stretch;
    if (!find_stretch(edit, &stretch, error))
        return false;
    const int least = kw_tmesh_multiplicities(edit->mesh, &stretch).from;
    if (least > edit->mesh->degree[stretch.d])
        return refuse_at(edit, &stretch, _("already has the largest multiplicity for its degree"),
                         error);
    kw_tmesh_fill(edit->mesh, &stretch, least + 1);
    return true;
}

static bool remove_edges(Edit *edit, GError **error) {
    KwStretch stretch;
    edit->edit.grow = false;
    return find_present(edit, &stretch, error) && kw_tmesh_clear(edit->mesh, &stretch);
}

// Section 4.7, Algorithm 4.15, “Subdivision for a T-spline”.
static bool subdivide(Edit *edit, GError **error) {
    KwArea region;
    if (!find_region(edit, &region, error))
        return false;
    kw_tmesh_subdivide(edit->mesh, edit->chosen, &region);
    return true;
}

// Section 4.7, Algorithm 4.16, “Merging for a T-spline”.
static bool merge(Edit *edit, GError **error) {
    KwArea region;
    if (!find_region(edit, &region, error))
        return false;
    edit->edit.grow = false;
    for (int d = 0; d < 2; d++)
        if (edit->chosen[d])
            kw_tmesh_merge(edit->mesh, d, &region);
    return true;
}

// The step is tried on the knots alone for its refusals, and for the knots of a rebuild.
static KwKnots *knots_after(const Edit *edit, int d, GError **error) {
    g_autoptr(KwBreaks) breaks = kw_breaks_of(edit->space->knots[d]);
    return kw_step_edit(edit->step, d, breaks, error) ? kw_breaks_to_knots(breaks) : NULL;
}

// Section 4.3, Algorithms 4.6, “Degree elevation”, and 4.7, “Degree reduction”.
static bool change_degree(Edit *edit, GError **error) {
    double points = edit->space->tspline->count;
    for (int d = 0; d < 2; d++) {
        if (!edit->chosen[d])
            continue;
        g_autoptr(KwKnots) knots = knots_after(edit, d, error);
        if (!knots)
            return false;
        points *= (double)knots->count / edit->space->knots[d]->count;
        if (!kw_tmesh_check_size(points, error))
            return false;
        if (edit->step->kind == KW_STEP_REBUILD) {
            g_autoptr(KwTMesh) old = edit->mesh;
            edit->mesh = kw_tmesh_rebuilt(old, d, knots);
            kw_tmesh_compact(edit->mesh);
        }
        while (edit->mesh->degree[d] != knots->degree)
            (edit->mesh->degree[d] < knots->degree ? kw_tmesh_elevate : kw_tmesh_reduce)(edit->mesh,
                                                                                         d);
    }
    return true;
}

static bool change_all_smoothness(Edit *edit, GError **error) {
    const KwStep *step = edit->step;
    for (int d = 0; d < 2; d++) {
        if (!edit->chosen[d])
            continue;
        KwRun range;
        if (!find_range(edit, 1 - d, step->stretch, &range, error))
            return false;
        (step->kind == KW_STEP_ROUGHEN ? kw_tmesh_roughen_all : kw_tmesh_smooth_all)(edit->mesh, d,
                                                                                     range);
    }
    return true;
}

// Section 4.5, Algorithms 4.11, “Roughening”, and 4.12, “Smoothing”.
static bool change_smoothness(Edit *edit, GError **error) {
    KwStretch stretch;
    if (edit->step->all_knots)
        return change_all_smoothness(edit, error);
    if (!find_present(edit, &stretch, error))
        return false;
    if (edit->step->kind == KW_STEP_ROUGHEN)
        return kw_tmesh_raise(edit->mesh, &stretch, edit->mesh->degree[stretch.d]) ||
               refuse_at(edit, &stretch, _("already allows a corner (C0), and cannot be rougher"),
                         error);
    edit->edit.grow = false;
    return kw_tmesh_lower(edit->mesh, &stretch, 1) ||
           refuse_at(edit, &stretch, _("is already a simple knot; only removing it is smoother"),
                     error);
}

// Section 4.8, Algorithm 4.17, “Reparameterization”.
static bool move(Edit *edit, GError **error) {
    KwStretch stretch;
    if (!find_present(edit, &stretch, error))
        return false;
    double limits[2];
    kw_tmesh_find_room(edit->mesh, &stretch, limits);
    const double tolerance = kw_tmesh_tolerance(edit->mesh, stretch.d);
    const double t = edit->step->destination;
    if (t < limits[0] - tolerance || t > limits[1] + tolerance)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "an edge cannot pass its neighbours: this one can move from %s to %s",
                       kw_number(limits[0]).text, kw_number(limits[1]).text);
    return kw_tmesh_move(&edit->edit, &stretch, t) ||
           refuse_at(
               edit, &stretch,
               _("cannot move there: its T-junctions would cross the extensions of others, and "
                 "none of these can give way"),
               error);
}

static bool is_refinement(const KwStep *step) {
    return step->kind == KW_STEP_INSERT || step->kind == KW_STEP_SUBDIVIDE ||
           step->kind == KW_STEP_ELEVATE || step->kind == KW_STEP_ROUGHEN;
}

static KwSpace *finish(Edit *edit, GError **error) {
    edit->edit.mesh = edit->mesh;
    kw_tmesh_repair(&edit->edit);
    if (g_cancellable_set_error_if_cancelled(edit->cancellable, error))
        return NULL;
    KwTMesh *mesh = kw_tmesh_copy(edit->mesh);
    kw_tmesh_compact(mesh);
    return kw_space_new_tspline(mesh, NULL, error);
}

// The test in index space is a good guide, but what counts is that every old function is held.
// Where one is not, the knot that it needs is drawn across the function that lacks it.
static KwSpace *finish_exactly(Edit *edit, GError **error) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
        g_autoptr(KwSpace) space = finish(edit, error);
        if (!space || g_cancellable_set_error_if_cancelled(edit->cancellable, error))
            return NULL;
        g_autoptr(KwTMeshTransfer) transfer =
            kw_tmesh_transfer_new(edit->space, space, NULL, edit->cancellable, error);
        if (!transfer)
            return NULL;
        if (!transfer->lossy)
            return g_steal_pointer(&space);
        for (guint i = 0; i < transfer->lacks->len; i++) {
            const KwLack *lack = &g_array_index(transfer->lacks, KwLack, i);
            const KwFactor *along = space->tspline->functions[lack->function].factors[1 - lack->d];
            const KwStretch stretch = {
                lack->d, lack->knot,
                kw_tmesh_range(edit->mesh, 1 - lack->d, along->t[0], kw_factor_end(along), 0)};
            kw_tmesh_fill(edit->mesh, &stretch, lack->multiplicity);
        }
    }
    return kw_fail_null(error, KW_ERROR_REFUSED,
                        "no analysis-suitable T-mesh was found that keeps the shape");
}

KwSpace *kw_step_apply_to_mesh(const KwStep *step, const KwSpace *space, GCancellable *cancellable,
                               GError **error) {
    static bool (*const EDITS[])(Edit *, GError **) = {
        [KW_STEP_INSERT] = insert,
        [KW_STEP_REMOVE] = remove_edges,
        [KW_STEP_SUBDIVIDE] = subdivide,
        [KW_STEP_MERGE] = merge,
        [KW_STEP_ELEVATE] = change_degree,
        [KW_STEP_REDUCE] = change_degree,
        [KW_STEP_ROUGHEN] = change_smoothness,
        [KW_STEP_SMOOTH] = change_smoothness,
        [KW_STEP_MOVE] = move,
        [KW_STEP_REBUILD] = change_degree,
    };
    g_return_val_if_fail(step->kind < G_N_ELEMENTS(EDITS), NULL);
    Edit edit = {.step = step,
                 .space = space,
                 .mesh = kw_tmesh_copy(space->tspline->tmesh),
                 .chosen = {step->direction != 1, step->direction != 0},
                 .cancellable = cancellable};
    edit.edit = (KwLineEdit){.mesh = edit.mesh, .grow = true, .moved_to = {NAN, NAN}};
    kw_tmesh_compact(edit.mesh);
    if (is_refinement(step))
        kw_tmesh_need_present(edit.mesh);

    KwSpace *after = NULL;
    if (EDITS[step->kind](&edit, error))
        after = (is_refinement(step) ? finish_exactly : finish)(&edit, error);
    kw_tmesh_free(edit.mesh);
    return after;
}

// The middles of elements can differ from a line, or from each other, in their last bits.
static double snapped(const KwTMesh *mesh, int d, double value) {
    const double tolerance = kw_tmesh_tolerance(mesh, d);
    const int line = kw_tmesh_range(mesh, d, value, value, tolerance).from;
    return fabs(kw_tmesh_value(mesh, d, line) - value) <= tolerance ? kw_tmesh_value(mesh, d, line)
                                                                    : value;
}

KwSpace *kw_space_cut_mesh(const KwSpace *space, const GArray *cuts, GCancellable *cancellable,
                           GError **error) {
    g_autoptr(KwTMesh) mesh = kw_tmesh_copy(space->tspline->tmesh);
    Edit edit = {.space = space, .mesh = mesh, .cancellable = cancellable};
    edit.edit = (KwLineEdit){.mesh = mesh, .grow = true, .moved_to = {NAN, NAN}};
    kw_tmesh_compact(mesh);
    kw_tmesh_need_present(mesh);
    for (guint i = 0; i < cuts->len; i++) {
        const KwCut *cut = &g_array_index(cuts, KwCut, i);
        const int d = cut->direction;
        const KwStretch stretch = {
            d, snapped(mesh, d, cut->value),
            kw_tmesh_range(mesh, 1 - d, cut->stretch[0], cut->stretch[1], 0)};
        kw_tmesh_fill(mesh, &stretch, 1);
    }
    return finish_exactly(&edit, error);
}
