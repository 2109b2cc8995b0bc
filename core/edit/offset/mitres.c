#include "core/edit/offset/mitres.h"

#include "core/base/band.h"
#include "core/base/fail.h"
#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/spline/spline-private.h"

// A mitre is no longer than at this value of one plus the cosine between the normals.
static const double SHARPEST = 0.05;

// Beside a face: what a vertex heeds a free edge, and its place before it slides.
static const double FREE_WEIGHT = 0.1, VERTEX_DAMPING = 1e-3;

// Planes that meet at less than about its root, in radians, count as one.
static const double MEETING_DAMPING = 1e-2;

// A pole takes the normal from this part of the way to the middle of the domain.
static const double NEAR_POLE = 1e-3;

// Places are at least this part of an edge apart.
static const double LEAST_STEP = 1e-4;

enum {
    LEAST_PLACES = 32,
};

// Least squares for a vector.
typedef struct {
    double matrix[3][3], right[3];
} Equations;

static void demand(Equations *equations, const double direction[3], double value, double weight) {
    for (int r = 0; r < 3; r++) {
        equations->right[r] += weight * value * direction[r];
        kw_add_scaled(equations->matrix[r], weight * direction[r], direction, 3);
    }
}

static void demand_near(Equations *equations, const double vector[3], double weight) {
    for (int c = 0; c < 3; c++) {
        equations->matrix[c][c] += weight;
        equations->right[c] += weight * vector[c];
    }
}

static void solve(const Equations *equations, double vector[3]) {
    for (int c = 0; c < 3; c++) {
        double cofactors[3];
        kw_cross(equations->matrix[(c + 1) % 3], equations->matrix[(c + 2) % 3], cofactors);
        vector[c] =
            kw_dot(cofactors, equations->right, 3) / kw_dot(cofactors, equations->matrix[c], 3);
    }
}

void kw_planes_meet(const KwFoot *feet, int count, double point[3]) {
    Equations equations = {0};
    for (int k = 0; k < count; k++) {
        double way[3];
        kw_subtract(feet[k].point, feet->point, way);
        demand(&equations, feet[k].normal, kw_dot(feet[k].normal, way, 3), 1);
        demand_near(&equations, way, MEETING_DAMPING);
    }
    solve(&equations, point);
    kw_add_scaled(point, 1, feet->point, 3);
}

static KwMitre mitre_at(const KwMember *member, KwFoot foot) {
    if (kw_length(foot.normal) == 0) {
        KwUv low;
        KwUv high;
        kw_surface_domain(member->result, &low, &high);
        const double at[] = {foot.at[0] + NEAR_POLE * ((low.u + high.u) / 2 - foot.at[0]),
                             foot.at[1] + NEAR_POLE * ((low.v + high.v) / 2 - foot.at[1]), 0};
        const KwTangents near = kw_spline_tangents(member->result, at);
        kw_cross(near.along[0], near.along[1], foot.normal);
        kw_normalise(foot.normal);
        foot.area = 0;
    }
    for (int c = 0; member->joins->reversed && c < 3; c++)
        foot.normal[c] = -foot.normal[c];
    return (KwMitre){.foot = foot};
}

// The part of `move` that lies in the face.
static void set_slide(KwMitre *mitre, const double move[3]) {
    const KwFoot *foot = &mitre->foot;
    for (int d = 0; d < 2 && foot->area > 0; d++) {
        double normal[3];
        double dual[3];
        kw_cross(foot->along[d], foot->along[!d], normal);
        kw_cross(foot->along[!d], normal, dual);
        mitre->slide[d] = kw_dot(dual, move, 3) / kw_dot(normal, normal, 3);
    }
}

static double end_of(const KwSpline *trim, int side) {
    return (side ? kw_knots_end : kw_knots_start)(trim->space->knots[0]);
}

static KwMitre mitre_at_end(KwCoedge coedge, int side) {
    const KwSpline *trim = coedge.use->trim;
    return mitre_at(coedge.member, kw_foot_at(coedge.member->result, trim, end_of(trim, side)));
}

