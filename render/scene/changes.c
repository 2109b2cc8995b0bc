#include "render/scene/changes.h"

#include "core/base/language.h"
#include "core/spline/tspline.h"
#include "render/scene/traces.h"

// More changes than this are the whole mesh, and are not marked. Nor are more knots.
enum {
    MOST_CHANGES = 400,
    MOST_KNOTS = 100
};

static char *describe(const KwSpline *before, const KwSpline *after) {
    const int points = kw_spline_point_count(after) - kw_spline_point_count(before);
    g_autofree char *count =
        points == 0
            ? g_strdup(_("no control point more or less"))
            : g_strdup_printf(kw_plural("%s%d control point", "%s%d control points", ABS(points)),
                              points > 0 ? "+" : "−", ABS(points));
    return g_strconcat(count, kw_space_is_tspline(before->space) ? "" : _(" · makes it a T-spline"),
                       NULL);
}

static void add_knots(GArray *knots, const KwObject *before, const KwObject *after) {
    for (int i = kw_steps_shared(before->steps, after->steps);
         i < after->steps.count && knots->len < MOST_KNOTS; i++) {
        const KwStep *step = &after->steps.at[i];
        const KwChangedKnot knot = {after->id, step->direction,
                                    step->kind == KW_STEP_MOVE ? step->destination : step->knot};
        if (!step->local && step->direction >= 0 &&
            !kw_space_is_extracted(kw_spline_space(after->result)))
            g_array_append_val(knots, knot);
    }
}

void kw_scene_find_changes(KwScene *scene, const KwScene *base) {
    scene->knots = g_array_new(false, false, sizeof(KwChangedKnot));
    bool alike = true;
    const KwObject *before = NULL;
    const KwObject *after = NULL;
    for (int i = 0; scene->count == base->count && i < scene->count; i++) {
        if (scene->items[i].object == base->items[i].object)
            continue;
        add_knots(scene->knots, base->items[i].object, scene->items[i].object);
        alike &= !after || (after->target && after->target == scene->items[i].object->target);
        before = base->items[i].object;
        after = scene->items[i].object;
    }
    if (!after || !alike)
        return;
    const KwSpace *from = kw_spline_space(before->result);
    const KwSpace *to = kw_spline_space(after->result);
    if (kw_spaces_share_atlas(from, to) && from != to) {
        scene->changes =
            kw_traces_of_changes(kw_space_umesh(from), kw_space_umesh(to), MOST_CHANGES);
    } else if (kw_space_tmesh_basis(to) && !kw_space_is_extracted(from) &&
               !kw_space_equal(from, to)) {
        g_autoptr(KwTMesh) old = kw_space_tmesh(from, NULL);
        scene->changes = kw_tmesh_changes(old, kw_space_tmesh_basis(to)->tmesh);
    } else {
        return;
    }
    scene->changed = after->id;
    scene->note = describe(before->result, after->result);
}

static void append(GArray *segments, KwSegment segment) {
    if (segment.from < segment.to)
        g_array_append_val(segments, segment);
}

static void sort_change(const KwMarks *marks, const KwSegment *change,
                        const KwHighlight *highlight) {
    const int d = change->d;
    KwSegment asked = *change;
    const bool within =
        highlight->area.from[d] <= change->value && change->value <= highlight->area.to[d];
    const bool left =
        highlight->moves && d == highlight->direction && change->value == highlight->origin;
    asked.from = CLAMP(highlight->area.from[1 - d], change->from, change->to);
    asked.to =
        within || left ? CLAMP(highlight->area.to[1 - d], change->from, change->to) : asked.from;
    if (highlight->boxed)
        append(marks->asked, asked);
    append(marks->repaired, (KwSegment){d, change->value, change->from, asked.from, change->count});
    append(marks->repaired, (KwSegment){d, change->value, asked.to, change->to, change->count});
}

KwMarks kw_marks_of(const KwScene *scene, const KwHighlight *highlight, const KwSpace *space) {
    const KwMarks marks = {g_array_new(false, false, sizeof(KwSegment)),
                           g_array_new(false, false, sizeof(KwSegment))};
    const KwObject *changed = kw_model_find(scene->model, scene->changed);
    const KwObject *marked = kw_model_find(scene->model, highlight->object);
    const bool listed = changed && marked && changed->target == marked->target &&
                        scene->changes->len <= MOST_CHANGES;
    if (kw_space_umesh(space)) {
        kw_traces_mark(space, highlight, listed ? scene->changes : NULL, marks.asked,
                       marks.repaired);
        return marks;
    }
    const KwArea *area = &highlight->area;
    for (int i = 0; i < 4; i++) {
        const int d = i / 2;
        if (highlight->boxed || i == 2 * highlight->direction)
            append(marks.asked, (KwSegment){d, i % 2 ? area->to[d] : area->from[d],
                                            area->from[1 - d], area->to[1 - d], 1});
    }
    for (guint i = 0; listed && i < scene->changes->len; i++)
        sort_change(&marks, &g_array_index(scene->changes, KwSegment, i), highlight);
    return marks;
}

void kw_marks_clear(KwMarks *marks) {
    g_array_unref(marks->asked);
    g_array_unref(marks->repaired);
}

GArray *kw_marks_of_function(const KwSpace *space, int function) {
    const KwFactor *const *factors = kw_space_tmesh_basis(space)->functions[function].factors;
    GArray *segments = g_array_new(false, false, sizeof(KwSegment));
    for (int d = 0; d < 2; d++)
        for (int k = 0; k <= factors[d]->degree + 1; k++)
            if (k == 0 || factors[d]->t[k] > factors[d]->t[k - 1])
                append(segments, (KwSegment){d, factors[d]->t[k], factors[1 - d]->t[0],
                                             kw_factor_end(factors[1 - d]),
                                             kw_factor_repeats(factors[d], factors[d]->t[k])});
    return segments;
}
