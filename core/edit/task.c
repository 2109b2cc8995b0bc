#include "core/edit/task.h"

#include "core/base/number.h"
#include "core/edit/fields/normal-bound.h"
#include "core/measure/measure-internal.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

#include <math.h>

void kw_task_warn(const KwTask *task, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (task->warnings)
        g_ptr_array_add(task->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

char *kw_task_point_out(const KwTask *task, const double at[3]) {
    if (task->spot && !task->spot->known)
        *task->spot = (KwSpot){true, {at[0], at[1], at[2]}};
    return kw_point_text(at);
}

void kw_task_name_warnings(const KwTask *task, guint first, const char *name) {
    for (guint i = first; task->warnings && i < task->warnings->len; i++) {
        g_autofree char *bare = task->warnings->pdata[i];
        task->warnings->pdata[i] = g_strconcat(name, ": ", bare, NULL);
    }
}

// The seconds since `start`, which becomes the present.
static double lap(gint64 *start) {
    const gint64 before = *start;
    *start = g_get_monotonic_time();
    return (double)(*start - before) / G_USEC_PER_SEC;
}

static KwSpline *store(KwTask *task, const KwSpline *spline, const char *name,
                       const KwSpline *field, gint64 start) {
    task->exact = task->error.max <= kw_spline_exact_tolerance(field);
    task->measure_seconds = lap(&start);
    return kw_spline_with_field(spline, name, field);
}

KwSpline *kw_task_normals(KwTask *task, const KwSpline *spline, GError **error) {
    gint64 start = g_get_monotonic_time();
    g_autoptr(KwSpline) lifted =
        kw_normals_lift(spline, &task->projection, &task->method, task->cancellable, error);
    task->project_seconds = lap(&start);
    return lifted ? kw_task_store_normals(task, spline, lifted, error) : NULL;
}

KwSpline *kw_task_store_normals(KwTask *task, const KwSpline *spline, KwSpline *lifted,
                                GError **error) {
    const gint64 start = g_get_monotonic_time();
    if (task->measures &&
        (!kw_normals_measure(spline, lifted, &task->error, task->cancellable, error) ||
         !kw_creases_find(spline, &task->creases, task->cancellable, error)))
        return NULL;
    if (task->measures)
        task->bound =
            kw_normals_bound(spline, lifted, (KwBoundOptions){0}, &task->error, task->cancellable);
    if (task->warnings && task->creases.count > 0) {
        g_autofree char *creases = kw_creases_text(&task->creases, kw_spline_space(spline));
        kw_task_warn(task, "The normal jumps at %s.", creases);
    }
    for (int i = 0; task->flipped && i < lifted->dimension * kw_spline_point_count(lifted); i++)
        lifted->points[i] = -lifted->points[i];
    return store(task, spline, KW_NORMAL_FIELD, lifted, start);
}

// `field` is NULL after a refusal.
static KwSpline *measure_and_store(KwTask *task, const KwSpline *spline, const char *name,
                                   KwFunction function, const KwSpline *field, gint64 start,
                                   GError **error) {
    task->project_seconds = lap(&start);
    if (!field || (task->measures && !kw_function_measure(&function, spline, field, NULL,
                                                          &task->error, task->cancellable, error)))
        return NULL;
    return store(task, spline, name, field, start);
}

KwSpline *kw_task_formula(KwTask *task, const KwSpline *spline, const char *name,
                          KwFormula *formula, GError **error) {
    const gint64 start = g_get_monotonic_time();
    const KwFunction function = kw_formula_function(formula);
    g_autoptr(KwSpline) field = kw_function_project(&function, spline, &task->projection,
                                                    &task->method, task->cancellable, error);
    return measure_and_store(task, spline, name, function, field, start, error);
}

KwSpline *kw_task_transfer(KwTask *task, const KwSpline *spline, const char *name, KwLookup *lookup,
                           GError **error) {
    const gint64 start = g_get_monotonic_time();
    g_autoptr(KwSpline) field = kw_lookup_project(lookup, spline, &task->projection, &task->method,
                                                  task->cancellable, error);
    const double outside = kw_lookup_outside(lookup);
    if (task->warnings && outside > 0)
        g_ptr_array_add(
            task->warnings,
            g_strdup_printf("%s%% of its samples lie outside the other patch, where the "
                            "field is taken as zero.",
                            kw_number_rounded(100 * outside, 3).text));
    return measure_and_store(task, spline, name, kw_lookup_function(lookup), field, start, error);
}

void kw_task_note_offset(KwTask *task, const KwOffset *offset, double distance) {
    task->method = offset->method;
    task->creases = offset->creases;
    task->error = offset->error;
    task->error.rms *= fabs(distance);
    task->error.max *= fabs(distance);
    task->bound = offset->bound * fabs(distance);
    task->exact = task->error.max <= kw_spline_exact_tolerance(offset->spline);
}

// For offsets by distances from `from` to `to`.
static KwOffset *prepare_offset(KwTask *task, const KwSpline *spline, double from, double to,
                                GError **error) {
    gint64 start = g_get_monotonic_time();
    const KwOffsetOptions options = {fmax(fabs(from), fabs(to)), task->tolerance, task->projection,
                                     .units = task->units, .bounded = task->measures};
    KwOffset *offset = NULL;
    if (task->tolerance > 0 && task->faceted) {
        KwOffsetOptions closer = options;
        closer.tolerance *= 1 - KW_FACET_SHARE;
        offset = kw_offset_new(spline, &closer, task->cancellable, NULL);
    }
    if (!offset)
        offset = kw_offset_new(spline, &options, task->cancellable, error);
    if (!offset)
        return NULL;
    if (task->warnings)
        kw_offset_warn(offset, from, to, task->warnings);
    task->project_seconds = lap(&start);
    kw_task_note_offset(task, offset, options.distance);
    return offset;
}

KwSpline *kw_task_offset(KwTask *task, const KwSpline *spline, double distance, GError **error) {
    distance = task->flipped ? -distance : distance;
    g_autoptr(KwOffset) offset = prepare_offset(task, spline, distance, distance, error);
    return offset ? kw_offset_at(offset, distance, error) : NULL;
}

KwOffset *kw_task_prepare_shell(KwTask *task, const KwSpline *spline, double thickness,
                                KwShellSide *side, GError **error) {
    *side = task->flipped ? kw_shell_flipped(task->side) : task->side;
    const double front = kw_shell_front(*side) * thickness;
    return prepare_offset(task, spline, front - thickness, front, error);
}

GArray *kw_task_shell(KwTask *task, const KwSpline *spline, double thickness, GError **error) {
    KwShellSide side = KW_SHELL_BOTH;
    g_autoptr(KwOffset) offset = kw_task_prepare_shell(task, spline, thickness, &side, error);
    return offset ? kw_shell_new(offset, thickness, side, error) : NULL;
}

KwSpline *kw_task_fit(KwTask *task, const KwSpline *list, GError **error) {
    gint64 start = g_get_monotonic_time();
    const KwFitOptions options = {task->tolerance, task->degree, task->projection.method,
                                  task->units};
    KwSpline *curve =
        kw_curve_fit(kw_spline_points(list), kw_spline_dimension(list), kw_spline_point_count(list),
                     &options, &task->fit, task->cancellable, error);
    if (!curve)
        return NULL;
    task->project_seconds = lap(&start);
    task->method = task->fit.method;
    task->error = (KwFieldError){.rms = task->fit.rms, .max = task->fit.max, .at = {task->fit.at}};
    task->exact = task->fit.max <= kw_spline_exact_tolerance(curve);
    return curve;
}
