#include "render/scene/lines.h"

#include "core/region/trim-clip.h"

#include "core/spline/spline-internal.h"
#include "core/tmesh/junctions.h"
#include "render/scene/elements.h"

enum {
    // A mesh with more segments is not drawn: it would hide its own surface.
    MOST_SEGMENTS = 20000,
    // Halvings that find where a stroke leaves the trims.
    CUT_STEPS = 10,
    // The ticks over the whole domain for marks.
    MARK_TICKS = 160,
    // The strokes of a mark on one element of an extracted surface.
    MARK_STROKES = 8,
};

static KwUv blend(KwUv a, KwUv b, double share) {
    return (KwUv){a.u + share * (b.u - a.u), a.v + share * (b.v - a.v)};
}

void kw_add_trimmed_stroke(const KwDrawable *shape, KwLayer layer, const KwUv at[2], KwVec from,
                           KwVec to) {
    if (!shape->trims) {
        kw_drawable_add_stroke(shape, layer, from, to);
        return;
    }
    const bool inside[] = {kw_trims_contain(shape->trims, at[0]),
                           kw_trims_contain(shape->trims, at[1])};
    if (inside[0] != inside[1]) {
        double share = 0.5;
        for (int i = 2; i <= CUT_STEPS; i++)
            share += ldexp(
                kw_trims_contain(shape->trims, blend(at[0], at[1], share)) == inside[0] ? 1 : -1,
                -i);
        const KwVec cut = kw_vec_step(from, share, kw_vec_sub(to, from));
        *(inside[0] ? &to : &from) = cut;
    }
    if (inside[0] || inside[1])
        kw_drawable_add_stroke(shape, layer, from, to);
}

// The ticks within a segment, and its ends.
static GArray *stations_of(const KwSegment *segment, const KwTicks *ruler) {
    const double *ticks = &g_array_index(ruler->at, double, 0);
    const int first = kw_ticks_find(ruler, segment->from) + 1;
    int end = kw_ticks_find(ruler, segment->to) + 1;
    end -= end > first && ticks[end - 1] == segment->to;
    GArray *along = g_array_sized_new(false, false, sizeof(double), end - first + 2);
    g_array_append_vals(along, &segment->from, 1);
    g_array_append_vals(along, ticks + first, end - first);
    return g_array_append_vals(along, &segment->to, 1);
}

static KwUv place_on(const KwSegment *segment, double t) {
    return segment->d == 0 ? (KwUv){segment->value, t} : (KwUv){t, segment->value};
}

static void add_polyline(const KwDrawable *shape, KwLayer layer, const KwSegment *segment,
                         const GArray *along, const KwVec *points) {
    const double *t = &g_array_index(along, double, 0);
    for (guint i = 0; i + 1 < along->len; i++)
        kw_add_trimmed_stroke(shape, layer,
                              (const KwUv[]){place_on(segment, t[i]), place_on(segment, t[i + 1])},
                              points[i], points[i + 1]);
}

// A place between two ticks.
typedef struct {
    int tick;
    double share;
} Between;

// Searches from `tick` on.
static Between between(const KwTicks *ruler, int tick, double t) {
    const double *ticks = &g_array_index(ruler->at, double, 0);
    while (tick + 2 < (int)ruler->at->len && ticks[tick + 1] <= t)
        tick++;
    const double width = ticks[tick + 1] - ticks[tick];
    return (Between){tick, width > 0 ? CLAMP((t - ticks[tick]) / width, 0, 1) : 0};
}

static Between locate(const KwTicks *ruler, double t) {
    return between(ruler, kw_ticks_find(ruler, t), t);
}

// On the two triangles of the lattice's cell.
static KwVec point_between(const KwLatticePoints *lattice, const Between at[2]) {
    const size_t row = lattice->rulers[0].at->len;
    const KwVec *corner = lattice->points + at[1].tick * row + at[0].tick;
    const KwVec side = corner[at[0].share > at[1].share ? 1 : row];
    const KwVec start =
        kw_vec_step(*corner, MAX(at[0].share, at[1].share), kw_vec_sub(side, *corner));
    return kw_vec_step(start, MIN(at[0].share, at[1].share), kw_vec_sub(corner[row + 1], side));
}

