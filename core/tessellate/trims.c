#include "core/tessellate/trims.h"

#include "core/base/vector.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/cracks.h"
#include "core/tessellate/patch.h"
#include "core/tessellate/sag.h"

#include <float.h>

enum {
    EDGE_STEPS = 4,
    DEEPEST_HALVING = 30,
};

// A triangle that is thinner than this share of the limit covers nothing, whichever way it faces.
static const double SLIVER = 1e-3;

typedef struct {
    const KwSpline *surface;
    double limit, flatness;
    KwUv extent;
    GArray *corners; // of KwUv
    double reached;
} Polygon;

static KwUv between(KwUv a, KwUv b, double share) {
    return (KwUv){a.u + share * (b.u - a.u), a.v + share * (b.v - a.v)};
}

static void lift(const KwSpline *surface, KwUv at, double point[3]) {
    point[1] = point[2] = 0;
    kw_spline_evaluate(surface, (double[]){at.u, at.v}, point);
}

static double distance_on(const KwSpline *surface, KwUv a, KwUv b) {
    double points[2][3];
    lift(surface, a, points[0]);
    lift(surface, b, points[1]);
    return kw_distance(points[0], points[1]);
}

static KwUv point_at(const KwSpline *curve, double t) {
    double point[3] = {0};
    kw_spline_evaluate(curve, &t, point);
    return (KwUv){point[0], point[1]};
}

static KwUv scaled_step(const Polygon *polygon, KwUv from, KwUv to) {
    return (KwUv){(to.u - from.u) / polygon->extent.u, (to.v - from.v) / polygon->extent.v};
}

// In space. Sets `flat` by the parameters.
static double chord_distance(const Polygon *polygon, const KwSpline *curve, double from, double to,
                             bool *flat) {
    const KwUv start = point_at(curve, from);
    const KwUv end = point_at(curve, to);
    const KwUv chord = scaled_step(polygon, start, end);
    const double square = chord.u * chord.u + chord.v * chord.v;
    const int steps = MAX(EDGE_STEPS, 2 * kw_space_degree(curve->space, 0));
    double largest = 0;
    *flat = true;
    for (int i = 1; i < steps; i++) {
        const KwUv point = point_at(curve, from + (to - from) * i / steps);
        const KwUv offset = scaled_step(polygon, start, point);
        const double share = square > 0 ? (offset.u * chord.u + offset.v * chord.v) / square : 0;
        const KwUv foot = between(start, end, CLAMP(share, 0, 1));
        const KwUv gap = scaled_step(polygon, foot, point);
        *flat &= hypot(gap.u, gap.v) <= polygon->flatness;
        largest = fmax(largest, distance_on(polygon->surface, point, foot));
    }
    return largest / KW_MESH_SAMPLED;
}

// Appends the corners after `from`.
static void flatten(Polygon *polygon, const KwSpline *curve, double from, double to, int depth) {
    bool flat = false;
    const double distance = chord_distance(polygon, curve, from, to, &flat);
    if ((!flat || distance > polygon->limit) && depth < DEEPEST_HALVING &&
        polygon->corners->len < KW_MAX_POINTS / 2) {
        flatten(polygon, curve, from, (from + to) / 2, depth + 1);
        flatten(polygon, curve, (from + to) / 2, to, depth + 1);
        return;
    }
    polygon->reached = fmax(polygon->reached, distance);
    g_array_append_vals(polygon->corners, (KwUv[]){point_at(curve, to)}, 1);
}

static void trace(Polygon *polygon, const GPtrArray *curves) {
    g_array_set_size(polygon->corners, 0);
    polygon->reached = 0;
    for (guint i = 0; i < curves->len; i++) {
        const KwSpline *curve = curves->pdata[i];
        const KwSpline *previous = curves->pdata[(i + curves->len - 1) % curves->len];
        const KwKnots *knots = curve->space->knots[0];
        const KwUv start = point_at(curve, kw_knots_start(knots));
        const KwUv end = point_at(previous, kw_knots_end(previous->space->knots[0]));
        const KwUv gap = scaled_step(polygon, start, end);
        if (distance_on(polygon->surface, start, end) > (1 - KW_MESH_SAMPLED) * polygon->limit ||
            hypot(gap.u, gap.v) > polygon->flatness)
            g_array_append_val(polygon->corners, start);
        for (int e = 0; e < knots->elements; e++)
            flatten(polygon, curve, kw_knots_border(knots, e), kw_knots_border(knots, e + 1), 0);
    }
}

