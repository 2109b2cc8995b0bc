#include "core/tessellate/stitch.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/spline/spline-private.h"

#include <float.h>

// Elements meet only as well as the digits of their file allow: within this part of a side.
static const double SAME_SIDE = 1e-5;

// Sides are compared at these fractions of their domain, which are the same from either end.
static const double PLACES[] = {0, 0.37, 0.63, 1};
enum {
    PLACE_COUNT = G_N_ELEMENTS(PLACES)
};

// Sides are sorted along this vector, which no row of patches is likely to be square to.
static const double SKEW[] = {0.2360680, 0.3166248, 0.4142136};

typedef struct {
    double key; // to sort by; the same from either end
    int axis;   // twice the number of its element, plus the direction along it
    double range[2];
    double points[PLACE_COUNT][3];
} Side;

static void add_sides(GArray *sides, const KwSpline *surface, int element) {
    for (int k = 0; k < 4; k++) {
        const int along = k / 2;
        const KwKnots *knots = surface->space->knots[along];
        const KwKnots *across = surface->space->knots[1 - along];
        Side side = {0, 2 * element + along, {kw_knots_start(knots), kw_knots_end(knots)}, {{0}}};
        for (int i = 0; i < PLACE_COUNT; i++) {
            double at[2];
            at[along] = (1 - PLACES[i]) * side.range[0] + PLACES[i] * side.range[1];
            at[1 - along] = k % 2 ? kw_knots_end(across) : kw_knots_start(across);
            kw_spline_evaluate(surface, at, side.points[i]);
            side.key += kw_dot(side.points[i], SKEW, 3) / PLACE_COUNT;
        }
        g_array_append_val(sides, side);
    }
}

static bool are_same(const Side *a, const Side *b, bool reversed, double slack) {
    bool same = a->range[0] == b->range[0] && a->range[1] == b->range[1];
    for (int i = 0; same && i < 3 * PLACE_COUNT; i++)
        same = fabs(a->points[i / 3][i % 3] -
                    b->points[reversed ? PLACE_COUNT - 1 - i / 3 : i / 3][i % 3]) < slack;
    return same;
}

// Marks an axis as `mirrored` where a neighbour runs the other way.
static void join_neighbours(GArray *sides, int *parents, bool *mirrored) {
    g_array_sort(sides, kw_ascending);
    for (guint i = 0; i < sides->len; i++) {
        const Side *side = &g_array_index(sides, Side, i);
        const double noise = 64 * DBL_EPSILON * kw_length(side->points[0]);
        const double length = kw_distance(side->points[0], side->points[2]);
        // Sides that are one point have no vertices to share.
        const double slack = length > noise ? SAME_SIDE * length + noise : 0;
        const double reach = side->key + slack + noise;
        for (guint k = i + 1; k < sides->len && g_array_index(sides, Side, k).key <= reach; k++) {
            const Side *other = &g_array_index(sides, Side, k);
            const bool reversed = are_same(side, other, true, slack);
            if (reversed || are_same(side, other, false, slack))
                parents[kw_root_of(parents, side->axis)] = kw_root_of(parents, other->axis);
            mirrored[side->axis] |= reversed;
        }
    }
}

static GArray **axis_at(const GArray *elements, int axis) {
    return &g_array_index(elements, KwMeshPatch, axis / 2).lattice.at[axis % 2];
}

static void add_mirror_image(GArray *at) {
    g_autoptr(GArray) image = g_array_copy(at);
    const double sum = g_array_index(at, double, 0) + g_array_index(at, double, at->len - 1);
    for (guint i = 0; i < image->len; i++)
        g_array_index(image, double, i) = sum - g_array_index(at, double, at->len - 1 - i);
    kw_mesh_parameters_add(at, image);
}

void kw_mesh_stitch_elements(const GArray *elements) {
    g_autoptr(GArray) sides = g_array_new(false, false, sizeof(Side));
    for (guint i = 0; i < elements->len; i++)
        add_sides(sides, g_array_index(elements, KwMeshPatch, i).spline, (int)i);
    const int axes = 2 * (int)elements->len;
    g_autofree int *parents = g_new0(int, axes + 1);
    g_autofree bool *mirrored = g_new0(bool, axes + 1);
    for (int axis = 0; axis < axes; axis++)
        parents[axis] = axis;
    join_neighbours(sides, parents, mirrored);
    for (int axis = 0; axis < axes; axis++) {
        if (kw_root_of(parents, axis) == axis)
            continue;
        GArray *common = *axis_at(elements, kw_root_of(parents, axis));
        g_autoptr(GArray) own = *axis_at(elements, axis);
        kw_mesh_parameters_add(common, own);
        *axis_at(elements, axis) = g_array_ref(common);
    }
    for (int axis = 0; axis < axes; axis++)
        if (mirrored[axis])
            add_mirror_image(*axis_at(elements, axis));
}
