// Applying steps, and simplifying, which is one of them.
#include "core/operations/operations.h"

#include "core/base/fail.h"
#include "core/base/length.h"
#include "core/document/steps.h"
#include "core/document/to-faces.h"
#include "core/edit/steps/text.h"
#include "core/operations/operation.h"

#include <math.h>

// The objects as the steps find them.
static KwModel *sources_of(const KwOperation *op) {
    KwModel *sources = kw_model_copy(op->model);
    for (int i = 0; i < kw_model_count(op->model); i++) {
        const KwObject *stored = kw_model_object(op->model, i);
        if (op->options->history == KW_HISTORY_EXTEND && kw_object_is_edited(stored))
            continue;
        g_autoptr(KwObject) source = kw_object_accepted(stored);
        source->options = op->options->projection;
        kw_model_put(sources, source);
    }
    return sources;
}

static void warn(const KwOperation *op, const KwModel *sources, const KwModel *found,
                 const KwStepsOutcome *outcome) {
    if (outcome->replaced > 0)
        kw_report_warn(op->report, "simplifying starts from the shape in the file, so the steps "
                                   "before it have no effect");
    if (outcome->passed_over > 0)
        kw_report_warn(op->report,
                       "left out of a step, for lack of its direction: %d of %u objects",
                       outcome->passed_over, op->chosen->len);
    g_autofree char *note = kw_model_seam_note(sources, found);
    if (note)
        kw_report_warn(op->report, "%s", note);
}

static void enter(const KwOperation *op, int index, const KwObject *object) {
    const int entry = kw_operation_enter(op, index, index, object->original, object->result);
    kw_operation_enter_deviation(op, entry, &object->deviation, object->result);
    if (kw_object_metric(object) == KW_METRIC_SHAPE)
        kw_operation_enter_angle(op, entry, &object->deviation,
                                 (KwShape){object->original, object->trims},
                                 (KwShape){object->result, kw_object_trims(object)});
    if (object->restraint)
        kw_report_set(op->report, entry, KW_FIGURE_RESTRAINT, object->restraint);
    if (kw_object_is_recognised(object) && kw_object_form(object).kind != KW_FORM_SPLINE)
        kw_report_set(op->report, entry, KW_FIGURE_FORM, object->recognised.kind);
    kw_report_set(op->report, entry, KW_FIGURE_METHOD, object->report.method);
    kw_report_set(op->report, entry, KW_FIGURE_REWEIGHTED, object->report.reweighted);
    kw_report_set(op->report, entry, KW_FIGURE_PROJECT_SECONDS, object->project_seconds);
    kw_report_set(op->report, entry, KW_FIGURE_MEASURE_SECONDS, object->measure_seconds);
}

static void enter_summary(const KwOperation *op, const KwStepsOutcome *outcome) {
    const KwSimplifySummary *summary = &outcome->summary;
    const KwGap *gap = &summary->gap;
    if (outcome->simplified)
        kw_report_set(op->report, KW_REPORT_WHOLE, KW_FIGURE_TOLERANCE, outcome->tolerance);
    kw_report_set(op->report, KW_REPORT_WHOLE, KW_FIGURE_POINTS_BEFORE, summary->points_before);
    kw_report_set(op->report, KW_REPORT_WHOLE, KW_FIGURE_POINTS, summary->points);
    kw_report_set(op->report, KW_REPORT_WHOLE, KW_FIGURE_HELD, summary->held);
    kw_report_set(op->report, KW_REPORT_WHOLE, KW_FIGURE_GAP, gap->width);
    if (gap->width > 0) {
        const int a = kw_model_index(op->model, gap->ids[0]);
        const int b = kw_model_index(op->model, gap->ids[1]);
        kw_report_set_all(op->report, KW_REPORT_WHOLE, KW_FIGURE_GAP_OBJECTS,
                          (const double[]){MIN(a, b), MAX(a, b)}, 2);
        kw_report_set_all(op->report, KW_REPORT_WHOLE, KW_FIGURE_GAP_AT, gap->at, 3);
    }
}

// Of steps that do not simplify. They change the chosen objects alone, and so may open joins.
static KwSimplifySummary summary_of_steps(const KwOperation *op, const KwModel *sources,
                                          const KwModel *found) {
    KwSimplifySummary summary = {.gap = kw_model_opened(sources, found, op->cancellable)};
    for (guint i = 0; i < op->chosen->len; i++) {
        const KwObject *object = kw_model_object(found, kw_operation_chosen(op, i));
        summary.points_before += kw_spline_point_count(object->original);
        summary.points += kw_spline_point_count(object->result);
    }
    return summary;
}

