#include "render/scene/lines.h"

#include "core/document/trim-clip.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"
#include "core/tmesh/junctions.h"

enum {
    // A mesh with more segments is not drawn: it would hide its own surface.
    MOST_SEGMENTS = 20000,
    // Halvings that find where a stroke leaves the trims.
    CUT_STEPS = 10,
    // The ticks over the whole domain for marks.
    MARK_TICKS = 160,
};

static KwUv blend(KwUv a, KwUv b, double share) {
    return (KwUv){a.u + share * (b.u - a.u), a.v + share * (b.v - a.v)};
}

void kw_add_trimmed_stroke(const KwShape *shape, KwLayer layer, const KwUv at[2], KwVec from,
                           KwVec to) {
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
        kw_shape_add_stroke(shape, layer, from, to);
}

static void add_segment(const KwShape *shape, KwLayer layer, const KwSegment *segment,
                        const KwRuler *ruler) {
    g_autoptr(GArray) along = g_array_new(false, false, sizeof(double));
    g_array_append_vals(along, &segment->from, 1);
    for (guint i = 0; i < ruler->at->len; i++) {
        double t = g_array_index(ruler->at, double, i);
        if (t > segment->from && t < segment->to)
            g_array_append_val(along, t);
    }
    g_array_append_vals(along, &segment->to, 1);

    const double *t = &g_array_index(along, double, 0);
    KwLattice lattice = {{&segment->value, &segment->value}, {1, 1}};
    lattice.at[1 - segment->d] = t;
    lattice.count[1 - segment->d] = (int)along->len;
    g_autofree double *points = kw_spline_sample(shape->spline, &lattice, KW_SAMPLE_POINTS);
    for (size_t i = 0; i + 1 < along->len; i++) {
        KwUv at[2];
        for (int end = 0; end < 2; end++)
            at[end] = segment->d == 0 ? (KwUv){segment->value, t[i + end]}
                                      : (KwUv){t[i + end], segment->value};
        kw_add_trimmed_stroke(shape, layer, at, kw_vec_of(points + 3 * i),
                              kw_vec_of(points + 3 * i + 3));
    }
}

static KwVec point_at(const KwShape *shape, KwUv at) {
    double point[3] = {0};
    kw_spline_evaluate(shape->spline, (const double[]){at.u, at.v}, point);
    return kw_vec_of(point);
}

static void add_junctions(const KwShape *shape, const KwTMesh *mesh) {
    g_autoptr(GArray) junctions = kw_tmesh_junctions(mesh, NULL);
    for (guint i = 0; i < junctions->len; i++) {
        const KwJunction *junction = &g_array_index(junctions, KwJunction, i);
        const double line = kw_tmesh_value(mesh, junction->d, junction->line);
        const double end = kw_tmesh_value(mesh, 1 - junction->d, junction->end);
        const KwUv at = junction->d == 0 ? (KwUv){line, end} : (KwUv){end, line};
        const KwVec point = point_at(shape, at);
        if (kw_trims_contain(shape->trims, at))
            kw_shape_add_stroke(shape, KW_LAYER_KNOT_DOTS, point, point);
    }
}

void kw_add_mesh_lines(const KwShape *shape, const KwRuler rulers[2]) {
    const KwTMesh *mesh = shape->spline->space->mesh->mesh;
    g_autoptr(GArray) edges = kw_tmesh_segments(mesh);
    if (edges->len > MOST_SEGMENTS)
        return;
    for (guint i = 0; i < edges->len; i++) {
        const KwSegment *edge = &g_array_index(edges, KwSegment, i);
        add_segment(shape, edge->count > 1 ? KW_LAYER_REPEATS : KW_LAYER_KNOT_LINES, edge,
                    &rulers[1 - edge->d]);
    }
    g_autoptr(GArray) extensions = kw_tmesh_face_extensions(mesh);
    for (guint i = 0; i < extensions->len; i++) {
        const KwSegment *extension = &g_array_index(extensions, KwSegment, i);
        add_segment(shape, KW_LAYER_EXTENSIONS, extension, &rulers[1 - extension->d]);
    }
    add_junctions(shape, mesh);
}

// It lies on the surface, so that the faces of a solid meet; all else is blended.
static void add_cut_vertex(KwShape *shape, const KwCutVertex *cut) {
    KwVertex vertex = {0};
    kw_shape_from_model(shape, point_at(shape, cut->at), vertex.position);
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
static double pitch_of(const KwRuler *ruler) {
    return (g_array_index(ruler->at, double, ruler->at->len - 1) -
            g_array_index(ruler->at, double, 0)) /
           (ruler->at->len - 1);
}

static void add_loop(const KwShape *shape, const KwLoop *loop, const KwRuler rulers[2]) {
    KwVec last = point_at(shape, loop->points[0]);
    for (const KwUv *at = loop->points; at + 1 < loop->points + loop->count; at++) {
        const double ticks = fmax(fabs(at[1].u - at->u) / pitch_of(&rulers[0]),
                                  fabs(at[1].v - at->v) / pitch_of(&rulers[1]));
        const int pieces = 1 + (int)fmin(ticks, MARK_TICKS);
        for (int i = 1; i <= pieces; i++) {
            const KwVec next = point_at(shape, blend(at[0], at[1], (double)i / pieces));
            kw_shape_add_stroke(shape, KW_LAYER_EDGES, last, next);
            last = next;
        }
    }
}

void kw_apply_trims(KwShape *shape, const KwRuler rulers[2]) {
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

KwShape *kw_shape_of_segments(const KwShape *base, const GArray *segments) {
    KwShape *shape = kw_shape_new_like(base);
    KwRuler rulers[2];
    for (int d = 0; d < 2; d++)
        rulers[d] = kw_ruler_new(base->spline->space->knots[d], NULL, NULL, MARK_TICKS);
    for (guint i = 0; i < segments->len; i++) {
        const KwSegment *segment = &g_array_index(segments, KwSegment, i);
        add_segment(shape, KW_LAYER_CURVE, segment, &rulers[1 - segment->d]);
    }
    kw_ruler_clear(&rulers[0]);
    kw_ruler_clear(&rulers[1]);
    return shape;
}
