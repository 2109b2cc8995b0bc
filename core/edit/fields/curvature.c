#include "core/edit/fields/curvature.h"

#include "core/base/vector.h"
#include "core/spline/quadrature.h"
#include "core/spline/spline-private.h"

// Curvature divides by the square of a vanishing tangent, so it keeps further from a pole than the
// normal does.
static const double SINGULAR_CURVATURE = 1e-5;

enum {
    BENDING_POINTS = 3 // beyond degree + 1
};

static const double *jet_at(KwProbe *probe, KwJet jet, int node) {
    return kw_probe_jet(probe, jet) + 3 * (size_t)node;
}

static void surface_at(const KwRegular *regular G_GNUC_UNUSED, KwProbe *probe, int node,
                       const double *cross, double *value) {
    const double *u = jet_at(probe, KW_JET_U, node);
    const double *v = jet_at(probe, KW_JET_V, node);
    const double square = kw_dot(cross, cross, 3);
    double second[3];
    for (int k = 0; k < 3; k++)
        second[k] = kw_dot(jet_at(probe, KW_JET_UU + k, node), cross, 3) / sqrt(square);
    value[0] = (second[0] * second[2] - second[1] * second[1]) / square;
    value[1] = (second[0] * kw_dot(v, v, 3) - 2 * second[1] * kw_dot(u, v, 3) +
                second[2] * kw_dot(u, u, 3)) /
               (2 * square);
}

static void curve_at(const KwRegular *regular G_GNUC_UNUSED, KwProbe *probe, int node,
                     const double *tangent, double *value) {
    const double *second = jet_at(probe, KW_JET_UU, node);
    const double square = kw_dot(tangent, tangent, 3);
    const double along = kw_dot(second, tangent, 3) / square;
    for (int c = 0; c < 3; c++)
        value[c] = (second[c] - along * tangent[c]) / square;
}

// The least and the largest curvature towards the normal.
static void extremes_at(const KwRegular *regular, KwProbe *probe, int node, const double *cross,
                        double *value) {
    double curvature[3];
    if (probe->spline->space->directions == 1) {
        double normal[3];
        kw_cross(regular->plane, cross, normal);
        curve_at(regular, probe, node, cross, curvature);
        value[0] = value[1] = kw_dot(curvature, normal, 3) / kw_length(cross);
        return;
    }
    surface_at(regular, probe, node, cross, curvature);
    const double spread = sqrt(MAX(curvature[1] * curvature[1] - curvature[0], 0));
    value[0] = curvature[1] - spread;
    value[1] = curvature[1] + spread;
}

double *kw_surface_curvature(const KwSpline *surface, const KwLattice *lattice) {
    g_return_val_if_fail(surface->space->directions == 2, NULL);
    const KwRegular regular = {2, surface_at, .singular = SINGULAR_CURVATURE};
    const KwFunction function = kw_regular_function(&regular);
    return kw_function_sample(&function, surface, lattice, NULL);
}

double *kw_curve_curvature(const KwSpline *curve, const KwLattice *lattice) {
    g_return_val_if_fail(curve->space->directions == 1, NULL);
    const KwRegular regular = {3, curve_at, .singular = SINGULAR_CURVATURE};
    const KwFunction function = kw_regular_function(&regular);
    return kw_function_sample(&function, curve, lattice, NULL);
}

bool kw_bending_find(const KwSpline *spline, KwBending *bending, GCancellable *cancellable,
                     GError **error) {
    KwNormals normals;
    if (!kw_normals_of(spline, &normals, error))
        return false;
    const KwRegular regular = {
        2, extremes_at, SINGULAR_CURVATURE, {normals.plane[0], normals.plane[1], normals.plane[2]}};
    const KwFunction function = kw_regular_function(&regular);
    g_autoptr(KwQuadrature) quadrature =
        kw_quadrature_new(&function, spline, (KwQuadratureRule){BENDING_POINTS, true});
    *bending = (KwBending){.radius = {INFINITY, INFINITY}};
    for (int e = 0; e < spline->space->elements; e++) {
        if (!kw_quadrature_visit(quadrature, e, cancellable, error))
            return false;
        for (int i = 0; i < 2 * quadrature->samples.count; i++) {
            const int side = i % 2;
            const double curvature = side ? quadrature->values[i] : -quadrature->values[i];
            if (curvature > 0 && 1 / curvature < bending->radius[side]) {
                bending->radius[side] = 1 / curvature;
                kw_samples_parameters(&quadrature->samples, i / 2, bending->at[side]);
            }
        }
    }
    return true;
}
