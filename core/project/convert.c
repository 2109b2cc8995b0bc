#include "core/project/convert.h"

#include "core/project/sweep/sweep.h"
#include "core/project/tspline/tspline.h"
#include "core/spline/spline-private.h"
#include "core/spline/tspline.h"

static const KwProjectRules USUAL = {0};

KwSpline *kw_spline_to_tspline(const KwSpline *spline, const KwSpace *over, GError **error) {
    if (spline->space->tspline)
        return kw_spline_ref(spline);
    g_autoptr(KwSpace) space = kw_space_to_tspline(spline->space, over, error);
    g_autoptr(KwSpace) open = space ? kw_space_new_tensor(2, space->knots, error) : NULL;
    KwProjectReport report;
    g_autoptr(KwSpline) clamped =
        open ? kw_sweep_project(spline, open, &USUAL, &report, NULL, error) : NULL;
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
        full ? kw_tspline_project(spline, full, &USUAL, NULL, NULL, &report, NULL, error) : NULL;
    return refined ? kw_spline_relabel(refined, tensor) : NULL;
}
