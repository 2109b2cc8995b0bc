#include "core/edit/simplify/verify.h"

#include "core/edit/simplify/seams.h"
#include "core/project/measure.h"
#include "core/spline/spline-private.h"

#include <math.h>

void kw_verify_reset(KwSimplifyPatch *patch) {
    g_clear_pointer(&patch->result, kw_spline_unref);
    patch->result = kw_spline_ref(patch->original);
    patch->report = (KwProjectReport){.nested = true, .method = KW_METHOD_BEZIER};
    patch->deviation = (KwDeviation){.exact = true};
    for (int d = 0; d < patch->original->space->directions; d++)
        patch->deviation.at[d] = kw_knots_start(patch->original->space->knots[d]);
}

static KwSpline *project(const KwSimplifyPatch *patch, const KwSpace *space,
                         KwProjectReport *report, GCancellable *cancellable) {
    if (!patch->firm || kw_space_tmesh_basis(space))
        return kw_simplify_project(patch->original, space, patch->options, report, cancellable,
                                   NULL);
    KwProjectRules rules = kw_simplify_rules_onto(patch->original, space, patch->options);
    for (int d = 0; d < space->directions; d++)
        if (patch->firm >> d & 1)
            rules.boundaries[d] = KW_BOUNDARY_TANGENTS;
    return kw_spline_project_by(patch->original, space, &rules, report, cancellable, NULL);
}

double kw_verify_project(KwSimplifyPatch *patch, const KwSpace *space, GCancellable *cancellable) {
    if (kw_space_equal(space, patch->original->space))
        kw_verify_reset(patch);
    if (kw_space_equal(space, patch->result->space))
        return patch->deviation.bound;
    if (kw_space_function_count(space) > kw_spline_point_count(patch->original))
        return INFINITY;

    KwProjectReport report;
    KwDeviation deviation;
    g_autoptr(KwSpline) result = project(patch, space, &report, cancellable);
    if (!result || !kw_spline_measure(patch->original, result, &deviation, cancellable, NULL) ||
        !isfinite(deviation.bound))
        return INFINITY;
    kw_spline_unref(patch->result);
    patch->result = g_steal_pointer(&result);
    patch->report = report;
    patch->deviation = deviation;
    return deviation.bound;
}

int kw_verify_kink(const KwSimplifyPatch *patch) {
    return patch->options.boundary == KW_BOUNDARY_FREE || patch->result == patch->original
               ? -1
               : kw_seam_kinked(patch->original, patch->result);
}

KwVerdict kw_verify_limits(const KwSimplifyPatch *patch) {
    return patch->judge && patch->result != patch->original
               ? patch->judge(patch->result, patch->limits)
               : (KwVerdict){0};
}

double kw_verify_correct(KwSimplifyPatch *patch, GCancellable *cancellable) {
    g_autoptr(KwSpline) corrected =
        patch->correct ? patch->correct(patch->result, patch->limits) : NULL;
    KwDeviation deviation;
    if (!corrected || !kw_spline_in_range(corrected) ||
        patch->judge(corrected, patch->limits).excess > 1 ||
        !kw_spline_measure(patch->original, corrected, &deviation, cancellable, NULL) ||
        !isfinite(deviation.bound))
        return INFINITY;
    kw_spline_unref(patch->result);
    patch->result = g_steal_pointer(&corrected);
    patch->deviation = deviation;
    return deviation.bound;
}

bool kw_verify_adopt(KwSimplifyPatch *patch, const KwSpace *space, double tolerance,
                     GCancellable *cancellable) {
    KwSimplifyPatch trial = *patch;
    trial.result = kw_spline_ref(patch->result);
    const bool passed = kw_verify_project(&trial, space, cancellable) <= tolerance &&
                        kw_verify_kink(&trial) < 0 && kw_verify_limits(&trial).excess <= 1;
    kw_spline_unref(passed ? patch->result : trial.result);
    if (passed)
        *patch = trial;
    return passed;
}
