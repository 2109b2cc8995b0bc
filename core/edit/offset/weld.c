#include "core/edit/offset/weld.h"

#include "core/base/arrays.h"
#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/body/conformity.h"
#include "core/spline/boundary-row.h"
#include "core/spline/spline-private.h"

#include <float.h>

// Control points coincide within this fraction of the size, plus rounding.
static const double COINCIDENT = 1e-10;

// Unit vectors further than this from their mean stand for a corner, of about 30° or more.
static const double CORNER = 0.25;

// Points are sorted along this unit vector, which no regular shape is likely to be square to.
static const double SKEW[] = {0.48, 0.6, 0.64};

enum {
    MITRING_STEPS = 4,
};

typedef struct {
    double key, point[3];
    int index;
    bool taken;
} Member;

static void mark_boundary(const KwSpace *space, bool *marks) {
    for (int k = 0; space->tspline && k < 4; k++) {
        g_auto(KwBoundaryRow) boundary = kw_boundary_row_of(space, k / 2, k % 2);
        for (int i = 0; i < boundary.count; i++)
            marks[boundary.layers[0][i]] = true;
    }
    for (int i = 0; !space->tspline && i < kw_space_function_count(space); i++) {
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(space->size, i, place);
        marks[i] = space->extracted && space->extracted->integrals[i] != 0;
        for (int d = 0; !space->extracted && d < MIN(space->directions, 2); d++)
            marks[i] |= !space->knots[d]->periodic && place[d] % (space->size[d] - 1) == 0;
    }
}

static GArray *members_of(const KwSpline *spline) {
    g_autofree bool *marks = g_new0(bool, kw_spline_point_count(spline));
    mark_boundary(spline->space, marks);
    GArray *members = g_array_new(false, false, sizeof(Member));
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        if (!marks[i])
            continue;
        Member member = {.index = i};
        kw_spline_point(spline, i, member.point);
        member.key = kw_dot(member.point, SKEW, 3);
        g_array_append_val(members, member);
    }
    g_array_sort(members, kw_ascending); // by `key`, their first member
    return members;
}

static void weld(const GArray *group, KwSpline *lifted) {
    double mean[3] = {0};
    double vector[3];
    for (guint i = 0; i < group->len; i++) {
        kw_spline_point(lifted, kw_found_at(group, i), vector);
        for (int c = 0; c < 3; c++)
            mean[c] += (vector[c] - mean[c]) / (i + 1);
    }
    for (guint i = 0; i < group->len; i++) {
        kw_spline_point(lifted, kw_found_at(group, i), vector);
        if (kw_distance(vector, mean) > CORNER)
            return;
    }
    for (guint i = 0; i < group->len; i++)
        for (int c = 0; c < MIN(lifted->dimension, 3); c++)
            lifted->points[(size_t)kw_found_at(group, i) * lifted->dimension + c] = mean[c];
}

void kw_weld_vectors(const KwSpline *spline, KwSpline *lifted) {
    const double slack =
        COINCIDENT * kw_spline_size(spline) + 4 * DBL_EPSILON * kw_spline_magnitude(spline);
    g_autoptr(GArray) members = members_of(spline);
    g_autoptr(GArray) group = kw_found_new();
    Member *all = (Member *)members->data;
    for (guint i = 0; i < members->len; i++) {
        if (all[i].taken)
            continue;
        g_array_set_size(group, 0);
        for (guint k = i; k < members->len && all[k].key <= all[i].key + slack; k++)
            if (!all[k].taken && kw_distance(all[i].point, all[k].point) <= slack) {
                all[k].taken = true;
                g_array_append_val(group, all[k].index);
            }
        weld(group, lifted);
    }
}

// Control points along a side, in the numbering of all.
typedef struct {
    int first, step, count;
} Row;

static Row row_of(const KwBrep *brep, KwCoedge coedge, KwSpline *const *splines,
                  const int *starts) {
    const ptrdiff_t member = coedge.member - brep->members;
    const KwSpace *space = coedge.member->result->space;
    int sides = 0;
    const int d = kw_use_side(coedge.use, coedge.member->result, &sides, &(bool){0});
    if (d < 0 || space->kind != &KW_KIND_TENSOR || !kw_space_equal(space, splines[member]->space))
        return (Row){0};
    const int side = sides >> !d & 1;
    if (space->knots[!d]->periodic || !kw_knots_is_clamped(space->knots[!d], side))
        return (Row){0};
    const int steps[] = {1, space->size[0]};
    return (Row){starts[member] + side * (space->size[!d] - 1) * steps[!d], steps[d],
                 space->size[d]};
}

