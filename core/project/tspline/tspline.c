#include "core/project/tspline/tspline.h"

#include "core/project/tspline/boundary.h"
#include "core/project/tspline/transfer.h"
#include "core/project/tspline/update.h"
#include "core/spline/field.h"

static bool fit_all(KwProjection *projection, const KwTMeshTransfer *transfer,
                    const KwSpace *target, bool mapped, GCancellable *cancellable, GError **error) {
    const int count = target->tspline->count;
    projection->reached = g_memdup2(transfer->reached, count * sizeof(bool));
    g_autofree bool *moving = kw_projection_moving(projection, count);
    g_autofree bool *inner = g_memdup2(moving, count * sizeof(bool));
    g_autoptr(KwSpline) start = kw_tmesh_transfer_apply(transfer, projection->source, target);
    if (!kw_tmesh_hold_boundary(projection->source, &projection->rules, moving, start, inner,
                                &projection->reweighted, error))
        return false;
    g_autoptr(GArray) elements = kw_tmesh_elements_under(target->tspline, moving);
    kw_projection_begin(projection, start, inner, elements, mapped);
    return kw_projection_fit(projection, 0, cancellable, error);
}

// Fields follow without a boundary rule, onto the rational basis that the geometry was given.
static bool carry_fields(const KwSpline *source, const KwTMeshTransfer *transfer, KwMethod method,
                         KwSpline *result, GCancellable *cancellable, GError **error) {
    const KwProjectRules rules = kw_project_rules(method, KW_BOUNDARY_FREE);
    for (int i = 0; i < kw_spline_field_count(source); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(source, i);
        g_autoptr(KwProjection) own = kw_projection_new(field, &rules);
        own->owner = result;
        if (transfer->lossy && !fit_all(own, transfer, result->space, false, cancellable, error))
            return false;
        g_autoptr(KwSpline) carried = transfer->lossy
                                          ? kw_spline_ref(kw_projection_result(own))
                                          : kw_tmesh_transfer_apply(transfer, field, result->space);
        kw_spline_attach_field(result, kw_spline_field(source, i)->name, field->dimension,
                               g_steal_pointer(&carried->points));
    }
    return true;
}

KwSpline *kw_tspline_project(const KwSpline *source, const KwSpace *target,
                             const KwProjectRules *rules, const KwProjection *earlier,
                             KwProjection **projection, KwProjectReport *report,
                             GCancellable *cancellable, GError **error) {
    g_autoptr(KwProjection) done =
        kw_projection_update(earlier, source, target, rules, cancellable);
    g_autoptr(KwTMeshTransfer) transfer = NULL;
    if (!done || kw_spline_field_count(source) > 0) {
        transfer = kw_tmesh_transfer_new(source->space, target, NULL, cancellable, error);
        if (!transfer)
            return NULL;
    }
    if (!done && transfer->lossy) {
        done = kw_projection_new(source, rules);
        const bool mapped = projection || rules->method != KW_METHOD_L2;
        if (!fit_all(done, transfer, target, mapped && source->dimension <= 3, cancellable, error))
            return NULL;
    }

    g_autoptr(KwSpline) result = done ? kw_spline_ref(kw_projection_result(done))
                                      : kw_tmesh_transfer_apply(transfer, source, target);
    if (!kw_check_result(result, error))
        return NULL;
    if (source->weights && (!done || rules->boundaries[0] != KW_BOUNDARY_FREE))
        kw_tmesh_keep_collapsed(source, result);
    if (transfer && !carry_fields(source, transfer, rules->method, result, cancellable, error))
        return NULL;
    const bool l2 = done ? done->way == KW_BY_LEAST_SQUARES : rules->method == KW_METHOD_L2;
    *report = (KwProjectReport){!done, kw_method_reported(rules->method, l2),
                                done && (done->reweighted || done->fits[done->way].reweighted)};
    if (projection && done && done->fits[done->way].map)
        *projection = g_steal_pointer(&done);
    return g_steal_pointer(&result);
}