static void add_segment(const KwDrawable *shape, KwLayer layer, const KwSegment *whole,
                        const KwLatticePoints *lattice) {
    const int d = whole->d;
    const KwTicks *ruler = &lattice->rulers[1 - d];
    // The lattice of a trimmed surface covers only part of the domain.
    const KwSegment *segment =
        &(KwSegment){d, whole->value, fmax(whole->from, g_array_index(ruler->at, double, 0)),
                     fmin(whole->to, g_array_index(ruler->at, double, ruler->at->len - 1)), 1};
    if (segment->from > segment->to)
        return;
    g_autoptr(GArray) along = stations_of(segment, ruler);
    g_autofree KwVec *points = g_new0(KwVec, along->len);
    Between at[2];
    at[d] = locate(&lattice->rulers[d], segment->value);
    at[1 - d] = locate(ruler, segment->from);
    for (guint i = 0; i < along->len; i++) {
        at[1 - d] = between(ruler, at[1 - d].tick, g_array_index(along, double, i));
        points[i] = point_between(lattice, at);
    }
    add_polyline(shape, layer, segment, along, points);
}

static KwVec point_at(const KwDrawable *shape, KwUv at) {
    double point[3] = {0};
    kw_spline_evaluate(shape->spline, (const double[]){at.u, at.v}, point);
    return kw_vec_of(point);
}

static void add_junctions(const KwDrawable *shape, const KwTMesh *mesh,
                          const KwLatticePoints *lattice) {
    g_autoptr(GArray) junctions = kw_tmesh_junctions(mesh, NULL);
    for (guint i = 0; i < junctions->len; i++) {
        const KwJunction *junction = &g_array_index(junctions, KwJunction, i);
        const double line = kw_tmesh_value(mesh, junction->d, junction->line);
        const double end = kw_tmesh_value(mesh, 1 - junction->d, junction->end);
        const KwUv at = junction->d == 0 ? (KwUv){line, end} : (KwUv){end, line};
        const KwVec point =
            point_between(lattice, (const Between[]){locate(&lattice->rulers[0], at.u),
                                                     locate(&lattice->rulers[1], at.v)});
        if (kw_trims_contain(shape->trims, at))
            kw_drawable_add_stroke(shape, KW_LAYER_KNOT_DOTS, point, point);
    }
}

void kw_add_tmesh_lines(const KwDrawable *shape, const KwLatticePoints *lattice) {
    const KwTMesh *mesh = kw_space_tmesh_basis(kw_spline_space(shape->spline))->tmesh;
    g_autoptr(GArray) edges = kw_tmesh_segments(mesh);
    if (edges->len > MOST_SEGMENTS)
        return;
    for (guint i = 0; i < edges->len; i++) {
        const KwSegment *edge = &g_array_index(edges, KwSegment, i);
        add_segment(shape, edge->count > 1 ? KW_LAYER_REPEATS : KW_LAYER_KNOT_LINES, edge, lattice);
    }
    g_autoptr(GArray) extensions = kw_tmesh_face_extensions(mesh);
    for (guint i = 0; i < extensions->len; i++) {
        const KwSegment *extension = &g_array_index(extensions, KwSegment, i);
        add_segment(shape, KW_LAYER_EXTENSIONS, extension, lattice);
    }
    add_junctions(shape, mesh, lattice);
}

// It lies on the surface, so that the faces of a solid meet; all else is blended.
static void add_cut_vertex(KwDrawable *shape, const KwCutVertex *cut) {
    KwVertex vertex = {0};
    kw_drawable_from_model(shape, point_at(shape, cut->at), vertex.position);
    for (int k = 0; k < 3; k++) {
        const KwVertex *corner = &g_array_index(shape->vertices, KwVertex, cut->corners[k]);
        for (int c = 0; c < 3; c++)
            vertex.normal[c] += (float)cut->shares[k] * corner->normal[c];
        for (int kind = 0; kind < KW_ERROR_KINDS; kind++)
            vertex.errors[kind] += (float)cut->shares[k] * corner->errors[kind];
    }
    KwVec parameters = {cut->at.u, cut->at.v, 0};
    g_array_append_val(shape->vertices, vertex);
    g_array_append_val(shape->parameters, parameters);
}

