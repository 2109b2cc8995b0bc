#include "core/tessellate/trims.h"

#include "core/base/vector.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/cracks.h"
#include "core/tessellate/patch.h"
#include "core/tessellate/sag.h"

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
    GArray *lines; // of KwOutlineLine
    int curve;     // that is being traced
    double reached;
} Polygon;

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

// In space. Sets `flat` by the parameters.
static double chord_distance(const Polygon *polygon, const KwSpline *curve, double from, double to,
                             bool *flat) {
    const KwUv start = kw_curve_at(curve, from);
    const KwUv end = kw_curve_at(curve, to);
    const KwUv chord = kw_uv_step(start, end, polygon->extent);
    const int steps = MAX(EDGE_STEPS, 2 * kw_space_degree(curve->space, 0));
    double largest = 0;
    *flat = true;
    for (int i = 1; i < steps; i++) {
        const KwUv point = kw_curve_at(curve, from + (to - from) * i / steps);
        const KwUv offset = kw_uv_step(start, point, polygon->extent);
        const KwUv foot = kw_uv_between(start, end, kw_uv_share(offset, chord));
        const KwUv gap = kw_uv_step(foot, point, polygon->extent);
        *flat &= hypot(gap.u, gap.v) <= polygon->flatness;
        largest = fmax(largest, distance_on(polygon->surface, point, foot));
    }
    return largest / KW_MESH_SAMPLED;
}

static void flatten(Polygon *polygon, const KwSpline *curve, double from, double to, int depth) {
    bool flat = false;
    const double distance = chord_distance(polygon, curve, from, to, &flat);
    if ((!flat || distance > polygon->limit) && depth < DEEPEST_HALVING &&
        polygon->lines->len < KW_MAX_POINTS / 2) {
        flatten(polygon, curve, from, (from + to) / 2, depth + 1);
        flatten(polygon, curve, (from + to) / 2, to, depth + 1);
        return;
    }
    polygon->reached = fmax(polygon->reached, distance);
    const KwOutlineLine line = {kw_curve_at(curve, to), polygon->curve, {from, to}};
    g_array_append_val(polygon->lines, line);
}

static void trace(Polygon *polygon, const GPtrArray *curves, int first) {
    g_array_set_size(polygon->lines, 0);
    polygon->reached = 0;
    for (guint i = 0; i < curves->len; i++) {
        const KwSpline *curve = curves->pdata[i];
        const KwSpline *previous = curves->pdata[(i + curves->len - 1) % curves->len];
        const KwKnots *knots = curve->space->knots[0];
        const KwUv start = kw_curve_at(curve, kw_knots_start(knots));
        const KwUv end = kw_curve_at(previous, kw_knots_end(previous->space->knots[0]));
        const KwUv gap = kw_uv_step(start, end, polygon->extent);
        polygon->curve = first + (int)i;
        const KwOutlineLine bridge = {
            start, polygon->curve, {kw_knots_start(knots), kw_knots_start(knots)}};
        if (distance_on(polygon->surface, start, end) > (1 - KW_MESH_SAMPLED) * polygon->limit ||
            hypot(gap.u, gap.v) > polygon->flatness)
            g_array_append_val(polygon->lines, bridge);
        for (int e = 0; e < knots->elements; e++)
            flatten(polygon, curve, kw_knots_border(knots, e), kw_knots_border(knots, e + 1), 0);
    }
}

// The curves are numbered from `first`.
static GArray *flatten_loop(const GPtrArray *curves, int first, KwUv extent,
                            const KwSpline *surface, const KwFlattening *goal, double *reached) {
    Polygon polygon = {.surface = surface,
                       .limit = INFINITY,
                       .flatness = goal->flatness,
                       .extent = extent,
                       .lines = g_array_new(false, false, sizeof(KwOutlineLine))};
    trace(&polygon, curves, first);
    // Twice the lines come four times as close.
    const double growth = fmax(1, goal->most_lines / polygon.lines->len);
    polygon.limit = fmax(goal->limit, polygon.reached / (growth * growth));
    trace(&polygon, curves, first);
    *reached = fmax(*reached, polygon.reached);
    return polygon.lines;
}

static KwSpline *polygon_of(const KwOutlineLine *lines, guint count) {
    g_autofree KwUv *corners = g_new0(KwUv, count + 1);
    for (guint i = 0; i <= count; i++)
        corners[i] = lines[i < count ? i : 0].to;
    return kw_curve_of_lines((const double *)corners, 2, (int)count + 1, NULL);
}

GArray *kw_mesh_flatten_uses(const KwJoins *joins, const KwSpline *surface,
                             const KwFlattening *goal, double *reached) {
    GArray *outline = g_array_new(false, false, sizeof(KwOutlineLine));
    for (guint first = 0, end = 0; first < joins->uses->len; first = end) {
        g_autoptr(GPtrArray) curves = g_ptr_array_new();
        KwUv low = {INFINITY, INFINITY};
        KwUv high = {-INFINITY, -INFINITY};
        const int loop = kw_joins_use(joins, first)->loop;
        for (; end < joins->uses->len && kw_joins_use(joins, end)->loop == loop; end++) {
            double box[2][3];
            g_ptr_array_add(curves, kw_joins_use(joins, end)->trim);
            kw_spline_bounds(kw_joins_use(joins, end)->trim, box[0], box[1]);
            low = (KwUv){fmin(low.u, box[0][0]), fmin(low.v, box[0][1])};
            high = (KwUv){fmax(high.u, box[1][0]), fmax(high.v, box[1][1])};
        }
        g_autoptr(GArray) lines =
            flatten_loop(curves, (int)first, kw_uv_extent(low, high), surface, goal, reached);
        g_array_append_vals(outline, lines->data, lines->len);
    }
    return outline;
}

