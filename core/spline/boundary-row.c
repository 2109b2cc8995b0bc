#include "core/spline/boundary-row.h"

#include <math.h>
#include <string.h>

typedef struct {
    int start, function; // by where its anchor starts along the side
} Member;

static int compare_members(gconstpointer a, gconstpointer b) {
    return ((const Member *)a)->start - ((const Member *)b)->start;
}

static int *find_layer(const KwSpace *space, int direction, double value, int layer, int *count) {
    KwArea strip = kw_tmesh_basis_spot(space->tspline, (const double[]){value, value});
    strip.from[1 - direction] = -INFINITY;
    strip.to[1 - direction] = INFINITY;
    g_autoptr(GArray) found = kw_found_new();
    kw_tmesh_basis_find(space->tspline, &strip, found);

    g_autoptr(GArray) members = g_array_new(false, false, sizeof(Member));
    for (guint i = 0; i < found->len; i++) {
        const KwTMeshFunction *function = &space->tspline->functions[kw_found_at(found, i)];
        Member member = {function->anchor.range[1 - direction].from, kw_found_at(found, i)};
        if (kw_factor_repeats(function->factors[direction], value) ==
            space->knots[direction]->degree + 1 - layer)
            g_array_append_val(members, member);
    }
    g_array_sort(members, compare_members);
    *count = (int)members->len;
    int *functions = g_new0(int, *count + 1);
    for (int i = 0; i < *count; i++)
        functions[i] = g_array_index(members, Member, i).function;
    return functions;
}

KwBoundaryRow kw_boundary_row_of(const KwSpace *space, int direction, int side) {
    const KwTMeshFunction *functions = space->tspline->functions;
    const int along = 1 - direction;
    const int degree = space->knots[along]->degree;
    const KwKnots *across = space->knots[direction];
    const double value = side ? kw_knots_end(across) : kw_knots_start(across);
    KwBoundaryRow boundary = {0};
    int inner = 0;
    boundary.layers[0] = find_layer(space, direction, value, 0, &boundary.count);
    boundary.layers[1] = find_layer(space, direction, value, 1, &inner);

    double *values = g_new0(double, boundary.count + degree + 1);
    bool alike = inner == boundary.count;
    for (int i = 0; i < boundary.count; i++) {
        const KwFactor *factor = functions[boundary.layers[0][i]].factors[along];
        memcpy(values + i, factor->t, (degree + 2) * sizeof *values);
        alike = alike && functions[boundary.layers[1][i]].factors[along] == factor;
    }
    boundary.knots = kw_knots_take(degree, values, boundary.count + degree + 1, false);
    boundary.depths = g_new0(double, inner);
    for (int i = 0; i < inner; i++) {
        const double *knots = functions[boundary.layers[1][i]].factors[direction]->t;
        boundary.depths[i] = fabs(knots[side ? 1 : across->degree] - value) / across->degree;
    }
    if (!alike)
        g_clear_pointer(&boundary.layers[1], g_free);
    return boundary;
}

void kw_boundary_row_clear(KwBoundaryRow *boundary) {
    g_clear_pointer(&boundary->knots, kw_knots_unref);
    g_clear_pointer(&boundary->layers[0], g_free);
    g_clear_pointer(&boundary->layers[1], g_free);
    g_clear_pointer(&boundary->depths, g_free);
}

KwSpline *kw_boundary_row_curve(const KwSpline *spline, const KwBoundaryRow *boundary) {
    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){kw_knots_ref(boundary->knots)});
    return kw_spline_gather(spline, space, boundary->layers[0]);
}
