#include "core/project/tspline/tspline.h"

#include "core/project/tspline/boundary.h"
#include "core/project/tspline/projection-private.h"
#include "core/project/tspline/transfer.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

#include <string.h>

// A change to more than this share of the elements is projected afresh.
static const double MOST_CHANGED = 0.25;

// The control points that need no fit, and a start for the others.
static KwSpline *carry_over(const KwTMeshTransfer *transfer, const KwSpline *source,
                            const KwSpace *target) {
    g_auto(KwNet) net = kw_net_of(source);
    KwNet carried = kw_operator_apply(transfer->op, &net, 0);
    KwSpline *result = kw_net_to_spline(&carried, target);
    // Multiplying by a weight and dividing again can change the last bit of a copied point.
    const size_t width = source->dimension;
    for (int i = 0; source->weights && i < target->tspline->count; i++) {
        const int copied = kw_operator_copied(transfer->op, i);
        if (copied >= 0)
            memcpy(result->points + i * width, source->points + copied * width,
                   width * sizeof(double));
    }
    return result;
}

// For each target function.
typedef struct {
    bool *moving; // it is fitted
    bool *held;   // by the boundary rule
    bool *inner;  // it is moving and not held
} Roles;

static Roles roles_of(const bool *reached, int count, KwMethod method) {
    const Roles roles = {g_new0(bool, count), g_new0(bool, count), g_new0(bool, count)};
    for (int i = 0; i < count; i++)
        roles.moving[i] = roles.inner[i] = reached[i] || method == KW_METHOD_L2;
    return roles;
}

static void clear_roles(Roles *roles) {
    g_free(roles->moving);
    g_free(roles->held);
    g_free(roles->inner);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Roles, clear_roles)

// Projects the sides where `moving` says so, and leaves the driver the rest.
static bool hold_boundary(KwProjection *projection, const Roles *roles, const bool *moving,
                          KwSpline *start, GError **error) {
    if (!kw_tmesh_hold_boundary(projection->source, &projection->rules, moving, start, roles->held,
                                &projection->reweighted, error))
        return false;
    for (int i = 0; i < start->space->tspline->count; i++)
        roles->inner[i] &= !roles->held[i];
    return true;
}

static bool fit_all(KwProjection *projection, const KwSpline *owner,
                    const KwTMeshTransfer *transfer, const KwSpace *target, bool mapped,
                    GCancellable *cancellable, GError **error) {
    const int count = target->tspline->count;
    g_auto(Roles) roles = roles_of(transfer->reached, count, projection->rules.method);
    g_autoptr(KwSpline) start = carry_over(transfer, projection->source, target);
    if (!hold_boundary(projection, &roles, roles.moving, start, error))
        return false;
    projection->reached = g_memdup2(transfer->reached, count * sizeof(bool));
    g_autoptr(GArray) elements = kw_tmesh_elements_under(target->tspline, roles.moving);
    for (int way = 0; way < KW_WAYS; way++)
        projection->fits[way] =
            (KwTSplineFit){.spline = kw_spline_gather(start, target, NULL),
                           .unknown = g_memdup2(roles.inner, count * sizeof(bool)),
                           .elements = g_array_ref(elements),
                           .map = mapped ? g_new0(KwElementDeviation, target->elements) : NULL};
    return kw_tspline_fit(projection->source, owner, projection->rules.method, 0, projection->fits,
                          &projection->way, cancellable, error);
}

static bool touches_boundary(const KwArea *area, const KwSpace *space) {
    for (int d = 0; d < 2; d++)
        if (area->from[d] <= kw_knots_start(space->knots[d]) ||
            area->to[d] >= kw_knots_end(space->knots[d]))
            return true;
    return false;
}

