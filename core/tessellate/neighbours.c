#include "core/tessellate/neighbours.h"

#include "core/base/arrays.h"
#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/body/stations.h"
#include "core/spline/spline-private.h"

// Two sides with the same edges are one wall if they are within this part of their size in the
// middle too. Otherwise there is a cavity between them.
static const double SAME_WALL = 0.01;

// A side has no area if it has less than this part of its volume's size squared, as judged at these
// shares of its domain.
static const double NO_AREA = 1e-12;
static const double PROBES[][2] = {{0.47, 0.53}, {0.19, 0.27}, {0.83, 0.71}};

// Of a volume's domain: how far inside it is asked on which side of a wall it lies.
static const double DEPTH = 0.01;

enum {
    SIDES = 6,
    SIDE_EDGES = 4,
    SEARCH_STEPS = 12,
};

static bool meets_anything(const KwBrep *brep, const KwJoins *joins) {
    bool meets = false;
    for (guint i = 0; i < joins->uses->len; i++) {
        const int join = kw_brep_find(brep, kw_joins_use(joins, i));
        meets |= join < 0 || brep->joins[join].count > 1;
    }
    return meets;
}

static KwBrep *brep_of(const GArray *members) {
    KwMember *all = (gpointer)members->data;
    g_autoptr(KwBrep) whole = kw_brep_new(all, (int)members->len);
    for (guint i = 0; i < members->len; i++)
        all[i].joins = meets_anything(whole, all[i].joins) ? all[i].joins : NULL;
    return kw_brep_new(all, (int)members->len);
}

GPtrArray *kw_mesh_neighbours(const KwMeshSubject *subjects, int count) {
    g_autoptr(GHashTable) repeats = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < count; i++) {
        const KwMember member = {
            .number = i, subjects[i].spline, subjects[i].spline, subjects[i].joins};
        if (!member.joins)
            continue;
        const guint copy = GPOINTER_TO_UINT(g_hash_table_lookup(repeats, member.joins));
        g_hash_table_insert(repeats, (gpointer)member.joins, GUINT_TO_POINTER(copy + 1));
        if (copy == copies->len)
            g_ptr_array_add(copies, g_array_new(false, false, sizeof(KwMember)));
        g_array_append_val(copies->pdata[copy], member);
    }
    GPtrArray *breps = g_ptr_array_new_with_free_func((GDestroyNotify)kw_brep_free);
    for (guint i = 0; i < copies->len; i++)
        g_ptr_array_add(breps, brep_of(copies->pdata[i]));
    return breps;
}

typedef struct {
    double edges[SIDE_EDGES]; // their ids, ascending; 0 where one has collapsed
    int subject, side;
} Side;

static int compare_sides(gconstpointer a, gconstpointer b) {
    int order = 0;
    for (int i = 0; order == 0 && i < SIDE_EDGES; i++)
        order = kw_compare(((const Side *)a)->edges[i], ((const Side *)b)->edges[i]);
    return order;
}

static KwSpline *face_of(const KwMeshSubject *subjects, const Side *side) {
    return kw_spline_face(subjects[side->subject].spline, side->side / 2, side->side % 2);
}

static KwFoot foot_within(const KwSpline *face, const double shares[2]) {
    KwUv low;
    KwUv high;
    kw_surface_domain(face, &low, &high);
    KwFoot foot = {
        .at = {low.u + shares[0] * (high.u - low.u), low.v + shares[1] * (high.v - low.v)}};
    const KwTangents shape = kw_spline_tangents(face, foot.at);
    memcpy(foot.point, shape.point, sizeof foot.point);
    kw_cross(shape.along[0], shape.along[1], foot.normal);
    for (int c = 0; c < 3; c++)
        foot.normal[c] *= (high.u - low.u) * (high.v - low.v);
    return foot;
}

// `size` is that of its volume.
static bool has_area(const KwSpline *face, double size) {
    bool any = false;
    for (size_t i = 0; i < G_N_ELEMENTS(PROBES); i++)
        any |= kw_length(foot_within(face, PROBES[i]).normal) > NO_AREA * size * size;
    return any;
}

