#include "core/operations/operation.h"

#include "core/base/fail.h"
#include "core/base/units.h"
#include "core/body/volume.h"
#include "core/document/to-faces.h"
#include "core/spline/spline-private.h"

#include <math.h>

KwOperation kw_operation_begin(const KwModel *model, const KwOptions *options, KwReport *report,
                               GCancellable *cancellable) {
    const KwOperation op = {.model = kw_model_sewn(model),
                            .options = kw_options_or_defaults(options),
                            .report = report ? report : kw_report_new(),
                            .reported = report != NULL,
                            .cancellable = cancellable,
                            .chosen = g_array_new(false, false, sizeof(int)),
                            .sources = g_array_new(false, false, sizeof(int))};
    for (int i = 0; i < kw_model_count(model); i++)
        g_array_append_val(op.sources, i);
    kw_report_clear(op.report, true);
    return op;
}

void kw_operation_clear(KwOperation *op) {
    if (!op->done)
        kw_report_clear(op->report, false);
    if (!op->reported)
        kw_report_free(op->report);
    g_array_unref(op->chosen);
    g_array_unref(op->sources);
    kw_model_unref(op->model);
}

// A number that an object has goes before a name.
static bool mark(const KwModel *model, const char *choice, bool *chosen, GError **error) {
    const int count = kw_model_count(model);
    gint64 number = 0;
    if (count > 0 && g_ascii_string_to_signed(choice, 10, 0, count - 1, &number, NULL))
        return chosen[number] = true;

    bool found = kw_model_mark_group(model, choice, chosen);
    for (int i = 0; i < count; i++)
        if (g_str_equal(kw_model_name(model, i), choice))
            found = chosen[i] = true;
    return found || kw_fail(error, KW_ERROR_REFUSED,
                            "no object has the number or name “%s”; there are %d, numbered from 0",
                            choice, count);
}

bool kw_operation_choose(KwOperation *op, GError **error) {
    const GPtrArray *choices = op->options->objects;
    g_autofree bool *chosen = g_new0(bool, kw_model_count(op->model) + 1);
    for (guint i = 0; choices && i < choices->len; i++)
        if (!mark(op->model, choices->pdata[i], chosen, error))
            return false;
    for (int i = 0; i < kw_model_count(op->model); i++)
        if (chosen[i] || !choices)
            g_array_append_val(op->chosen, i);
    return !g_cancellable_set_error_if_cancelled(op->cancellable, error);
}

bool kw_operation_make_faces(KwOperation *op, const KwModel *from, bool creases, GError **error) {
    g_autoptr(KwModel) given = op->model;
    op->model = kw_model_copy(given);
    for (guint i = 0, count = op->chosen->len; i < count; i++) {
        const int index = kw_operation_chosen(op, i);
        const KwObject *object = kw_model_object(from, index);
        g_autofree char *note = NULL;
        if (kw_object_is_extracted(object) &&
            !kw_model_put_faces(op->model, object, creases, &note, op->cancellable, error))
            return false;
        if (note)
            kw_report_warn(op->report, "%s", note);
        for (int added = (int)op->sources->len; added < kw_model_count(op->model); added++) {
            g_array_append_val(op->chosen, added);
            g_array_append_val(op->sources, index);
        }
    }
    return true;
}

bool kw_operation_blame(const KwOperation *op, int index, GError **error) {
    if (kw_model_count(op->model) > 1 && !g_cancellable_is_cancelled(op->cancellable))
        g_prefix_error(error, "object %d (%s): ", index, kw_model_name(op->model, index));
    return false;
}

int kw_operation_enter(const KwOperation *op, int source, int object, const KwSpline *before,
                       const KwSpline *result) {
    const int entry = kw_report_add(op->report);
    kw_report_set(op->report, entry, KW_FIGURE_SOURCE, g_array_index(op->sources, int, source));
    kw_report_set(op->report, entry, KW_FIGURE_OBJECT, object);
    kw_report_set(op->report, entry, KW_FIGURE_POINTS_BEFORE, kw_spline_point_count(before));
    kw_report_set(op->report, entry, KW_FIGURE_POINTS, kw_spline_point_count(result));
    return entry;
}

void kw_operation_enter_deviation(const KwOperation *op, int entry, const KwDeviation *deviation,
                                  const KwSpline *result) {
    kw_report_set(op->report, entry, KW_FIGURE_EXACT, deviation->exact);
    kw_report_set(op->report, entry, KW_FIGURE_RMS, deviation->rms);
    kw_report_set(op->report, entry, KW_FIGURE_MAX, deviation->max);
    kw_report_set(op->report, entry, KW_FIGURE_BOUND, deviation->bound);
    kw_report_set_all(op->report, entry, KW_FIGURE_AT, deviation->at, result->space->directions);
}

void kw_operation_enter_angle(const KwOperation *op, int entry, const KwDeviation *deviation,
                              KwShape before, KwShape result) {
    if (op->reported)
        kw_report_set(
            op->report, entry, KW_FIGURE_ANGLE,
            deviation->exact ? 0 : kw_shape_angle(before, result, op->cancellable) * 180 / G_PI);
}

