// The operations that run a KwTask on each chosen object.
#include "core/operations/operations.h"

#include "core/base/fail.h"
#include "core/document/outlines.h"
#include "core/document/skins.h"
#include "core/edit/fields/normals.h"
#include "core/edit/task.h"
#include "core/operations/operation.h"
#include "core/spline/field.h"

#include <math.h>

// An operation's own arguments.
typedef struct Work Work;
struct Work {
    // Adds what it makes of `source` to `results`. One with the id of the source takes its place.
    bool (*run)(const Work *work, KwTask *task, const KwObject *source, GPtrArray *results,
                GError **error);
    KwGroupsFunc *run_together; // unless NULL, it takes groups of faces instead
    KwLoneFaces lone;
    bool normals; // it needs them
    bool faces;   // it takes an extracted surface as a body of faces
    bool fits;    // the results make a model of their own
    double length, tolerance;
    const char *name;
    KwFormula *formula;
    KwLookup *lookup;
    KwOutlines **outlines; // unless NULL, receives the offsets of the plane curves
};

static void pass_over_those_without_normals(const KwOperation *op) {
    g_autoptr(GArray) kept = g_array_new(false, false, sizeof(int));
    for (guint i = 0; i < op->chosen->len; i++) {
        const int index = kw_operation_chosen(op, i);
        if (kw_normals_of(kw_model_spline(op->model, index), &(KwNormals){0}, NULL))
            g_array_append_val(kept, index);
    }
    if (kept->len == 0 || kept->len == op->chosen->len)
        return;
    kw_report_warn(op->report, "left as they are, for lack of normals: %u of %u objects",
                   op->chosen->len - kept->len, op->chosen->len);
    g_array_append_vals(g_array_set_size(op->chosen, 0), kept->data, kept->len);
}

static void enter(KwReport *report, int entry, const Work *work, const KwTask *task,
                  int directions) {
    kw_report_set(report, entry, KW_FIGURE_EXACT, task->exact);
    kw_report_set(report, entry, KW_FIGURE_RMS, task->error.rms);
    kw_report_set(report, entry, KW_FIGURE_MAX, task->error.max);
    kw_report_set_all(report, entry, KW_FIGURE_AT, task->error.at, directions);
    kw_report_set(report, entry, KW_FIGURE_METHOD, task->method);
    kw_report_set(report, entry, KW_FIGURE_PROJECT_SECONDS, task->project_seconds);
    kw_report_set(report, entry, KW_FIGURE_MEASURE_SECONDS, task->measure_seconds);
    if (work->normals && task->bound > 0)
        kw_report_set(report, entry, KW_FIGURE_BOUND, task->bound);
    if (work->normals) {
        kw_report_set(report, entry, KW_FIGURE_ANGLE, task->error.angle);
        kw_report_set_all(report, entry, KW_FIGURE_ANGLE_AT, task->error.angle_at, directions);
        kw_report_set(report, entry, KW_FIGURE_CREASES, task->creases.count);
    }
    if (work->fits) {
        kw_report_set(report, entry, KW_FIGURE_POLYGON, task->fit.polygon);
        kw_report_set(report, entry, KW_FIGURE_POLYGON_AT, task->fit.polygon_at);
        kw_report_set(report, entry, KW_FIGURE_CORNERS, task->fit.corners);
        kw_report_set(report, entry, KW_FIGURE_CLOSED, task->fit.closed);
    }
}

static KwTask task_of(const KwOperation *op, const Work *work, GPtrArray *warnings) {
    const KwOptions *options = op->options;
    return (KwTask){
        .projection = {.method = options->projection.method, .averaging = options->averaging},
        .tolerance = work->tolerance,
        .faceted = options->faceted && options->mesh_tolerance == 0,
        .solid = options->solid,
        .flipped = options->flip,
        .side = options->side,
        .degree = options->degree,
        .units = kw_model_units(op->model),
        .cancellable = op->cancellable,
        .warnings = warnings,
        .measures = op->reported};
}

static void put(const KwOperation *op, const Work *work, const KwMadeFace *made, KwModel *next) {
    const KwObject *source = kw_model_object(op->model, made->source);
    kw_model_put(next, made->object);
    const int number = kw_model_index(next, made->object->id);
    enter(op->report,
          kw_operation_enter(op, made->source, number, source->result, made->object->result), work,
          &made->task, kw_space_directions(kw_spline_space(source->result)));
}

static bool run_on(const KwOperation *op, const Work *work, int index, KwModel *next,
                   GError **error) {
    const KwOptions *options = op->options;
    const KwObject *source = kw_model_object(op->model, index);
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    KwTask task = task_of(op, work, warnings);
    task.flipped ^= kw_object_is_reversed(source);
    if (!work->run(work, &task, source, results, error))
        return kw_operation_blame(op, index, error);

    for (guint i = 0; i < warnings->len; i++)
        kw_report_warn(op->report, "%s: %s", source->name, (const char *)warnings->pdata[i]);
    for (guint i = 0; i < results->len; i++) {
        KwObject *result = results->pdata[i];
        put(op, work, &(KwMadeFace){result, index, task}, next);
        const int degree = kw_space_degree(kw_spline_space(result->result), 0);
        if (work->fits && degree < options->degree)
            kw_report_warn(op->report, "the points of %s allow only degree %d", source->name,
                           degree);
    }
    return true;
}

