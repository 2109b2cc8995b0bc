#include "core/edit/fields/curvature.h"

#include "core/base/vector.h"
#include "core/edit/fields/regular.h"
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

static void surface_at(KwProbe *probe, int node, const double *cross,
                       const void *data G_GNUC_UNUSED, double *value) {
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

static void curve_at(KwProbe *probe, int node, const double *tangent,
                     const void *data G_GNUC_UNUSED, double *value) {
    const double *second = jet_at(probe, KW_JET_UU, node);
    const double square = kw_dot(tangent, tangent, 3);
    const double along = kw_dot(second, tangent, 3) / square;
    for (int c = 0; c < 3; c++)
        value[c] = (second[c] - along * tangent[c]) / square;
}

// The least and the largest curvature towards the normal.
static void extremes_at(KwProbe *probe, int node, const double *cross, const void *data,
                        double *value) {
    double curvature[3];
    if (probe->spline->space->directions == 1) {
        double normal[3];
        kw_cross(((const KwNormals *)data)->plane, cross, normal);
        curve_at(probe, node, cross, NULL, curvature);
        value[0] = value[1] = kw_dot(curvature, normal, 3) / kw_length(cross);
        return;
    }
    surface_at(probe, node, cross, NULL, curvature);
    const double spread = sqrt(MAX(curvature[1] * curvature[1] - curvature[0], 0));
    value[0] = curvature[1] - spread;
    value[1] = curvature[1] + spread;
}

static void evaluate(const KwSamples *samples, double *values, gpointer regular) {
    kw_regular_evaluate(regular, samples, values);
}

double *kw_surface_curvature(const KwSpline *surface, const KwLattice *lattice) {
    g_return_val_if_fail(surface->space->directions == 2, NULL);
    KwRegular regular = {2, surface_at, NULL, SINGULAR_CURVATURE};
    return kw_function_sample(&(KwFunction){regular.width, evaluate, &regular}, surface, lattice);
}

double *kw_curve_curvature(const KwSpline *curve, const KwLattice *lattice) {
    g_return_val_if_fail(curve->space->directions == 1, NULL);
    KwRegular regular = {3, curve_at, NULL, SINGULAR_CURVATURE};
    return kw_function_sample(&(KwFunction){regular.width, evaluate, &regular}, curve, lattice);
}

bool kw_bending_find(const KwSpline *spline, KwBending *bending, GCancellable *cancellable,
                     GError **error) {
    KwNormals normals;
    if (!kw_normals_of(spline, &normals, error))
        return false;
    KwRegular regular = {2, extremes_at, &normals, SINGULAR_CURVATURE};
    const KwFunction function = {regular.width, evaluate, &regular};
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