// The places of the use that has the most detail, in the direction of the edge.
static GArray *leading_feet(const KwTrace *trace, bool reversed) {
    GArray *feet = g_array_new(false, false, sizeof(KwFoot));
    const int each = MAX(2, LEAST_PLACES / (trace->count - 1) + 1);
    const int last = each * (trace->count - 1);
    for (int k = 0; k <= last; k++) {
        const int i = reversed ? last - k : k;
        const double *t = trace->t + i / each;
        const KwFoot foot = kw_foot_at(trace->spline, trace->trim,
                                       i % each ? t[0] + (t[1] - t[0]) * (i % each) / each : t[0]);
        const bool close =
            k > 0 && kw_distance(foot.point, g_array_index(feet, KwFoot, feet->len - 1).point) <=
                         LEAST_STEP * trace->length;
        if (close && k == last && feet->len > 1)
            g_array_set_size(feet, feet->len - 1);
        if (!close || k == last)
            g_array_append_val(feet, foot);
    }
    return feet;
}

static void join_places(KwMitredEdge *edge, int i) {
    KwMitre *a = &edge->uses[0][i];
    KwMitre *b = &edge->uses[1][i];
    const double room = fmax(1 + kw_dot(a->foot.normal, b->foot.normal, 3), SHARPEST);
    double move[3];
    for (int c = 0; c < 3; c++)
        move[c] = (a->foot.normal[c] + b->foot.normal[c]) / room;
    set_slide(a, move);
    set_slide(b, move);
    if (a->foot.area > 0 && b->foot.area > 0)
        edge->angle = fmax(edge->angle, kw_angle(a->foot.normal, b->foot.normal));
    edge->gap = fmax(edge->gap, kw_distance(a->foot.point, b->foot.point));
}

static KwMitredEdge mitred_edge(const KwJoin *join) {
    const KwCoedge *coedges = join->coedges;
    KwTrace traces[2] = {{0}};
    for (int k = 0; k < join->count; k++)
        traces[k] = kw_trace_of(coedges[k].member->result, coedges[k].use->trim);
    const bool alone = join->count < 2;
    const int leader = !alone && traces[1].count > traces[0].count;
    g_autoptr(GArray) feet = leading_feet(&traces[leader], coedges[leader].use->reversed);
    const int count = (int)feet->len;
    KwMitredEdge edge = {count, g_new0(double, count),
                         .uses = {g_new0(KwMitre, count), alone ? NULL : g_new0(KwMitre, count)}};
    for (int i = 0, side = -1; i < count; i++) {
        const KwFoot *foot = &g_array_index(feet, KwFoot, i);
        if (i > 0)
            edge.lengths[i] =
                edge.lengths[i - 1] + fmax(kw_distance(foot->point, foot[-1].point), G_MINFLOAT);
        edge.uses[leader][i] = mitre_at(coedges[leader].member, *foot);
        if (alone)
            continue;
        const KwCoedge other = coedges[!leader];
        edge.uses[!leader][i] =
            i == 0 || i == count - 1
                ? mitre_at_end(other, (i > 0) != other.use->reversed)
                : mitre_at(other.member, kw_trace_follow(&traces[!leader], foot->point, &side));
        join_places(&edge, i);
    }
    for (int k = 0; k < join->count; k++)
        kw_trace_clear(&traces[k]);
    return edge;
}

static void mitre_edges(KwShare share, gpointer data) {
    const KwMitres *mitres = data;
    for (size_t i = share.from; i < share.to; i++)
        mitres->edges[i] = mitred_edge(&mitres->brep->joins[i]);
}

// The use after this one in its loop, or with `way` -1 that before it.
static int neighbour_of(const KwJoins *joins, int use, int way) {
    const int count = (int)joins->uses->len;
    const int loop = kw_joins_use(joins, use)->loop;
    do
        use = (use + count + way) % count;
    while (kw_joins_use(joins, use)->loop != loop);
    return use;
}

int kw_mitres_corner(const KwMitres *mitres, KwCoedge coedge, int side) {
    const KwJoins *joins = coedge.member->joins;
    const int use = (int)(coedge.use - kw_joins_use(joins, 0));
    return mitres->firsts[coedge.member - mitres->brep->members] +
           (side ? neighbour_of(joins, use, 1) : use);
}