static KwSpline *flatten_loop(const KwLoop *loop, const KwSpline *surface, const KwFlattening *goal,
                              double *reached) {
    // In a loop without width, rounding must not pass for shape.
    const double least = DBL_MIN + FLT_EPSILON * (fabs(loop->low.u) + fabs(loop->low.v) +
                                                  fabs(loop->high.u) + fabs(loop->high.v));
    g_autoptr(GArray) corners = g_array_new(false, false, sizeof(KwUv));
    Polygon polygon = {.surface = surface,
                       .limit = INFINITY,
                       .flatness = goal->flatness,
                       .extent = {fmax(loop->high.u - loop->low.u, least),
                                  fmax(loop->high.v - loop->low.v, least)},
                       .corners = corners};
    trace(&polygon, loop->curves);
    // Twice the lines come four times as close.
    const double growth = fmax(1, goal->most_lines / corners->len);
    polygon.limit = fmax(goal->limit, polygon.reached / (growth * growth));
    trace(&polygon, loop->curves);
    *reached = fmax(*reached, polygon.reached);
    g_array_append_vals(corners, (KwUv[]){g_array_index(corners, KwUv, 0)}, 1);
    return kw_curve_of_lines((const double *)corners->data, 2, (int)corners->len, NULL);
}

KwTrims *kw_mesh_flatten_trims(const KwTrims *trims, const KwSpline *surface,
                               const KwFlattening *goal, double *reached) {
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    *reached = 0;
    for (int i = 0; i < trims->count; i++) {
        KwSpline *polygon = flatten_loop(&trims->loops[i], surface, goal, reached);
        GPtrArray *curves = kw_loop_list_add(loops);
        if (polygon)
            g_ptr_array_add(curves, polygon);
        // No spline holds so many lines, or the parameters are out of range.
        for (guint k = 0; !polygon && k < trims->loops[i].curves->len; k++)
            g_ptr_array_add(curves, kw_spline_ref(trims->loops[i].curves->pdata[k]));
    }
    return kw_trims_new(loops);
}

static double edge_sag(const KwCutMesh *mesh, const KwSpline *surface, KwMeshEdge edge) {
    double samples[3 * (EDGE_STEPS + 1)];
    for (int i = 0; i <= EDGE_STEPS; i++)
        lift(surface, between(mesh->at[edge.from], mesh->at[edge.to], (double)i / EDGE_STEPS),
             samples + 3 * i);
    return kw_sag_of(&(KwCellSamples){samples, {EDGE_STEPS, 0}, {3, 0}}, false).distance /
           KW_MESH_SAMPLED;
}

// If the triangle faces against the surface, a bound for its distance from it; else 0.
static double fold_distance(const KwCutMesh *mesh, const KwSpline *surface, const guint32 *corners,
                            KwUv centre, double limit) {
    double sides[2][3];
    double tangents[2][3] = {{0}};
    for (int k = 0; k < 2; k++) {
        for (int c = 0; c < 3; c++)
            sides[k][c] = mesh->points[3 * (size_t)corners[k + 1] + c] -
                          mesh->points[3 * (size_t)corners[0] + c];
        kw_spline_derivative(surface, (double[]){centre.u, centre.v}, (int[]){k == 0, k == 1},
                             tangents[k]);
    }
    double facing[3];
    double normal[3];
    kw_cross(sides[0], sides[1], facing);
    kw_cross(tangents[0], tangents[1], normal);
    if (!kw_normalise(normal) ||
        kw_dot(facing, normal, 3) >= -SLIVER * limit * (kw_length(sides[0]) + kw_length(sides[1])))
        return 0;
    double largest = 0;
    for (int k = 0; k < 3; k++) {
        const size_t a = corners[k];
        const size_t b = corners[(k + 1) % 3];
        double on_surface[3];
        double on_edge[3];
        lift(surface, between(mesh->at[a], mesh->at[b], 0.5), on_surface);
        for (int c = 0; c < 3; c++)
            on_edge[c] = (mesh->points[3 * a + c] + mesh->points[3 * b + c]) / 2;
        largest = fmax(largest, kw_distance(on_surface, on_edge));
    }
    // A quadratic is at most 4/3 as large within a triangle as at the middles of its edges.
    return largest * 4 / 3;
}

static double note(double distance, double limit, KwUv place, GArray *places) {
    if (!(distance > limit))
        return 0;
    g_array_append_val(places, place);
    return distance;
}

double kw_mesh_find_strays(const KwCutMesh *mesh, const KwSpline *surface, double limit,
                           GArray *places) {
    double largest = 0;
    g_autoptr(GArray) open = kw_mesh_open_edges(mesh->cells, mesh->count);
    for (guint i = 0; i < open->len; i++) {
        const KwMeshEdge edge = g_array_index(open, KwMeshEdge, i);
        const KwUv middle = between(mesh->at[edge.from], mesh->at[edge.to], 0.5);
        largest = fmax(largest, note(edge_sag(mesh, surface, edge), limit, middle, places));
    }
    for (guint i = 0; i < mesh->cells->len; i += 3) {
        const guint32 *c = &g_array_index(mesh->cells, guint32, i);
        if (!mesh->added[c[0]] && !mesh->added[c[1]] && !mesh->added[c[2]])
            continue;
        const KwUv centre =
            between(between(mesh->at[c[0]], mesh->at[c[1]], 0.5), mesh->at[c[2]], 1.0 / 3);
        largest = fmax(largest,
                       note(fold_distance(mesh, surface, c, centre, limit), limit, centre, places));
    }
    return largest;
}