// For each object of the model.
static bool *marks_of(const KwOperation *op) {
    bool *chosen = g_new0(bool, kw_model_count(op->model) + 1);
    for (guint i = 0; i < op->chosen->len; i++)
        chosen[kw_operation_chosen(op, i)] = true;
    return chosen;
}

// Entries follow the order of the objects that they come from.
static bool run_on_all(const KwOperation *op, const Work *work, KwModel *next, GError **error) {
    g_autofree bool *alone = marks_of(op);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const KwTask task = task_of(op, work, warnings);
    g_autoptr(GArray) groups =
        work->run_together ? kw_model_face_groups(op->model, alone, work->lone) : NULL;
    g_autoptr(GArray) made = groups ? work->run_together(groups, &task, work->length, error) : NULL;
    if (groups && !made)
        return false;
    g_autofree GSList **lists = g_new0(GSList *, kw_model_count(op->model) + 1);
    for (guint i = 0; made && i < made->len; i++) {
        KwMadeFace *face = &g_array_index(made, KwMadeFace, i);
        lists[face->source] = g_slist_append(lists[face->source], face);
    }
    bool done = true;
    for (int i = 0; i < kw_model_count(op->model); i++) {
        g_autoptr(GSList) list = lists[i];
        for (const GSList *item = list; item; item = item->next)
            put(op, work, item->data, next);
        done = done && (!alone[i] || run_on(op, work, i, next, error));
    }
    for (guint i = 0; i < warnings->len; i++)
        kw_report_warn(op->report, "%s", (const char *)warnings->pdata[i]);
    return done;
}

static bool offset_outlines(const KwOperation *op, const Work *work, KwModel *next,
                            GError **error) {
    g_autofree bool *chosen = marks_of(op);
    const bool faceted = op->options->faceted && op->options->mesh_tolerance == 0;
    const KwOutlineOptions options = {op->options->flip ? -work->length : work->length,
                                      work->tolerance * (1 - faceted * KW_FACET_SHARE),
                                      op->options->corners, kw_model_units(op->model),
                                      op->cancellable};
    *work->outlines = kw_outlines_new(op->model, chosen, options, error);
    if (*work->outlines)
        kw_outlines_remove_vanished(*work->outlines, next);
    return *work->outlines != NULL;
}

static KwModel *run_on_each(KwOperation *op, const Work *work, GError **error) {
    if (!isfinite(work->length))
        return kw_fail_null(error, KW_ERROR_REFUSED, "a length must be a finite number");
    if (!isfinite(work->tolerance) || work->tolerance < 0)
        return kw_fail_null(error, KW_ERROR_REFUSED, "the tolerance must be a positive number");
    if (!kw_operation_choose(op, error) ||
        (work->faces && !kw_operation_make_faces(op, op->model, true, error)))
        return NULL;
    if (work->normals && !op->options->objects)
        pass_over_those_without_normals(op);

    g_autoptr(KwModel) next =
        work->fits ? kw_model_new(kw_model_units(op->model)) : kw_model_copy(op->model);
    if ((work->outlines && !offset_outlines(op, work, next, error)) ||
        !run_on_all(op, work, next, error))
        return NULL;
    if (work->tolerance > 0)
        kw_report_set(op->report, KW_REPORT_WHOLE, KW_FIGURE_TOLERANCE, work->tolerance);
    return kw_operation_finish(op, next, KW_FIGURE_OBJECT, error) ? g_steal_pointer(&next) : NULL;
}

// Takes `spline`, which is NULL after a refusal.
static bool replace(const KwObject *source, KwSpline *spline, GPtrArray *results) {
    if (!spline)
        return false;
    g_ptr_array_add(results, kw_object_with_result(source, spline));
    kw_spline_unref(spline);
    return true;
}

static bool lift_normals(const Work *work G_GNUC_UNUSED, KwTask *task, const KwObject *source,
                         GPtrArray *results, GError **error) {
    return replace(source, kw_task_normals(task, source->result, error), results);
}

