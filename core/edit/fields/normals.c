#include "core/edit/fields/normals.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/base/vector.h"
#include "core/spline/plane.h"
#include "core/spline/spline-private.h"

#include <float.h>
#include <string.h>

// A curve is plane if its control points leave a plane by at most this fraction of its size. Files
// that keep seven digits stay within it.
static const double FLAT = 1e-6;

// Near a pole the normal is off by about this much through moving inwards, and by the rounding
// error over this through cancellation. The square root of the rounding error balances the two.
static const double SINGULAR_NORMAL = 1e-8;

// A straight line lies in the plane that is as nearly level as can be; an upright one in y = const.
static void choose_plane(const double axis[3], double normal[3]) {
    const int up = hypot(axis[0], axis[1]) > FLAT ? 2 : 1;
    for (int c = 0; c < 3; c++)
        normal[c] = (c == up) - axis[up] * axis[c];
    kw_normalise(normal);
}

static void normal_at(const KwNormals *normals, KwProbe *probe, int node G_GNUC_UNUSED,
                      const double *cross, double *value) {
    double normal[3] = {cross[0], cross[1], cross[2]};
    if (probe->spline->space->directions == 1)
        kw_cross(normals->plane, cross, normal);
    const double factor = 1 / sqrt(MAX(kw_dot(normal, normal, 3), DBL_MIN));
    for (int c = 0; c < normals->width && c < 3; c++)
        value[c] = factor * normal[c];
}

bool kw_normals_of(const KwSpline *spline, KwNormals *normals, GError **error) {
    const int directions = spline->space->directions;
    const double size = kw_spline_size(spline);
    *normals = (KwNormals){
        directions == 1 && spline->dimension < 3 ? 2 : 3, normal_at, SINGULAR_NORMAL, {0, 0, 1}};
    if (directions == 3)
        return kw_fail(error, KW_ERROR_REFUSED, "a volume has no normals");
    if (size == 0 || (directions == 2 && spline->dimension == 1))
        return kw_fail(error, KW_ERROR_REFUSED, "this %s has no %s, and so no normals",
                       _(kw_directions_noun(directions)),
                       directions == 1 ? _("length") : _("area"));
    if (directions == 2 || spline->dimension < 3)
        return true;

    const KwPlane plane = kw_spline_plane(spline);
    memcpy(normals->plane, plane.normal, sizeof plane.normal);
    const bool straight = plane.width <= FLAT * size;
    if (straight)
        choose_plane(plane.axis, normals->plane);
    return straight || plane.height <= FLAT * size ||
           kw_fail(error, KW_ERROR_REFUSED,
                   "only a plane curve has normals; the control points of this one leave their "
                   "plane by %s%% of its size",
                   kw_number_rounded(100 * plane.height / size, 2).text);
}

double *kw_normals_sample(const KwSpline *spline, const KwLattice *lattice, GError **error) {
    KwNormals normals;
    if (!kw_normals_of(spline, &normals, error))
        return NULL;
    normals.width = 3;
    const KwFunction function = kw_regular_function(&normals);
    return kw_function_sample(&function, spline, lattice, NULL);
}

KwSpline *kw_normals_lift(const KwSpline *spline, const KwFunctionOptions *options,
                          KwMethod *method, GCancellable *cancellable, GError **error) {
    KwNormals normals;
    if (!kw_normals_of(spline, &normals, error))
        return NULL;
    const KwFunction function = kw_regular_function(&normals);
    return kw_function_project(&function, spline, options, method, cancellable, error);
}

bool kw_normals_measure(const KwSpline *spline, const KwSpline *lifted, KwFieldError *measured,
                        GCancellable *cancellable, GError **error) {
    KwNormals normals;
    if (!kw_normals_of(spline, &normals, error))
        return false;
    normals.width = lifted->dimension;
    if (normals.width < 2 || normals.width > 3)
        return kw_fail(error, KW_ERROR_REFUSED, "a normal has 2 or 3 coordinates, not %d",
                       normals.width);
    const KwFunction function = kw_regular_function(&normals);
    return kw_function_measure(&function, spline, lifted, &(KwMeasureOptions){.angles = true},
                               measured, cancellable, error);
}
