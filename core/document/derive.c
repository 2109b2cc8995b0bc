#include "core/document/derive.h"

#include "core/base/language.h"
#include "core/base/length.h"
#include "core/edit/task.h"
#include "core/spline/spline-private.h"

// Takes `spline`, which is NULL after a refusal.
static bool store(const KwObject *object, KwSpline *spline, KwModel *model) {
    if (!spline)
        return false;
    g_autoptr(KwObject) next = kw_object_with_original(object, spline);
    kw_model_put(model, next);
    kw_spline_unref(spline);
    return true;
}

static bool store_normals(KwDerivation *derivation G_GNUC_UNUSED, const KwObject *object,
                          KwModel *model, GCancellable *cancellable, GError **error) {
    KwTask task = {.cancellable = cancellable};
    return store(object, kw_task_normals(&task, object->result, error), model);
}

KwChange *kw_change_store_normals(GArray *ids) {
    return kw_change_derive(ids, _("Store Normals"), (KwDerivation){.derive = store_normals});
}

static bool store_formula(KwDerivation *derivation, const KwObject *object, KwModel *model,
                          GCancellable *cancellable, GError **error) {
    g_autoptr(KwFormula) formula = kw_formula_new(derivation->text, NULL, error);
    KwTask task = {.cancellable = cancellable};
    return formula &&
           store(object, kw_task_formula(&task, object->result, derivation->name, formula, error),
                 model);
}

KwChange *kw_change_store_formula(GArray *ids, const char *name, const char *formula) {
    return kw_change_derive(
        ids, _("Store Field"),
        (KwDerivation){.derive = store_formula, .name = g_strdup(name), .text = g_strdup(formula)});
}

// A surface has the parameters of its source, and so its trims.
static void add(KwModel *model, const KwObject *source, const char *role, const KwSpline *spline,
                bool trimmed) {
    g_autofree char *stem = g_strconcat(source->name, " ", role, NULL);
    g_autofree char *name = kw_model_unused_name(model, stem);
    g_autoptr(KwObject) object = kw_object_new(name, spline);
    object->trims = trimmed && source->trims ? kw_trims_ref(source->trims) : NULL;
    kw_model_put(model, object);
}

static bool add_shell(KwDerivation *derivation, const KwObject *object, KwModel *model,
                      GCancellable *cancellable, GError **error) {
    KwTask task = {.units = kw_model_units(model), .cancellable = cancellable};
    g_autoptr(GArray) parts = kw_task_shell(&task, object->result, derivation->length, error);
    for (guint i = 0; parts && i < parts->len; i++) {
        const KwShellPart *part = &g_array_index(parts, KwShellPart, i);
        add(model, object, part->role ? part->role : "shell", part->spline, false);
    }
    if (object->trims && !derivation->note)
        derivation->note = g_strdup(_("A shell has no trims, and covers the whole surface"));
    return parts != NULL;
}

KwChange *kw_change_add_shell(GArray *ids, double thickness) {
    return kw_change_derive(ids, _("Add Shell"),
                            (KwDerivation){.derive = add_shell, .length = thickness});
}

static bool add_offset(KwDerivation *derivation, const KwObject *object, KwModel *model,
                       GCancellable *cancellable, GError **error) {
    KwTask task = {.units = kw_model_units(model), .cancellable = cancellable};
    g_autoptr(KwSpline) moved = kw_task_offset(&task, object->result, derivation->length, error);
    if (moved)
        add(model, object, "offset", moved, true);
    return moved != NULL;
}

KwChange *kw_change_add_offset(GArray *ids, double distance) {
    return kw_change_derive(ids, _("Add Offset"),
                            (KwDerivation){.derive = add_offset, .length = distance});
}

bool kw_is_point_list(const KwSpline *spline) {
    return spline->space->directions == 1 && spline->space->knots[0]->degree == 1 &&
           kw_spline_point_count(spline) > 2;
}

static char *describe_fit(const KwSpline *list, const KwSpline *curve, const KwTask *task) {
    const KwFitReport *report = &task->fit;
    const char *units = task->units;
    GString *text = g_string_new(NULL);
    if (task->exact)
        g_string_printf(text, _("%d control points pass through all %d points"),
                        kw_spline_point_count(curve), kw_spline_point_count(list));
    else
        g_string_printf(text, _("%d control points pass within %s of all %d points"),
                        kw_spline_point_count(curve),
                        kw_length_text(kw_number_rounded_up(report->max, 3), units).text,
                        kw_spline_point_count(list));
    if (report->polygon > 0)
        g_string_append_printf(
            text, _(", and within %s of the lines between them"),
            kw_length_text(kw_number_rounded_up(report->polygon, 3), units).text);
    if (report->corners > 0)
        g_string_append_printf(text,
                               kw_plural(", with %d corner", ", with %d corners", report->corners),
                               report->corners);
    return g_string_free(text, false);
}

static bool fit(KwDerivation *derivation, const KwObject *object, KwModel *model,
                GCancellable *cancellable, GError **error) {
    const KwSpline *list = object->result;
    KwTask task = {.tolerance = derivation->length,
                   .degree = derivation->degree,
                   .units = kw_model_units(model),
                   .cancellable = cancellable};
    g_autoptr(KwSpline) curve = kw_task_fit(&task, list, error);
    if (!curve)
        return false;
    g_autofree char *name = g_strconcat(object->name, " fit", NULL);
    g_autoptr(KwObject) fitted = kw_object_new(name, curve);
    for (int i = 0; i < kw_model_count(model); i++)
        if (g_str_equal(kw_model_name(model, i), name) &&
            !kw_object_is_edited(kw_model_object(model, i)))
            fitted->id = kw_model_object(model, i)->id;
    kw_model_put(model, fitted);
    derivation->note = describe_fit(list, curve, &task);
    return true;
}

static bool fit_one_of_several(KwDerivation *derivation, const KwObject *object, KwModel *model,
                               GCancellable *cancellable, GError **error) {
    g_autofree char *earlier = g_steal_pointer(&derivation->note);
    if (!fit(derivation, object, model, cancellable, error))
        return false;
    g_autofree char *own = derivation->note;
    derivation->note =
        g_strconcat(earlier ? earlier : "", earlier ? "\n" : "", object->name, ": ", own, NULL);
    return true;
}

KwChange *kw_change_fit(GArray *ids, double tolerance, int degree) {
    return kw_change_derive(ids, _("Fit"),
                            (KwDerivation){.derive = ids->len > 1 ? fit_one_of_several : fit,
                                           .length = tolerance,
                                           .degree = degree});
}