KwModel *kw_model_lift_normals(const KwModel *model, const KwOptions *options, KwReport *report,
                               GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(model, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    return run_on_each(&op, &(Work){lift_normals, kw_face_groups_normals, .normals = true}, error);
}

static bool offset(const Work *work, KwTask *task, const KwObject *source, GPtrArray *results,
                   GError **error) {
    if (!kw_object_is_outline(source))
        return replace(source, kw_task_offset(task, source->result, work->length, error), results);
    task->flipped = false; // the outlines have their sides already
    return kw_outlines_results(*work->outlines, source, task, results, error);
}

KwModel *kw_model_offset(const KwModel *model, double distance, double tolerance,
                         const KwOptions *options, KwReport *report, GCancellable *cancellable,
                         GError **error) {
    g_return_val_if_fail(model, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    g_autoptr(KwOutlines) outlines = NULL;
    const Work work = {offset,
                       kw_face_groups_offset,
                       .normals = true,
                       .length = distance,
                       .tolerance = tolerance,
                       .outlines = &outlines};
    return run_on_each(&op, &work, error);
}

static bool thicken(const Work *work, KwTask *task, const KwObject *source, GPtrArray *results,
                    GError **error) {
    g_autoptr(GArray) parts = kw_task_shell(task, source->result, work->length, error);
    if (parts && task->warnings->len == 0)
        kw_face_warn_of_crossing(source, task, work->length);
    if (kw_object_trims(source))
        g_ptr_array_add(task->warnings, g_strdup("The shell is that of the untrimmed surface."));
    for (guint i = 0; parts && i < parts->len; i++) {
        const KwShellPart *part = &g_array_index(parts, KwShellPart, i);
        g_autofree char *name = g_strjoin(" ", source->name, part->role, NULL);
        KwObject *object = kw_object_new(name, part->spline);
        object->hidden = source->hidden;
        if (i == 0)
            object->id = source->id;
        g_ptr_array_add(results, object);
    }
    return parts != NULL;
}

KwModel *kw_model_thicken(const KwModel *model, double thickness, double tolerance,
                          const KwOptions *options, KwReport *report, GCancellable *cancellable,
                          GError **error) {
    g_return_val_if_fail(model, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    const bool cad = op.options->solid && !op.options->faceted;
    const Work work = {thicken,
                       kw_face_groups_shell,
                       cad ? KW_LONE_ALL : KW_LONE_TRIMMED,
                       .normals = true,
                       .faces = cad,
                       .length = thickness,
                       .tolerance = tolerance};
    return run_on_each(&op, &work, error);
}

static bool project_formula(const Work *work, KwTask *task, const KwObject *source,
                            GPtrArray *results, GError **error) {
    return replace(source, kw_task_formula(task, source->result, work->name, work->formula, error),
                   results);
}

KwModel *kw_model_project_formula(const KwModel *model, const char *name, const char *formula,
                                  const KwOptions *options, KwReport *report,
                                  GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(model && kw_is_field_name(name) && formula, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    g_autoptr(KwFormula) parsed = kw_formula_new(formula, NULL, error);
    const Work work = {project_formula, .name = name, .formula = parsed};
    return parsed ? run_on_each(&op, &work, error) : NULL;
}

bool kw_formula_check(const char *formula, GError **error) {
    g_return_val_if_fail(formula, false);
    g_autoptr(KwFormula) parsed = kw_formula_new(formula, NULL, error);
    return parsed != NULL;
}

static KwLookup *look_up(const KwModel *model, const char *name, GError **error) {
    const KwSpline *patch = NULL;
    int count = 0;
    for (int i = 0; i < kw_model_count(model); i++)
        if (kw_spline_find_field(kw_model_spline(model, i), name) >= 0) {
            patch = kw_model_spline(model, i);
            count++;
        }
    if (count != 1)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "one object of the first file must have the field “%s”, and %d have",
                            name, count);
    g_autoptr(KwSpline) field = kw_spline_of_field(patch, kw_spline_find_field(patch, name));
    return kw_lookup_new(patch, field, error);
}

static bool transfer_field(const Work *work, KwTask *task, const KwObject *source,
                           GPtrArray *results, GError **error) {
    return replace(source, kw_task_transfer(task, source->result, work->name, work->lookup, error),
                   results);
}

KwModel *kw_model_transfer_field(const KwModel *model, const char *name, const KwModel *from,
                                 const KwOptions *options, KwReport *report,
                                 GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(model && name && from, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    g_autoptr(KwModel) converted = kw_operation_convert(&op, from, error);
    g_autoptr(KwLookup) lookup = converted ? look_up(converted, name, error) : NULL;
    const Work work = {transfer_field, .name = name, .lookup = lookup};
    return lookup ? run_on_each(&op, &work, error) : NULL;
}

static bool fit(const Work *work G_GNUC_UNUSED, KwTask *task, const KwObject *source,
                GPtrArray *results, GError **error) {
    const KwSpace *space = kw_spline_space(source->result);
    if (kw_space_directions(space) != 1 || kw_space_degree(space, 0) != 1)
        return kw_fail(error, KW_ERROR_REFUSED, "only a polygon has points to fit a curve to");
    g_autoptr(KwSpline) curve = kw_task_fit(task, source->result, error);
    if (curve)
        g_ptr_array_add(results, kw_object_new(source->name, curve));
    return curve != NULL;
}

KwModel *kw_model_fit(const KwModel *model, double tolerance, const KwOptions *options,
                      KwReport *report, GCancellable *cancellable, GError **error) {
    g_return_val_if_fail(model, NULL);
    g_auto(KwOperation) op = kw_operation_begin(model, options, report, cancellable);
    return run_on_each(&op, &(Work){fit, .fits = true, .tolerance = tolerance}, error);
}
