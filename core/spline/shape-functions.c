#include "core/spline/shape-functions.h"

#include "core/base/band.h"
#include "core/spline/probe.h"

#include <string.h>

KwShapeFunctions *kw_shape_functions_new(const KwSpline *surface) {
    KwShapeFunctions *functions = g_new0(KwShapeFunctions, 1);
    functions->surface = surface;
    functions->local = kw_local_new(surface->space, false);
    return functions;
}

void kw_shape_functions_free(KwShapeFunctions *functions) {
    kw_local_free(functions->local);
    g_free(functions->values);
    g_free(functions);
}

static void load(KwShapeFunctions *functions, int element) {
    KwLocal *local = functions->local;
    if (functions->values && local->index == element)
        return;
    kw_local_load(local, element);
    functions->count = local->element.functions;
    functions->numbers = local->functions;
    functions->values = g_realloc_n(functions->values, functions->count, sizeof *functions->values);
}

void kw_shape_functions_on(KwShapeFunctions *functions, int element, const double at[2]) {
    load(functions, element);
    const KwLocal *local = functions->local;
    const KwElement *box = &local->element;
    double tables[2][KW_PROBE_ORDERS][KW_MAX_ORDER];
    for (int d = 0; d < 2; d++)
        kw_legendre_at(local->order[d], (at[d] - box->from[d]) / (box->to[d] - box->from[d]),
                       tables[d][0], tables[d][1], tables[d][2]);
    double sum[3] = {0};
    for (int a = 0; a < functions->count; a++) {
        const double *series = local->series + (size_t)a * local->terms;
        const double *weights = functions->surface->weights;
        double *value = memset(functions->values[a], 0, sizeof *functions->values);
        for (int j = 0; j < local->order[1]; j++)
            for (int i = 0; i < local->order[0]; i++, series++) {
                value[0] += *series * tables[0][0][i] * tables[1][0][j];
                value[1] += *series * tables[0][1][i] * tables[1][0][j];
                value[2] += *series * tables[0][0][i] * tables[1][1][j];
            }
        for (int k = 0; k < 3; k++) {
            value[k] *= (weights ? weights[local->functions[a]] : 1) /
                        (k ? box->to[k - 1] - box->from[k - 1] : 1);
            sum[k] += value[k];
        }
    }
    memset(functions->point, 0, sizeof functions->point);
    memset(functions->along, 0, sizeof functions->along);
    for (int a = 0; a < functions->count; a++) {
        double *value = functions->values[a];
        double point[3];
        kw_spline_point(functions->surface, local->functions[a], point);
        value[0] /= sum[0];
        kw_add_scaled(functions->point, value[0], point, 3);
        for (int d = 0; d < 2; d++) {
            value[d + 1] = (value[d + 1] - value[0] * sum[d + 1]) / sum[0];
            kw_add_scaled(functions->along[d], value[d + 1], point, 3);
        }
    }
}

static int element_at(const KwSpace *space, const double at[2]) {
    if (!space->tspline)
        return kw_knots_find(space->knots[0], at[0]) +
               space->knots[0]->elements * kw_knots_find(space->knots[1], at[1]);
    const KwArea spot = kw_tmesh_basis_spot(space->tspline, at);
    g_autoptr(GArray) found = kw_found_new();
    kw_boxes_find(space->tspline->elements, &spot, found);
    return kw_found_at(found, 0);
}

void kw_shape_functions_at(KwShapeFunctions *functions, const double at[2]) {
    const KwSpace *space = functions->surface->space;
    const double place[] = {kw_knots_confine(space->knots[0], at[0]),
                            kw_knots_confine(space->knots[1], at[1])};
    kw_shape_functions_on(functions, element_at(space, place), place);
}