// Points into the volume, with any length.
static void find_inward(const KwMeshSubject *subjects, const Side *side, const KwFoot *foot,
                        double inward[3]) {
    const KwSpline *volume = subjects[side->subject].spline;
    const int across = side->side / 2;
    const KwKnots *knots = volume->space->knots[across];
    double at[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        at[d] = foot->at[d - (d > across)];
    at[across] = kw_knots_start(knots) + (side->side % 2 ? 1 - DEPTH : DEPTH) *
                                             (kw_knots_end(knots) - kw_knots_start(knots));
    kw_subtract(kw_spline_tangents(volume, at).point, foot->point, inward);
}

// Volumes that lie on each other are on the same side of it, and keep their skins.
static bool are_one_wall(const KwMeshSubject *subjects, const Side *a, const Side *b) {
    g_autoptr(KwSpline) first = face_of(subjects, a);
    g_autoptr(KwSpline) second = face_of(subjects, b);
    const KwFoot middle = foot_within(first, (const double[]){0.5, 0.5});
    KwFoot foot = foot_within(second, (const double[]){0.5, 0.5});
    for (int i = 0; i < SEARCH_STEPS; i++)
        foot = kw_foot_on_surface(second, &foot, middle.point);
    double inward[2][3];
    find_inward(subjects, a, &middle, inward[0]);
    find_inward(subjects, b, &foot, inward[1]);
    return kw_distance(foot.point, middle.point) <= SAME_WALL * kw_spline_size(first) &&
           kw_dot(inward[0], middle.normal, 3) * kw_dot(inward[1], middle.normal, 3) < 0;
}

static Side side_of(const KwMember *volume, int index) {
    Side side = {.subject = volume->number, .side = index};
    for (guint i = 0, found = 0; i < volume->joins->uses->len && found < SIDE_EDGES; i++) {
        const KwUse *use = kw_joins_use(volume->joins, i);
        int ends = 0;
        const int along = kw_use_side(use, volume->result, &ends, &(bool){false});
        if (use->edge && along >= 0 && along != index / 2 && (ends >> index / 2 & 1) == index % 2)
            side.edges[found++] = use->edge->id;
    }
    qsort(side.edges, SIDE_EDGES, sizeof *side.edges, kw_ascending);
    return side;
}

static void find_inner_sides(KwMeshSubject *subjects, const KwBrep *brep) {
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Side));
    for (int i = 0; i < SIDES * brep->member_count; i++) {
        const KwMember *member = &brep->members[i / SIDES];
        if (member->result->space->directions != 3)
            continue;
        const Side side = side_of(member, i % SIDES);
        g_autoptr(KwSpline) face = face_of(subjects, &side);
        if (has_area(face, kw_spline_size(member->result)))
            g_array_append_val(sorted, side);
        else
            subjects[side.subject].inner_sides |= 1 << side.side;
    }
    g_array_sort(sorted, compare_sides);
    const Side *sides = (gconstpointer)sorted->data;
    for (guint i = 0; i < sorted->len; i++) {
        for (guint k = i + 1; k < sorted->len && compare_sides(&sides[i], &sides[k]) == 0; k++) {
            if (sides[i].subject == sides[k].subject ||
                !are_one_wall(subjects, &sides[i], &sides[k]))
                continue;
            subjects[sides[i].subject].inner_sides |= 1 << sides[i].side;
            subjects[sides[k].subject].inner_sides |= 1 << sides[k].side;
        }
    }
}

typedef struct {
    const KwBrep *brep;
    double *widths; // for each join
} Gaps;

static void measure_joins(KwShare share, gpointer data) {
    const Gaps *gaps = data;
    for (size_t i = share.from; i < share.to; i++) {
        if (gaps->brep->joins[i].count < 2)
            continue;
        g_auto(KwStations) stations = kw_stations_of(&gaps->brep->joins[i], NULL);
        gaps->widths[i] = stations.gap;
    }
}

static void measure_gaps(KwMeshSubject *subjects, const KwBrep *brep) {
    g_autofree double *widths = g_new0(double, brep->join_count + 1);
    kw_parallel_for(brep->join_count, KW_PIECE_WORK / 8, measure_joins, &(Gaps){brep, widths});
    for (int i = 0; i < brep->join_count; i++) {
        for (int k = 0; k < brep->joins[i].count; k++) {
            KwMeshSubject *subject = &subjects[brep->joins[i].coedges[k].member->number];
            subject->half_gap = fmax(subject->half_gap, widths[i] / 2);
        }
    }
}

void kw_mesh_study_neighbours(KwMeshSubject *subjects, int count, bool gaps) {
    g_autoptr(GPtrArray) breps = kw_mesh_neighbours(subjects, count);
    for (guint i = 0; i < breps->len; i++) {
        find_inner_sides(subjects, breps->pdata[i]);
        if (gaps)
            measure_gaps(subjects, breps->pdata[i]);
    }
}