// The mean distance between its ticks.
static double pitch_of(const KwTicks *ruler) {
    return (g_array_index(ruler->at, double, ruler->at->len - 1) -
            g_array_index(ruler->at, double, 0)) /
           (ruler->at->len - 1);
}

static void add_loop(const KwDrawable *shape, const KwLoop *loop, const KwTicks rulers[2]) {
    KwVec last = point_at(shape, loop->points[0]);
    for (const KwUv *at = loop->points; at + 1 < loop->points + loop->count; at++) {
        const double ticks = fmax(fabs(at[1].u - at->u) / pitch_of(&rulers[0]),
                                  fabs(at[1].v - at->v) / pitch_of(&rulers[1]));
        const int pieces = 1 + (int)fmin(ticks, MARK_TICKS);
        for (int i = 1; i <= pieces; i++) {
            const KwVec next = point_at(shape, blend(at[0], at[1], (double)i / pieces));
            kw_drawable_add_stroke(shape, KW_LAYER_EDGES, last, next);
            last = next;
        }
    }
}

void kw_apply_trims(KwDrawable *shape, const KwTicks rulers[2]) {
    const guint count = shape->parameters->len;
    g_autofree KwUv *places = g_new(KwUv, count + 1);
    for (guint i = 0; i < count; i++)
        places[i] = (KwUv){g_array_index(shape->parameters, KwVec, i).x,
                           g_array_index(shape->parameters, KwVec, i).y};
    g_auto(KwClipped) clipped =
        kw_trims_clip(shape->trims, places, count, &g_array_index(shape->triangles, guint32, 0),
                      shape->triangles->len / 3);
    for (guint i = 0; i < clipped.added->len; i++)
        add_cut_vertex(shape, &g_array_index(clipped.added, KwCutVertex, i));
    g_array_unref(shape->triangles);
    shape->triangles = g_array_ref(clipped.corners);

    int loop_count = 0;
    const KwLoop *loops = kw_trims_loops(shape->trims, &loop_count);
    for (int i = 0; i < loop_count; i++)
        add_loop(shape, &loops[i], rulers);
}

static void add_within_element(const KwDrawable *shape, const KwSegment *segment) {
    double along[MARK_STROKES + 1];
    for (int i = 0; i <= MARK_STROKES; i++)
        along[i] =
            fmin(segment->from + (segment->to - segment->from) * i / MARK_STROKES, segment->to);
    KwLattice lattice = {{&segment->value, &segment->value}, {1, 1}};
    lattice.at[1 - segment->d] = along;
    lattice.count[1 - segment->d] = MARK_STROKES + 1;
    g_auto(KwSampling) samples = kw_elements_sample(shape->spline, NULL, &lattice);
    for (int i = 0; i < MARK_STROKES; i++)
        kw_drawable_add_stroke(shape, KW_LAYER_CURVE, samples.points[i], samples.points[i + 1]);
}

KwDrawable *kw_drawable_of_segments(const KwDrawable *base, const GArray *segments) {
    KwDrawable *shape = kw_drawable_new_like(base);
    if (kw_space_is_extracted(kw_spline_space(base->spline))) {
        for (guint i = 0; i < segments->len; i++)
            add_within_element(shape, &g_array_index(segments, KwSegment, i));
        return shape;
    }
    KwTicks rulers[2];
    for (int d = 0; d < 2; d++)
        rulers[d] =
            kw_ticks_new(kw_space_knots(kw_spline_space(base->spline), d), NULL, NULL, MARK_TICKS);
    for (guint i = 0; i < segments->len; i++) {
        const KwSegment *segment = &g_array_index(segments, KwSegment, i);
        g_autoptr(GArray) along = stations_of(segment, &rulers[1 - segment->d]);
        KwLattice lattice = {{&segment->value, &segment->value}, {1, 1}};
        lattice.at[1 - segment->d] = &g_array_index(along, double, 0);
        lattice.count[1 - segment->d] = (int)along->len;
        g_autofree KwVec *points = kw_sample_vectors(shape->spline, &lattice, KW_SAMPLE_POINTS);
        add_polyline(shape, KW_LAYER_CURVE, segment, along, points);
    }
    kw_ticks_clear(&rulers[0]);
    kw_ticks_clear(&rulers[1]);
    return shape;
}