KwTrims *kw_mesh_trims_of(const GArray *outline, const KwJoins *joins) {
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    const KwOutlineLine *lines = (gconstpointer)outline->data;
    for (guint first = 0, end = 0; first < outline->len; first = end) {
        const int loop = kw_joins_use(joins, lines[first].curve)->loop;
        while (end < outline->len && kw_joins_use(joins, lines[end].curve)->loop == loop)
            end++;
        KwSpline *polygon = polygon_of(lines + first, end - first);
        if (!polygon)
            return NULL;
        g_ptr_array_add(kw_loop_list_add(loops), polygon);
    }
    return kw_trims_new(loops);
}

KwTrims *kw_mesh_flatten_trims(const KwTrims *trims, const KwSpline *surface,
                               const KwFlattening *goal, double *reached) {
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    *reached = 0;
    for (int i = 0; i < trims->count; i++) {
        const KwLoop *loop = &trims->loops[i];
        g_autoptr(GArray) lines = flatten_loop(loop->curves, 0, kw_uv_extent(loop->low, loop->high),
                                               surface, goal, reached);
        KwSpline *polygon = polygon_of((gconstpointer)lines->data, lines->len);
        GPtrArray *curves = kw_loop_list_add(loops);
        if (polygon)
            g_ptr_array_add(curves, polygon);
        // No spline holds so many lines, or the parameters are out of range.
        for (guint k = 0; !polygon && k < loop->curves->len; k++)
            g_ptr_array_add(curves, kw_spline_ref(loop->curves->pdata[k]));
    }
    return kw_trims_new(loops);
}

static KwUv vertex_at(const KwMesh *mesh, guint32 vertex) {
    return kw_mesh_parameters_of(mesh, g_array_index(mesh->sources, guint32, vertex));
}

static double edge_sag(const KwSpline *surface, KwUv from, KwUv to) {
    double samples[3 * (EDGE_STEPS + 1)];
    for (int i = 0; i <= EDGE_STEPS; i++)
        lift(surface, kw_uv_between(from, to, (double)i / EDGE_STEPS), samples + 3 * i);
    return kw_sag_of(&(KwCellSamples){samples, {EDGE_STEPS, 0}, {3, 0}}, false).distance /
           KW_MESH_SAMPLED;
}

// If the triangle faces against the surface, a bound for its distance from it; else 0.
static double fold_distance(const KwSpline *surface, const KwUv at[3], const double *points[3],
                            KwUv centre, double limit) {
    double sides[2][3];
    double tangents[2][3] = {{0}};
    for (int k = 0; k < 2; k++) {
        kw_subtract(points[k + 1], points[0], sides[k]);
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
        double on_surface[3];
        double on_edge[3];
        lift(surface, kw_uv_between(at[k], at[(k + 1) % 3], 0.5), on_surface);
        for (int c = 0; c < 3; c++)
            on_edge[c] = (points[k][c] + points[(k + 1) % 3][c]) / 2;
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

double kw_mesh_find_strays(const KwMesh *mesh, const KwSpline *spline, double limit,
                           GArray *places) {
    g_autoptr(KwSpline) surface = kw_mesh_evaluable(spline);
    g_autofree double *points = kw_mesh_sample(mesh, surface);
    double largest = 0;
    g_autoptr(GArray) open = kw_mesh_open_edges(mesh->cells, mesh->count);
    for (guint i = 0; i < open->len; i++) {
        const KwUv from = vertex_at(mesh, g_array_index(open, KwMeshEdge, i).from);
        const KwUv to = vertex_at(mesh, g_array_index(open, KwMeshEdge, i).to);
        const KwUv middle = kw_uv_between(from, to, 0.5);
        largest = fmax(largest, note(edge_sag(surface, from, to), limit, middle, places));
    }
    const guint32 *sources = (const guint32 *)mesh->sources->data;
    for (guint i = 0; i < mesh->cells->len; i += 3) {
        const guint32 *c = &g_array_index(mesh->cells, guint32, i);
        if (MAX(sources[c[0]], MAX(sources[c[1]], sources[c[2]])) < mesh->given)
            continue;
        KwUv at[3];
        const double *corners[3];
        for (int k = 0; k < 3; k++) {
            at[k] = vertex_at(mesh, c[k]);
            corners[k] = points + 3 * (size_t)c[k];
        }
        const KwUv centre = kw_uv_between(kw_uv_between(at[0], at[1], 0.5), at[2], 1.0 / 3);
        const double distance = fold_distance(surface, at, corners, centre, limit);
        largest = fmax(largest, note(distance, limit, centre, places));
    }
    return largest;
}