static int edge_points(const KwJoins *joins, GHashTable *seen) {
    int points = 0;
    for (guint k = 0; k < joins->uses->len; k++) {
        const KwEdge *edge = kw_joins_use(joins, k)->edge;
        if (edge && edge->curve && edge->form.kind == KW_FORM_SPLINE &&
            g_hash_table_add(seen, GUINT_TO_POINTER(edge->id)))
            points += kw_spline_point_count(edge->curve);
    }
    return points;
}

static int new_edge_forms(const KwModel *model, const KwBrep *brep) {
    int count = 0;
    for (const KwJoin *join = brep->joins; join < brep->joins + brep->join_count; join++) {
        const KwUse *before = kw_coedge_use_in(
            *join->coedges, kw_model_object(model, join->coedges->member->number)->joins);
        count += before->edge && before->edge->form.kind != join->edge->form.kind;
    }
    return count;
}

static void enter_body(const KwOperation *op, const KwModel *model, const KwBrep *brep, int index) {
    int entry = 0;
    KwReport *bodies = kw_report_add_body(op->report, kw_brep_name(brep, model, index), &entry);
    g_autofree double *numbers = g_new0(double, brep->member_count);
    g_autoptr(GHashTable) edges_before = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) edges = g_hash_table_new(NULL, NULL);
    double counts[4] = {0};
    double bound = 0;
    for (int i = 0; i < brep->member_count; i++) {
        const KwObject *object = kw_model_object(model, brep->members[i].number);
        numbers[i] = brep->members[i].number;
        counts[0] += kw_spline_point_count(object->original);
        counts[1] += kw_spline_point_count(object->result);
        counts[2] += edge_points(object->joins, edges_before);
        counts[3] += edge_points(kw_object_joins(object), edges);
        bound = fmax(bound, object->deviation.bound);
    }
    kw_report_set_all(bodies, entry, KW_FIGURE_OBJECTS, numbers, brep->member_count);
    kw_report_set(bodies, entry, KW_FIGURE_POINTS_BEFORE, counts[0]);
    kw_report_set(bodies, entry, KW_FIGURE_POINTS, counts[1]);
    kw_report_set(bodies, entry, KW_FIGURE_EDGE_POINTS_BEFORE, counts[2]);
    kw_report_set(bodies, entry, KW_FIGURE_EDGE_POINTS, counts[3]);
    kw_report_set(bodies, entry, KW_FIGURE_BOUND, bound);
    kw_report_set(bodies, entry, KW_FIGURE_EDGE_FORMS, new_edge_forms(model, brep));

    const bool closed = kw_brep_is_closed(brep);
    const KwJoinFit fit = kw_brep_measure(brep, op->cancellable);
    kw_report_set(bodies, entry, KW_FIGURE_CLOSED, closed);
    kw_report_set(bodies, entry, KW_FIGURE_GAP, fit.gap);
    kw_report_set(bodies, entry, KW_FIGURE_ANGLE, fit.opening * 180 / G_PI);
    const double volume =
        closed && brep->directions > 1 && op->options->volumes ? kw_brep_volume(brep, false) : NAN;
    if (isfinite(volume))
        kw_report_set(bodies, entry, KW_FIGURE_VOLUME, volume);
}

bool kw_operation_finish(KwOperation *op, const KwModel *model, KwFigure figure, GError **error) {
    g_autoptr(KwModel) sewn = op->reported ? kw_model_sewn(model) : NULL;
    g_autoptr(GPtrArray) breps = sewn ? kw_model_breps(sewn) : g_ptr_array_new();
    g_autofree bool *entered = g_new0(bool, kw_model_count(model) + 1);
    for (int i = 0; i < kw_report_count(op->report); i++)
        entered[(int)kw_report_figure(op->report, i, figure)] = true;
    for (int k = 0, listed = 0; k < (int)breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        bool any = false;
        for (int i = 0; i < brep->member_count; i++)
            any |= entered[brep->members[i].number];
        if (any && kw_brep_is_listed(brep) && !g_cancellable_is_cancelled(op->cancellable))
            enter_body(op, sewn, brep, listed);
        listed += kw_brep_is_listed(brep);
    }
    return op->done = !g_cancellable_set_error_if_cancelled(op->cancellable, error);
}

static KwModel *scaled(const KwModel *model, double factor, const char *units, GError **error) {
    g_autoptr(KwModel) converted = kw_model_new(units);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *stored = kw_model_object(model, i);
        g_autoptr(KwSpline) spline = kw_spline_relabel(stored->result, stored->result->space);
        for (size_t k = 0; k < (size_t)kw_spline_point_count(spline) * spline->dimension; k++)
            spline->points[k] *= factor;
        if (!kw_spline_check(spline, error))
            return NULL;
        g_autoptr(KwObject) object = kw_object_with_result(stored, spline);
        g_clear_pointer(&object->joins, kw_joins_unref);
        kw_model_put(converted, object);
    }
    return g_steal_pointer(&converted);
}

KwModel *kw_operation_convert(const KwOperation *op, const KwModel *other, GError **error) {
    const char *own = kw_model_units(op->model);
    const char *units = kw_model_units(other);
    const KwUnit *from = kw_unit_named(units);
    const KwUnit *to = kw_unit_named(own);
    if (from && to && from != to)
        return scaled(other, from->millimetres / to->millimetres, own, error);
    if (units && own && !(from && to) && !g_str_equal(units, own))
        kw_report_warn(op->report,
                       "the units differ (%s and %s), and the numbers are taken as they are", own,
                       units);
    return kw_model_ref(other);
}