static void add_corners(KwMitres *mitres, int number, GHashTable *vertices) {
    const KwMember *member = &mitres->brep->members[number];
    mitres->firsts[number] = (int)mitres->corners->len;
    for (int k = 0; k < (int)member->joins->uses->len; k++) {
        const KwUse *use = kw_joins_use(member->joins, k);
        const KwUse *before = kw_joins_use(member->joins, neighbour_of(member->joins, k, -1));
        KwCorner corner = {number, .mitre = mitre_at_end((KwCoedge){member, use}, 0)};
        corner.pole = !use->edge || !before->edge || corner.mitre.foot.area == 0;
        if (corner.pole)
            corner.mitre.foot.area = 0;
        if (use->edge || before->edge)
            corner.vertex = use->edge ? use->edge->vertices[use->reversed]
                                      : before->edge->vertices[!before->reversed];
        gpointer key = GUINT_TO_POINTER(corner.vertex);
        if (corner.vertex && !g_hash_table_contains(vertices, key)) {
            g_ptr_array_add(mitres->vertices, g_array_new(false, false, sizeof(int)));
            g_hash_table_insert(vertices, key, GUINT_TO_POINTER(mitres->vertices->len));
        }
        if (corner.vertex)
            g_array_append_vals(
                mitres->vertices->pdata[GPOINTER_TO_UINT(g_hash_table_lookup(vertices, key)) - 1],
                &(int){(int)mitres->corners->len}, 1);
        g_array_append_val(mitres->corners, corner);
    }
}

// A vertex stays in the plane that halves the angle at each of its edges.
static void heed_edge(const KwMitredEdge *edge, int side, Equations *equations) {
    const int end = side * (edge->count - 1);
    const KwFoot *foot = &edge->uses[0][end].foot;
    double normal[3];
    double across[3];
    for (int c = 0; c < 3; c++)
        normal[c] = foot->normal[c] + (edge->uses[1] ? edge->uses[1][end].foot.normal[c] : 0);
    kw_cross(foot->tangent, normal, across);
    if (kw_normalise(across))
        demand(equations, across, 0, edge->uses[1] ? 1 : FREE_WEIGHT);
}

static void mitre_vertex(const KwMitres *mitres, const GArray *numbers, Equations *equations) {
    KwCorner *corners = (KwCorner *)mitres->corners->data;
    double mean[3] = {0};
    for (guint k = 0; k < numbers->len; k++) {
        const double *normal = corners[g_array_index(numbers, int, k)].mitre.foot.normal;
        demand(equations, normal, 1, 1);
        kw_add_scaled(mean, 1, normal, 3);
    }
    kw_normalise(mean);
    demand_near(equations, mean, VERTEX_DAMPING);
    double move[3];
    solve(equations, move);
    for (guint k = 0; k < numbers->len; k++)
        set_slide(&corners[g_array_index(numbers, int, k)].mitre, move);
}

KwMitres *kw_mitres_new(const KwBrep *brep, GError **error) {
    for (int i = 0; i < brep->join_count; i++)
        if (brep->joins[i].count > 2)
            return kw_fail_null(error, KW_ERROR_REFUSED,
                                "%d faces meet in one edge, so the body has no two sides there; "
                                "choose some of them",
                                brep->joins[i].count);
    KwMitres *mitres = g_new(KwMitres, 1);
    *mitres =
        (KwMitres){brep, g_new0(KwMitredEdge, brep->join_count + 1),
                   g_array_new(false, false, sizeof(KwCorner)), g_new0(int, brep->member_count),
                   g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    kw_parallel_for(brep->join_count, KW_PIECE_WORK / 8, mitre_edges, mitres);
    g_autoptr(GHashTable) vertices = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < brep->member_count; i++)
        add_corners(mitres, i, vertices);
    g_autofree Equations *equations = g_new0(Equations, mitres->vertices->len + 1);
    for (int i = 0; i < 2 * brep->join_count; i++) {
        gpointer vertex = GUINT_TO_POINTER(brep->joins[i / 2].edge->vertices[i % 2]);
        heed_edge(&mitres->edges[i / 2], i % 2,
                  &equations[GPOINTER_TO_UINT(g_hash_table_lookup(vertices, vertex))]);
    }
    for (guint i = 0; i < mitres->vertices->len; i++)
        mitre_vertex(mitres, mitres->vertices->pdata[i], &equations[i + 1]);
    return mitres;
}

void kw_mitres_free(KwMitres *mitres) {
    for (int i = 0; i < mitres->brep->join_count; i++) {
        g_free(mitres->edges[i].lengths);
        g_free(mitres->edges[i].uses[0]);
        g_free(mitres->edges[i].uses[1]);
    }
    g_free(mitres->edges);
    g_array_unref(mitres->corners);
    g_free(mitres->firsts);
    g_ptr_array_unref(mitres->vertices);
    g_free(mitres);
}