// NULL, with no error, where it has to be done afresh.
static KwProjection *fit_change(const KwProjection *earlier, const KwSpace *target,
                                GCancellable *cancellable, GError **error) {
    const KwTMeshBasis *basis = target->tspline;
    g_auto(KwCorrespondence) same =
        kw_correspondence_of(kw_projection_result(earlier)->space->tspline, basis);
    if (kw_window_share(basis, same.changed) > MOST_CHANGED)
        return NULL;
    g_autofree bool *fresh = g_new0(bool, basis->count);
    for (int i = 0; i < basis->count; i++)
        fresh[i] = same.functions[i] < 0;
    g_autoptr(KwTMeshTransfer) transfer =
        kw_tmesh_transfer_new(earlier->source->space, target, fresh);
    g_autoptr(KwProjection) next = kw_projection_new(earlier->source, &earlier->rules);
    next->reached = g_new0(bool, basis->count);
    bool lossy = false;
    for (int i = 0; i < basis->count; i++)
        lossy |= next->reached[i] =
            fresh[i] ? transfer->reached[i] : earlier->reached[same.functions[i]];
    if (!lossy)
        return NULL;

    // Sides that the change does not touch keep their control points; `fresh` has none of theirs.
    g_auto(Roles) roles = roles_of(next->reached, basis->count, next->rules.method);
    g_autoptr(KwSpline) start = carry_over(transfer, next->source, target);
    const bool touches = touches_boundary(&same.changed, target);
    if (!hold_boundary(next, &roles, touches ? roles.moving : fresh, start, error))
        return NULL;
    for (int i = 0; i < basis->count; i++)
        roles.held[i] &= touches && roles.moving[i];
    return kw_projection_update(next, earlier, &same, start, roles.inner, roles.held, cancellable,
                                error)
               ? g_steal_pointer(&next)
               : NULL;
}

// Fields follow without a boundary rule, onto the rational basis that the geometry was given.
static bool carry_fields(const KwSpline *source, const KwTMeshTransfer *transfer, KwMethod method,
                         KwSpline *result, GCancellable *cancellable, GError **error) {
    const KwProjectRules rules = kw_project_rules(method, KW_BOUNDARY_FREE);
    for (int i = 0; i < kw_spline_field_count(source); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(source, i);
        g_autoptr(KwProjection) own = kw_projection_new(field, &rules);
        if (transfer->lossy &&
            !fit_all(own, result, transfer, result->space, false, cancellable, error))
            return false;
        g_autoptr(KwSpline) carried = transfer->lossy ? kw_spline_ref(kw_projection_result(own))
                                                      : carry_over(transfer, field, result->space);
        kw_spline_attach_field(result, kw_spline_field(source, i)->name, field->dimension,
                               g_steal_pointer(&carried->points));
    }
    return true;
}

KwSpline *kw_tspline_project(const KwSpline *source, const KwSpace *target,
                             const KwProjectRules *rules, const KwProjection *earlier,
                             KwProjection **projection, KwProjectReport *report,
                             GCancellable *cancellable, GError **error) {
    GError *failure = NULL;
    g_autoptr(KwProjection) done = kw_projection_serves(earlier, source, rules)
                                       ? fit_change(earlier, target, cancellable, &failure)
                                       : NULL;
    if (failure) {
        g_propagate_error(error, failure);
        return NULL;
    }
    g_autoptr(KwTMeshTransfer) transfer = !done || kw_spline_field_count(source) > 0
                                              ? kw_tmesh_transfer_new(source->space, target, NULL)
                                              : NULL;
    if (!done && transfer->lossy) {
        done = kw_projection_new(source, rules);
        const bool mapped = projection || rules->method != KW_METHOD_L2;
        if (!fit_all(done, NULL, transfer, target, mapped && source->dimension <= 3, cancellable,
                     error))
            return NULL;
    }

    g_autoptr(KwSpline) result =
        done ? kw_spline_ref(kw_projection_result(done)) : carry_over(transfer, source, target);
    if (!kw_check_result(result, error))
        return NULL;
    if (source->weights && (!done || rules->boundaries[0] != KW_BOUNDARY_FREE))
        kw_tmesh_keep_collapsed(source, result);
    if (!carry_fields(source, transfer, rules->method, result, cancellable, error))
        return NULL;
    const bool l2 = done ? done->way == KW_BY_LEAST_SQUARES : rules->method == KW_METHOD_L2;
    *report = (KwProjectReport){!done, kw_method_reported(rules->method, l2),
                                done && (done->reweighted || done->fits[done->way].reweighted)};
    if (projection && done && done->fits[done->way].map)
        *projection = g_steal_pointer(&done);
    return g_steal_pointer(&result);
}
