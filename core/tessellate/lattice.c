#include "core/tessellate/lattice.h"

#include "core/base/arrays.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Parameters closer than this, relative to the domain, would only make slivers.
static const double SAME_PARAMETER = 1e-9;

// Where a lattice is as fine as that on purpose, the same holds for this share of its intervals.
static const double SAME_IN_INTERVAL = 1e-3;

KwLattice kw_mesh_lattice_view(const KwMeshLattice *lattice) {
    KwLattice view;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        view.at[d] = (const double *)lattice->at[d]->data;
        view.count[d] = (int)lattice->at[d]->len;
    }
    return view;
}

void kw_mesh_lattice_clear(KwMeshLattice *lattice) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_clear_pointer(&lattice->at[d], g_array_unref);
}

void kw_mesh_parameters_add(GArray *at, const GArray *others) {
    const double *own = (const double *)at->data;
    const double *t = (const double *)others->data;
    const int last = (int)at->len - 1;
    g_autoptr(GArray) fresh = g_array_new(false, false, sizeof(double));
    for (guint i = 0; i < others->len; i++) {
        const double room = fmin(i > 0 ? t[i] - t[i - 1] : INFINITY,
                                 i + 1 < others->len ? t[i + 1] - t[i] : INFINITY);
        const double slack = fmin(SAME_PARAMETER * (own[last] - own[0]), SAME_IN_INTERVAL * room);
        const int next = 1 + kw_count_below(own + 1, last - 1, t[i]);
        if (t[i] > own[next - 1] + slack && t[i] < own[next] - slack && (i == 0 || t[i] > t[i - 1]))
            g_array_append_val(fresh, t[i]);
    }
    if (fresh->len > 0)
        g_array_sort(g_array_append_vals(at, fresh->data, fresh->len), kw_ascending);
}

// The ends of the domain of `knots`, and those of `others` that make no slivers.
static GArray *parameters_new(const KwKnots *knots, const GArray *others) {
    g_autoptr(GArray) sorted = g_array_copy((GArray *)others);
    g_array_sort(sorted, kw_ascending);
    double last = kw_knots_start(knots);
    const double end = kw_knots_end(knots);
    const double slack = SAME_PARAMETER * (end - last);
    GArray *at = g_array_append_vals(g_array_new(false, false, sizeof(double)), &last, 1);
    for (guint i = 0; i < sorted->len; i++) {
        const double t = g_array_index(sorted, double, i);
        if (t > last + slack && t < end - slack) {
            last = t;
            g_array_append_val(at, last);
        }
    }
    return g_array_append_vals(at, &end, 1);
}

// Between more than `degree` knots a shape can travel any distance, however close they are.
static void add_crowded_knots(GArray *at, const KwKnots *knots) {
    const double slack =
        knots->degree * SAME_PARAMETER * (kw_knots_end(knots) - kw_knots_start(knots));
    g_autoptr(GArray) crowded = g_array_new(false, false, sizeof(double));
    for (int i = 0, next = 0; i < knots->count + 1; i++) {
        if (knots->values[i + knots->degree] - knots->values[i] > slack)
            continue;
        for (next = MAX(next, i); next <= i + knots->degree; next++)
            g_array_append_val(crowded, knots->values[next]);
    }
    kw_mesh_parameters_add(at, crowded);
}

static GArray *breaks_of(const KwMeshSubject *subject, int d) {
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(double));
    for (int i = 0; i < (subject->original ? 2 : 1); i++) {
        int length = 0;
        const KwSpace *space = (i ? subject->original : subject->spline)->space;
        const double *values = kw_knots_values(kw_space_knots(space, d), &length);
        g_array_append_vals(all, values, length);
    }
    if (subject->place)
        g_array_append_vals(all, &subject->place[d], 1);
    const KwKnots *knots = kw_space_knots(subject->spline->space, d);
    GArray *at = parameters_new(knots, all);
    add_crowded_knots(at, knots);
    return at;
}

static GArray *missing_direction(void) {
    return g_array_set_size(g_array_new(false, true, sizeof(double)), 1);
}

KwMeshLattice kw_mesh_lattice_of(const KwMeshSubject *subject) {
    KwMeshLattice lattice;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        lattice.at[d] =
            d < subject->spline->space->directions ? breaks_of(subject, d) : missing_direction();
    return lattice;
}

KwMeshLattice kw_mesh_lattice_around(const KwSpace *space, const double *inner) {
    KwMeshLattice lattice;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        g_autoptr(GArray) others = g_array_new(false, false, sizeof(double));
        if (inner && d < space->directions)
            g_array_append_vals(others, &inner[d], 1);
        lattice.at[d] =
            d < space->directions ? parameters_new(space->knots[d], others) : missing_direction();
    }
    return lattice;
}

void kw_mesh_lattice_divide(KwMeshLattice *lattice, int d, int pieces, const bool *marks) {
    g_autoptr(GArray) coarse = lattice->at[d];
    const double *t = (const double *)coarse->data;
    GArray *finer = g_array_new(false, false, sizeof(double));
    for (guint i = 0; i + 1 < coarse->len; i++)
        for (int k = 0; k < (!marks || marks[i] ? pieces : 1); k++)
            g_array_append_vals(finer, (double[]){t[i] + (t[i + 1] - t[i]) * k / pieces}, 1);
    lattice->at[d] = g_array_append_vals(finer, &t[coarse->len - 1], 1);
}
