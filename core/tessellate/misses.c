#include "core/tessellate/misses.h"

#include "core/base/vector.h"
#include "core/spline/spline-private.h"

double kw_mesh_miss_unfinished(const KwMeshLayout *layout) {
    double largest = layout->strays;
    for (guint i = 0; i < layout->patches->len; i++)
        largest = fmax(largest, kw_mesh_layout_patch(layout, i)->unfinished);
    const double limit = kw_mesh_layout_patch(layout, 0)->goal.limit;
    if (largest == 0 && !layout->coarse_trims)
        return 0;
    return fmax(fmax(largest, limit), layout->trim_distance) + layout->trim_distance;
}

// A knot of more than the degree's multiplicity lets the shape jump, and facets bridge the gap.
static double half_gap(const KwMeshLayout *layout, int d) {
    const KwSpline *spline = layout->subject.spline;
    const KwKnots *knots = spline->space->knots[d];
    g_auto(KwMeshLattice) lattice = {{NULL}};
    double largest = 0;
    for (int e = 1; e < knots->elements && !kw_space_is_extracted(spline->space); e++) {
        if (kw_knots_multiplicity(knots, knots->spans[e]) <= knots->degree)
            continue;
        if (!lattice.at[0]) {
            lattice = kw_mesh_lattice_of(&layout->subject);
            for (int k = 0; k < spline->space->directions; k++)
                kw_mesh_lattice_divide(&lattice, k, kw_space_degree(spline->space, k), NULL);
        }
        KwLattice view = kw_mesh_lattice_view(&lattice);
        double at = kw_knots_border(knots, e);
        view.at[d] = &at;
        view.count[d] = 1;
        g_autofree double *after = kw_spline_sample(spline, &view, KW_SAMPLE_POINTS);
        at = nextafter(at, -INFINITY);
        g_autofree double *before = kw_spline_sample(spline, &view, KW_SAMPLE_POINTS);
        for (size_t i = 0; i < (size_t)kw_grid_count(view.count); i++)
            largest = fmax(largest, kw_distance(before + 3 * i, after + 3 * i) / 2);
    }
    return largest;
}

double kw_mesh_miss_unresolved(const KwMeshLayout *layout) {
    double largest = 0;
    for (guint i = 0; i < layout->patches->len; i++)
        largest = fmax(largest, kw_mesh_layout_patch(layout, i)->unresolved);
    for (int d = 0; d < layout->subject.spline->space->directions; d++)
        largest = fmax(largest, half_gap(layout, d));
    return largest > kw_mesh_noise(layout->subject.spline) ? largest + layout->trim_distance : 0;
}

double kw_mesh_miss_noise(const KwMeshLayout *layout) {
    const double own = kw_mesh_noise(layout->subject.spline);
    return layout->tolerance > 0 && own > layout->tolerance && kw_mesh_miss_unfinished(layout) == 0
               ? own
               : 0;
}

double kw_mesh_miss_gap(const KwMeshLayout *layout, double tolerance) {
    const double own = kw_mesh_layout_patch(layout, 0)->goal.limit + layout->trim_distance;
    return layout->shift > tolerance / 2 || layout->filled > tolerance
               ? fmax(layout->shift + own, layout->filled)
               : 0;
}
