#include "core/formats/meshes/mesh-warnings.h"

#include "core/base/language.h"
#include "core/base/length.h"
#include "core/base/vector.h"
#include "core/spline/spline-private.h"

typedef double Distance(const KwMeshLayout *layout);

static double unfinished(const KwMeshLayout *layout) {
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
    const KwSpline *spline = layout->object->result;
    const KwKnots *knots = spline->space->knots[d];
    g_auto(KwMeshLattice) lattice = {{NULL}};
    double largest = 0;
    for (int e = 1; e < knots->elements && !spline->space->extracted; e++) {
        if (kw_knots_multiplicity(knots, knots->spans[e]) <= knots->degree)
            continue;
        if (!lattice.at[0]) {
            lattice = kw_mesh_lattice_of(layout->object);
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

static double unresolved(const KwMeshLayout *layout) {
    double largest = 0;
    for (guint i = 0; i < layout->patches->len; i++)
        largest = fmax(largest, kw_mesh_layout_patch(layout, i)->unresolved);
    for (int d = 0; d < layout->object->result->space->directions; d++)
        largest = fmax(largest, half_gap(layout, d));
    return largest > kw_mesh_noise(layout->object->result) ? largest + layout->trim_distance : 0;
}

static double noise(const KwMeshLayout *layout) {
    const double own = kw_mesh_noise(layout->object->result);
    return layout->tolerance > 0 && own > layout->tolerance && unfinished(layout) == 0 ? own : 0;
}

void kw_mesh_warn(const GArray *plan, double rounding, const char *units, const KwIo *io) {
    static const struct {
        Distance *distance;
        const char *words;
    } CAUSES[] = {
        {unfinished, N_("The mesh of %s lies up to %s from the shape, more than the tolerance of "
                        "%s: a finer mesh would pass the limit on its size.")},
        {unresolved, N_("The mesh of %s lies up to %s from the shape, more than the tolerance of "
                        "%s: the shape jumps at a knot, or turns too abruptly to be followed.")},
        {noise, N_("The mesh of %s lies up to %s from the shape, more than the tolerance of %s: "
                   "its coordinates have too few digits to come closer.")},
    };
    for (size_t k = 0; io->warnings && k < G_N_ELEMENTS(CAUSES); k++) {
        const KwMeshLayout *worst = NULL;
        double largest = 0;
        for (guint i = 0; i < plan->len; i++) {
            const KwMeshLayout *layout = kw_mesh_plan_layout(plan, i);
            const double distance = CAUSES[k].distance(layout);
            if (distance > largest && distance + rounding > layout->tolerance) {
                largest = distance;
                worst = layout;
            }
        }
        if (worst)
            kw_warn(io->warnings, CAUSES[k].words, worst->object->name,
                    kw_length_text(kw_number_rounded_up(largest + rounding, 2), units).text,
                    kw_length_text(kw_number_rounded(worst->tolerance, 3), units).text);
    }
}
