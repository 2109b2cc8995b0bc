#include "core/formats/meshes/mesh-lattice.h"

#include "core/base/arrays.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Parameters closer than this, relative to the domain, would only make slivers.
static const double SAME_PARAMETER = 1e-9;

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
    g_autoptr(GArray) all = g_array_append_vals(g_array_copy(at), others->data, others->len);
    g_array_sort(all, kw_ascending);
    double last = g_array_index(at, double, 0);
    const double end = g_array_index(at, double, at->len - 1);
    const double slack = SAME_PARAMETER * (end - last);
    g_array_set_size(at, 1);
    for (guint i = 0; i < all->len; i++) {
        const double t = g_array_index(all, double, i);
        if (t > last + slack && t < end - slack) {
            last = t;
            g_array_append_val(at, last);
        }
    }
    g_array_append_val(at, end);
}

GArray *kw_mesh_parameters_new(const KwKnots *knots, const GArray *others) {
    const double ends[] = {kw_knots_start(knots), kw_knots_end(knots)};
    GArray *at = g_array_append_vals(g_array_new(false, false, sizeof(double)), ends, 2);
    kw_mesh_parameters_add(at, others);
    return at;
}

static GArray *breaks_of(const KwObject *object, int d) {
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(double));
    for (int i = 0; i < 2; i++) {
        int length = 0;
        const KwSpace *space = (i ? object->original : object->result)->space;
        const double *values = kw_knots_values(kw_space_knots(space, d), &length);
        g_array_append_vals(all, values, length);
    }
    if (kw_object_is_edited(object) && object->measured)
        g_array_append_vals(all, &object->deviation.at[d], 1);
    return kw_mesh_parameters_new(kw_space_knots(object->result->space, d), all);
}

// Each interval, or each that is marked, in equal pieces.
static GArray *divided(const GArray *at, int pieces, const bool *marks) {
    const double *t = (const double *)at->data;
    GArray *finer = g_array_new(false, false, sizeof(double));
    for (guint i = 0; i + 1 < at->len; i++)
        for (int k = 0; k < (!marks || marks[i] ? pieces : 1); k++)
            g_array_append_vals(finer, (double[]){t[i] + (t[i + 1] - t[i]) * k / pieces}, 1);
    return g_array_append_vals(finer, &t[at->len - 1], 1);
}

static void divide(GArray **at, int pieces, const bool *marks) {
    g_autoptr(GArray) coarse = *at;
    *at = divided(coarse, pieces, marks);
}

// From `middle` to the line through its neighbours, which lie `step` numbers before and after it.
static double sag_at(const double *middle, ptrdiff_t step) {
    double chord[3];
    double offset[3];
    double along = 0;
    double square = 0;
    for (int c = 0; c < 3; c++) {
        chord[c] = middle[c + step] - middle[c - step];
        offset[c] = middle[c] - middle[c - step];
        along += chord[c] * offset[c];
        square += chord[c] * chord[c];
    }
    const double share = square > 0 ? along / square : 0;
    double sum = 0;
    for (int c = 0; c < 3; c++)
        sum += (offset[c] - share * chord[c]) * (offset[c] - share * chord[c]);
    return sqrt(sum);
}

// A sample with odd places is the middle of an edge or a diagonal.
bool kw_mesh_mark_sagging(const double *samples, const int *size, double limit, bool **marks) {
    bool any = false;
    for (int i = 0; i < kw_grid_count(size); i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, place);
        const int odd[] = {place[0] % 2, place[1] % 2, place[2] % 2};
        const int ways = odd[0] + odd[1] + odd[2];
        // A diagonal sags by as much as its edges together; only more than that is a twist.
        if (ways == 0 ||
            sag_at(samples + 3 * (size_t)i, 3 * kw_grid_index(size, odd)) <= (2 * ways - 1) * limit)
            continue;
        any = true;
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            marks[d][place[d] / 2] |= odd[d];
    }
    return any;
}

static bool refine(KwMeshLattice *lattice, const KwSpline *spline, double limit) {
    KwMeshLattice halves = {0};
    bool *marks[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        halves.at[d] = divided(lattice->at[d], 2, NULL);
        marks[d] = g_new0(bool, lattice->at[d]->len);
    }
    const KwLattice view = kw_mesh_lattice_view(&halves);
    g_autofree double *samples = kw_spline_sample(spline, &view, KW_SAMPLE_POINTS);
    const bool any = kw_mesh_mark_sagging(samples, view.count, limit, marks);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        divide(&lattice->at[d], 2, marks[d]);
        g_free(marks[d]);
    }
    kw_mesh_lattice_clear(&halves);
    return any;
}

static double size_of(const KwMeshLattice *lattice) {
    return (double)lattice->at[0]->len * lattice->at[1]->len * lattice->at[2]->len;
}

KwMeshLattice kw_mesh_lattice_of(const KwObject *object) {
    const KwSpline *spline = object->result;
    const int directions = kw_space_directions(spline->space);
    const double budget = directions == 3 ? KW_MESH_VOLUME_BUDGET : KW_MESH_SURFACE_BUDGET;
    KwMeshLattice lattice = {0};
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        lattice.at[d] = d < directions
                            ? breaks_of(object, d)
                            : g_array_set_size(g_array_new(false, true, sizeof(double)), 1);
    // The middle of a span alone would miss an S.
    const bool affordable = size_of(&lattice) < budget / (1 << directions);
    for (int d = 0; affordable && d < MIN(directions, KW_MAX_DIRECTIONS); d++)
        divide(&lattice.at[d], kw_space_degree(spline->space, d) / 2 + 1, NULL);
    const double limit = KW_MESH_SAG * kw_spline_size(spline);
    for (int round = 0; round < KW_MESH_HALVINGS && size_of(&lattice) < budget; round++)
        if (!refine(&lattice, spline, limit))
            break;
    return lattice;
}