// The model with the chosen objects from `found`.
static KwModel *adopt(KwOperation *op, const KwModel *found, GError **error) {
    g_autoptr(KwModel) next = kw_model_copy(op->model);
    g_autoptr(KwModel) reported = kw_model_copy(found);
    const bool finishing = op->options->history == KW_HISTORY_NONE;
    for (guint i = 0; i < op->chosen->len; i++) {
        const int index = kw_operation_chosen(op, i);
        g_autoptr(KwObject) edited =
            kw_object_measured(kw_model_object(found, index), op->cancellable, error);
        if (!edited)
            return NULL;
        g_autoptr(KwObject) finished = kw_object_accepted(edited);
        finished->options = kw_model_object(op->model, index)->options;
        kw_model_put(next, finishing ? finished : edited);
        // Accepting may cut a surface down to its trims.
        g_autoptr(KwObject) counted = kw_object_copy(edited);
        if (finishing &&
            kw_spline_point_count(finished->result) != kw_spline_point_count(edited->result)) {
            kw_spline_unref(counted->result);
            counted->result = kw_spline_ref(finished->result);
            kw_model_put(reported, counted);
        }
        enter(op, index, counted);
    }
    return kw_operation_finish(op, reported, KW_FIGURE_OBJECT, error) ? g_steal_pointer(&next)
                                                                      : NULL;
}

static KwModel *take(const KwOperation *op, const KwModel *model, const GArray *ids, KwSteps steps,
                     KwStepsOutcome *outcome, GError **error) {
    KwModel *found = kw_model_take_steps(model, ids, steps, outcome, op->cancellable, error);
    if (!found && outcome->refusing)
        kw_operation_blame(op, kw_model_index(op->model, outcome->refusing->id), error);
    return found;
}

// Of the chosen objects that are extracted surfaces, or of the others, or of both.
static GArray *ids_of(const KwOperation *op, bool extracted, bool others) {
    GArray *ids = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < op->chosen->len; i++) {
        const KwObject *object = kw_model_object(op->model, kw_operation_chosen(op, i));
        if (kw_object_is_extracted(object) ? extracted : others)
            g_array_append_vals(ids, &object->id, 1);
    }
    return ids;
}

// The faces are new originals, so the report's errors leave out that of the `earlier` steps.
static bool make_faces(KwOperation *op, const GArray *ids, KwSteps earlier, GError **error) {
    g_autoptr(KwModel) sources = sources_of(op);
    g_autoptr(KwModel) edited = take(op, sources, ids, earlier, &(KwStepsOutcome){0}, error);
    for (guint i = 0; edited && i < ids->len; i++) {
        const KwObject *object = kw_model_find(edited, g_array_index(ids, guint, i));
        if (kw_object_is_edited(object) && object->measured && !object->deviation.exact)
            kw_report_warn(op->report,
                           "%s: the steps before “to-tensor” moved it by up to %s, which the "
                           "errors of its faces leave out",
                           object->name,
                           kw_length_text(kw_number_rounded_up(object->deviation.bound, 3),
                                          kw_model_units(op->model))
                               .text);
    }
    return edited && kw_operation_make_faces(op, edited, false, error);
}

static KwModel *apply(KwOperation *op, KwSteps steps, GError **error) {
    g_autoptr(GArray) extracted = ids_of(op, true, false);
    g_autoptr(GArray) others = ids_of(op, false, true);
    // The steps up to the one that makes faces, if any does, are taken by the two kinds apart.
    int apart = 0;
    for (int i = steps.count - 1; i >= 0 && extracted->len > 0; i--)
        apart = steps.at[i].kind == KW_STEP_TO_TENSOR ? i + 1 : apart;
    if (apart > 0 && !make_faces(op, extracted, kw_steps_part(steps, 0, apart - 1), error))
        return NULL;

    g_autoptr(GArray) ids = ids_of(op, true, true);
    g_autoptr(KwModel) sources = sources_of(op);
    KwStepsOutcome outcome;
    g_autoptr(KwModel) begun = take(
        op, sources, others, kw_steps_part(steps, 0, others->len ? apart : 0), &outcome, error);
    g_autoptr(KwModel) found =
        begun ? take(op, begun, ids, kw_steps_part(steps, apart, steps.count), &outcome, error)
              : NULL;
    if (!found)
        return NULL;
    warn(op, sources, found, &outcome);
    if (!outcome.simplified && op->reported)
        outcome.summary = summary_of_steps(op, sources, found);
    if (outcome.simplified || outcome.summary.gap.width > 0 || kw_model_count(found) > 1)
        enter_summary(op, &outcome);
    return adopt(op, found, error);
}

KwModel *kw_model_apply(const KwModel *model, const char *const *steps, const KwOptions *options,
                        KwReport *report, GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(model && steps, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    g_auto(KwSteps) parsed = {0};
    return kw_operation_choose(&op, error) &&
                   kw_steps_parse(steps, kw_typed_in(kw_model_units(model)), &parsed, error)
               ? apply(&op, parsed, error)
               : NULL;
}

KwModel *kw_model_simplify(const KwModel *model, double tolerance, const KwOptions *options,
                           KwReport *report, GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(model, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    if (!isfinite(tolerance) || tolerance <= 0)
        return kw_fail_null(error, KW_ERROR_REFUSED, "the tolerance must be a positive number");
    KwStep step = {.kind = KW_STEP_SIMPLIFY,
                   .goal = {tolerance, op.options->tspline, op.options->gap, op.options->angle,
                            op.options->metric, op.options->keep_splines}};
    return kw_operation_choose(&op, error) ? apply(&op, (KwSteps){&step, 1}, error) : NULL;
}
