#include "core/project/mesh-project.h"

#include "core/base/parallel.h"
#include "core/project/choice.h"
#include "core/project/mesh-average.h"
#include "core/project/mesh-fit.h"
#include "core/project/mesh-rim.h"
#include "core/project/reweight.h"
#include "core/spline/field.h"

#include <math.h>
#include <string.h>

typedef struct {
    const KwSpline *source;
    const KwSpace *target;
    KwTMeshTransfer *transfer;
    bool *unknown; // the control points that are fitted
    GCancellable *cancellable;
} Job;

// The control points that need no fit, and a start for the others.
static KwSpline *carry_over(const Job *job, const KwSpline *source) {
    g_auto(KwNet) net = kw_net_of(source);
    KwNet carried = kw_operator_apply(job->transfer->op, &net, 0);
    KwSpline *result = kw_net_to_spline(&carried, job->target);
    // Multiplying by a weight and dividing again can change the last bit of a copied point.
    const size_t width = source->dimension;
    for (int i = 0; source->weights && i < job->target->tspline->count; i++) {
        const int copied = kw_operator_copied(job->transfer->op, i);
        if (copied >= 0)
            memcpy(result->points + i * width, source->points + copied * width,
                   width * sizeof(double));
    }
    return result;
}

// A copy of `start` with the unknown control points fitted, in homogeneous coordinates.
static KwSpline *fit(const Job *job, const KwSpline *source, const KwSpline *start, bool l2) {
    g_auto(KwNet) from = kw_net_of(source);
    KwSpline *result = kw_spline_gather(start, job->target, NULL);
    g_auto(KwNet) net = kw_net_of(result);
    if (l2)
        kw_tmesh_fit(source->space->tspline, &from, job->target->tspline, job->unknown, &net,
                     job->cancellable);
    else
        kw_tmesh_average(job->transfer, job->unknown, &from, &net, job->cancellable);

    // A polynomial net is the result's own.
    const size_t width = result->dimension;
    for (size_t i = 0; result->weights && i < (size_t)job->target->tspline->count; i++) {
        if (!job->unknown[i])
            continue;
        result->weights[i] = net.values[i * (width + 1) + width];
        for (size_t c = 0; c < width; c++)
            result->points[i * width + c] = net.values[i * (width + 1) + c] / result->weights[i];
    }
    return result;
}

static bool has_sound_weights(const Job *job, const KwSpline *result) {
    double least = INFINITY;
    for (int i = 0; result->weights && i < job->source->space->tspline->count; i++)
        least = MIN(least, job->source->weights[i]);
    for (int i = 0; result->weights && i < job->target->tspline->count; i++)
        if (job->unknown[i] &&
            !(result->weights[i] > KW_LEAST_WEIGHT * least && isfinite(result->weights[i])))
            return false;
    return true;
}

// Brings the fitted weights near the source's weight function, and fits the points to those.
static void reweight(const Job *job, const KwSpline *start, KwSpline *result) {
    g_autoptr(KwSpline) function =
        kw_spline_weight_function(job->source->space, job->source->weights);
    memcpy(result->points, start->points,
           sizeof(double) * result->dimension * job->target->tspline->count);
    for (int i = 0; i < job->target->tspline->count; i++) {
        if (!job->unknown[i])
            continue;
        const KwFactor *const *factors = job->target->tspline->functions[i].factors;
        double usual = 0;
        kw_spline_evaluate(
            function,
            (const double[]){kw_factor_greville(factors[0]), kw_factor_greville(factors[1])},
            &usual);
        result->weights[i] =
            fmin(fmax(result->weights[i], usual / KW_WEIGHT_RANGE), usual * KW_WEIGHT_RANGE);
    }
    kw_tmesh_fit_rational(job->source, job->unknown, result, job->cancellable);
}

static KwSpline *fit_soundly(const Job *job, const KwSpline *start, bool l2, bool *reweighted) {
    KwSpline *result = fit(job, job->source, start, l2);
    *reweighted = !has_sound_weights(job, result);
    if (*reweighted)
        reweight(job, start, result);
    return result;
}

// The paper's operator, then least squares.
typedef struct {
    const Job *job;
    const KwSpline *start;
    KwSpline *splines[2];
    bool reweighted[2];
    KwScore scores[2];
} Candidates;

static void try_fit(KwShare share, gpointer data) {
    Candidates *all = data;
    for (size_t l2 = share.from; l2 < share.to; l2++) {
        all->splines[l2] = fit_soundly(all->job, all->start, l2, &all->reweighted[l2]);
        all->scores[l2] =
            kw_score_of(all->job->source, all->splines[l2], NULL, all->job->cancellable);
    }
}

