#include "core/edit/offset/drift.h"

#include "core/base/vector.h"
#include "core/edit/fields/normals.h"
#include "core/measure/measure-internal.h"
#include "core/spline/primitives.h"
#include "core/spline/sample.h"
#include "core/spline/unstructured.h"

enum {
    TICKS = 9,
    QUINTIC = 5,
};

// One side of a cell as a Bézier patch.
static KwSpline *patch_of(const KwUCell *cell, int side, const KwSpline *spline) {
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(QUINTIC, 1), kw_knots_uniform(QUINTIC, 1)});
    KwNet net = {{QUINTIC + 1, QUINTIC + 1, 1}, 4, .rational = true};
    net.values = g_new0(double, kw_net_length(&net));
    kw_ucell_net(cell, side, spline, QUINTIC, (double[3]){0}, net.width, net.values);
    return kw_net_to_spline(&net, space);
}

static double drift_on(const KwUCell *cell, const KwSpline *const splines[2], double distance) {
    double ticks[TICKS];
    for (int i = 0; i < TICKS; i++)
        ticks[i] = i / (TICKS - 1.0);
    const KwLattice lattice = {{ticks, ticks}, {TICKS, TICKS}};
    g_autoptr(GPtrArray) samples = g_ptr_array_new_with_free_func(g_free);
    for (int side = 0; side < 2; side++) {
        g_autoptr(KwSpline) patch = patch_of(cell, side, splines[side]);
        g_ptr_array_add(samples, kw_spline_sample(patch, &lattice, KW_SAMPLE_POINTS));
        g_ptr_array_add(samples, kw_normals_sample(patch, &lattice, NULL));
    }
    double *const *all = (double *const *)samples->pdata;
    double most = 0;
    for (size_t i = 0; all[1] && all[3] && i < 3 * (size_t)TICKS * TICKS; i += 3) {
        double way[3];
        kw_subtract(all[2] + i, all[0] + i, way);
        most = fmax(most, fabs(kw_dot(way, all[1] + i, 3) / distance) + 1 -
                              kw_dot(all[1] + i, all[3] + i, 3));
    }
    return most;
}

bool kw_drift_add(const KwSpline *given, const KwSpline *refined, double distance,
                  KwElementError *elements, KwFieldError *total) {
    const int count = refined->space->elements;
    g_autofree KwElementDeviation *map = g_new0(KwElementDeviation, count);
    g_autoptr(GArray) all = kw_found_new();
    for (int e = 0; e < count; e++)
        g_array_append_val(all, e);
    kw_deviation_map_update(map, given, refined, all, NULL);
    g_autoptr(KwUOverlay) overlay = kw_space_overlay(given->space, refined->space);
    const double exact = kw_spline_exact_tolerance(given);
    bool any = false;
    for (int e = 0; e < count; e++) {
        double drift = 0;
        for (int i = overlay->firsts[e]; map[e].bound > exact && i < overlay->firsts[e + 1]; i++)
            drift = fmax(drift, drift_on(kw_ucell(overlay, i), (const KwSpline *[]){given, refined},
                                         distance));
        any |= drift > 0;
        // It is no matter of one direction.
        if (drift > elements[e].max)
            elements[e].change[0] = elements[e].change[1] = drift;
        elements[e].max += drift;
        if (elements[e].max > total->max) {
            total->max = elements[e].max;
            memcpy(total->at, (double[]){e + 0.5, 0.5}, 2 * sizeof(double));
        }
    }
    return any;
}