static void unite(int *parents, Row a, Row b, bool reversed) {
    for (int i = 0; a.count == b.count && i < a.count; i++) {
        const int root = kw_root_of(parents, a.first + i * a.step);
        parents[root] = kw_root_of(parents, b.first + (reversed ? b.count - 1 - i : i) * b.step);
    }
}

static void unite_all(const KwMitres *mitres, bool mitred, KwSpline *const *splines,
                      const int *starts, int *parents) {
    const KwBrep *brep = mitres->brep;
    for (int i = 0; i < brep->join_count; i++) {
        const KwCoedge *coedges = brep->joins[i].coedges;
        bool reversed = false;
        if (brep->joins[i].count == 2 && (mitred || mitres->edges[i].angle <= KW_WELDED_ANGLE) &&
            kw_coedges_conform(coedges[0], coedges[1], true, &reversed))
            unite(parents, row_of(brep, coedges[0], splines, starts),
                  row_of(brep, coedges[1], splines, starts), reversed);
    }
    // A pole stays one point.
    for (const KwMember *member = brep->members; member < brep->members + brep->member_count;
         member++)
        for (guint k = 0; k < member->joins->uses->len; k++) {
            const KwUse *use = kw_joins_use(member->joins, k);
            const Row row =
                use->edge ? (Row){0} : row_of(brep, (KwCoedge){member, use}, splines, starts);
            unite(parents, row, (Row){row.first, 0, row.count}, false);
        }
}

// Their mean, or with `mitred` the vector whose part along each is as long as that.
static void share(GArray *feet, bool mitred, double vector[3]) {
    KwFoot *all = (KwFoot *)feet->data;
    memset(vector, 0, 3 * sizeof *vector);
    for (guint k = 0; k < feet->len; k++)
        kw_add_scaled(vector, 1.0 / feet->len, all[k].point, 3);
    for (int step = 0; mitred && step < MITRING_STEPS; step++) {
        for (guint k = 0; k < feet->len; k++) {
            const double height =
                kw_dot(all[k].point, all[k].normal, 3) - kw_dot(vector, all[k].normal, 3);
            memcpy(all[k].point, vector, sizeof all[k].point);
            kw_add_scaled(all[k].point, height, all[k].normal, 3);
        }
        kw_planes_meet(all, (int)feet->len, vector);
    }
}

typedef struct {
    double root; // first, for kw_ascending()
    double *vector, sign;
} Sharer;

static void share_all(const GArray *sharers, bool mitred) {
    const Sharer *all = (const Sharer *)sharers->data;
    g_autoptr(GArray) feet = g_array_new(false, false, sizeof(KwFoot));
    for (guint first = 0, end = 0; first < sharers->len; first = end) {
        g_array_set_size(feet, 0);
        for (; end < sharers->len && all[end].root == all[first].root; end++) {
            KwFoot foot = {.t = 0};
            kw_add_scaled(foot.point, all[end].sign, all[end].vector, 3);
            memcpy(foot.normal, foot.point, sizeof foot.normal);
            kw_normalise(foot.normal);
            g_array_append_val(feet, foot);
        }
        double vector[3];
        share(feet, mitred && feet->len > 1, vector);
        for (guint k = 3 * first; k < 3 * end; k++)
            all[k / 3].vector[k % 3] = all[k / 3].sign * vector[k % 3];
    }
}

void kw_weld_joins(const KwMitres *mitres, KwSpline *const *splines, bool mitred) {
    const int count = mitres->brep->member_count;
    g_autofree int *starts = g_new0(int, count + 1);
    for (int i = 0; i < count; i++)
        starts[i + 1] = starts[i] + kw_spline_point_count(splines[i]);
    g_autofree int *parents = g_new0(int, starts[count] + 1);
    for (int i = 0; i < starts[count]; i++)
        parents[i] = i;
    unite_all(mitres, mitred, splines, starts, parents);
    g_autoptr(GArray) sharers = g_array_new(false, false, sizeof(Sharer));
    for (int i = 0; i < count; i++)
        for (int k = starts[i]; k < starts[i + 1]; k++) {
            const Sharer sharer = {kw_root_of(parents, k),
                                   splines[i]->points + 3 * (size_t)(k - starts[i]),
                                   mitres->brep->members[i].joins->reversed ? -1 : 1};
            g_array_append_val(sharers, sharer);
        }
    g_array_sort(sharers, kw_ascending);
    share_all(sharers, mitred);
}