// Sets `l2` to whether least squares was taken.
static KwSpline *fit_interior(const Job *job, const KwSpline *start, KwMethod method, bool *l2,
                              bool *reweighted) {
    *l2 = method == KW_METHOD_L2;
    if (*l2)
        return fit_soundly(job, start, true, reweighted);
    Candidates all = {.job = job, .start = start};
    kw_parallel_for(2, (size_t)100 * job->target->tspline->count, try_fit, &all);
    *l2 = kw_score_prefers(all.scores[1], all.scores[0], method == KW_METHOD_BEZIER);
    *reweighted = all.reweighted[*l2];
    kw_spline_unref(all.splines[!*l2]);
    return all.splines[*l2];
}

// Fields follow without a boundary rule, onto the rational basis that the geometry was given.
static void carry_fields(const Job *job, bool l2, KwSpline *result) {
    for (int i = 0; i < kw_spline_field_count(job->source); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(job->source, i);
        g_autoptr(KwSpline) start = carry_over(job, field);
        g_autoptr(KwSpline) carried =
            job->transfer->lossy ? fit(job, field, start, l2) : kw_spline_ref(start);
        KwSpline *chosen = carried;
        if (job->transfer->lossy && !kw_same_weights(result, carried)) {
            chosen = start;
            memcpy(start->weights, result->weights, job->target->tspline->count * sizeof(double));
            kw_tmesh_fit_rational(field, job->unknown, start, job->cancellable);
        }
        kw_spline_attach_field(result, kw_spline_field(job->source, i)->name, field->dimension,
                               g_steal_pointer(&chosen->points));
    }
}

static KwSpline *project(const KwSpline *source, const KwSpace *target, const KwProjectRules *rules,
                         KwProjectReport *report, GCancellable *cancellable, GError **error) {
    g_autoptr(KwTMeshTransfer) transfer = kw_tmesh_transfer_new(source->space, target);
    const int count = target->tspline->count;
    g_autofree bool *moving = g_new0(bool, count);
    for (int i = 0; i < count; i++)
        moving[i] = transfer->reached[i] || (transfer->lossy && rules->method == KW_METHOD_L2);
    Job job = {source, target, transfer, moving, cancellable};
    g_autoptr(KwSpline) result = carry_over(&job, source);
    *report = (KwProjectReport){.nested = !transfer->lossy};
    bool l2 = rules->method == KW_METHOD_L2;

    if (transfer->lossy) {
        g_autoptr(KwSpline) start = g_steal_pointer(&result);
        g_autofree bool *held = g_new0(bool, count);
        if (!kw_tmesh_hold_boundary(source, rules, moving, start, held, &report->reweighted, error))
            return NULL;
        g_autofree bool *inner = g_new0(bool, count);
        for (int i = 0; i < count; i++)
            inner[i] = moving[i] && !held[i];
        bool reweighted = false;
        result = fit_interior(&(Job){source, target, transfer, inner, cancellable}, start,
                              rules->method, &l2, &reweighted);
        report->reweighted |= reweighted;
    }
    if (g_cancellable_set_error_if_cancelled(cancellable, error) || !kw_check_result(result, error))
        return NULL;
    if (source->weights && (!transfer->lossy || rules->boundaries[0] != KW_BOUNDARY_FREE))
        kw_tmesh_keep_collapsed(source, result);
    carry_fields(&job, l2, result);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    report->method = l2 && rules->method != KW_METHOD_BEZIER ? KW_METHOD_L2 : KW_METHOD_BEZIER;
    return g_steal_pointer(&result);
}

KwSpline *kw_spline_to_tspline(const KwSpline *spline, const KwSpace *over, GError **error) {
    if (spline->space->tspline)
        return kw_spline_ref(spline);
    g_autoptr(KwSpace) space = kw_space_to_tspline(spline->space, over, error);
    g_autoptr(KwSpace) open = space ? kw_space_new_tensor(2, space->knots, error) : NULL;
    g_autoptr(KwSpline) clamped =
        open ? kw_spline_project(spline, open, NULL, NULL, NULL, error) : NULL;
    return clamped ? kw_spline_relabel(clamped, space) : NULL;
}

KwSpline *kw_spline_to_tensor(const KwSpline *spline, GError **error) {
    if (!spline->space->tspline)
        return kw_spline_ref(spline);
    g_autoptr(KwSpace) tensor = kw_space_to_tensor(spline->space, error);
    g_autoptr(KwSpace) full =
        tensor ? kw_space_new_tspline(kw_tmesh_new(tensor->knots, true), NULL, error) : NULL;
    KwProjectReport report;
    g_autoptr(KwSpline) refined =
        full ? project(spline, full, &(KwProjectRules){0}, &report, NULL, error) : NULL;
    return refined ? kw_spline_relabel(refined, tensor) : NULL;
}

KwSpline *kw_tmesh_project(const KwSpline *source, const KwSpace *target,
                           const KwProjectRules *rules, KwProjectReport *report,
                           GCancellable *cancellable, GError **error) {
    g_autoptr(KwSpline) alike = target->tspline ? kw_spline_to_tspline(source, target, error)
                                                : kw_spline_to_tensor(source, error);
    if (!alike)
        return NULL;
    return target->tspline ? project(alike, target, rules, report, cancellable, error)
                           : kw_spline_project_by(alike, target, rules, report, cancellable, error);
}
