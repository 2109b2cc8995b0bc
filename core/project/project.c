#include "core/project/project-internal.h"

#include "core/base/fail.h"
#include "core/project/convert.h"
#include "core/project/sweep/sweep.h"
#include "core/project/unstructured.h"
#include "core/spline/unstructured.h"

KwSpline *kw_spline_project(const KwSpline *source, const KwSpace *target,
                            const KwProjectOptions *options, KwProjectReport *report,
                            GCancellable *cancellable, GError **error) {
    const KwProjectOptions chosen = options ? *options : (KwProjectOptions){0};
    g_return_val_if_fail(source && target, NULL);
    g_return_val_if_fail((unsigned)chosen.method <= KW_METHOD_L2 &&
                             (unsigned)chosen.boundary <= KW_BOUNDARY_TANGENTS,
                         NULL);
    const KwProjectRules rules = kw_project_rules(chosen.method, chosen.boundary);
    return kw_spline_project_by(source, target, &rules, report, cancellable, error);
}

KwSpline *kw_spline_project_by(const KwSpline *source, const KwSpace *target,
                               const KwProjectRules *rules, KwProjectReport *report,
                               GCancellable *cancellable, GError **error) {
    return kw_spline_project_again(source, target, rules, NULL, NULL, report, cancellable, error);
}

KwSpline *kw_spline_project_again(const KwSpline *source, const KwSpace *target,
                                  const KwProjectRules *rules, const KwProjection *earlier,
                                  KwProjection **projection, KwProjectReport *report,
                                  GCancellable *cancellable, GError **error) {
    KwProjectReport unasked;
    report = report ? report : &unasked;
    if (!kw_space_check_knots(source->space, error) || !kw_space_check_knots(target, error) ||
        !kw_space_check_domain(source->space, target, error))
        return NULL;
    if (source->space->extracted)
        return kw_spaces_share_atlas(source->space, target)
                   ? kw_unstructured_project(source, target, rules, earlier, projection, report,
                                             cancellable, error)
                   : kw_fail_null(error, KW_ERROR_REFUSED, "the two come from different meshes");
    g_autoptr(KwSpline) alike = target->tspline ? kw_spline_to_tspline(source, target, error)
                                                : kw_spline_to_tensor(source, error);
    if (!alike)
        return NULL;
    return target->tspline ? kw_tspline_project(alike, target, rules, earlier, projection, report,
                                                cancellable, error)
                           : kw_sweep_project(alike, target, rules, report, cancellable, error);
}
