#include "core/tessellate/border.h"

#include "core/base/arrays.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/cracks.h"
#include "core/tessellate/trims.h"

// Relative to the extent of the outline: cutting leaves vertices this close to its lines.
static const double ON_LINE = 1e-8;

// An edge that is further from them, and not on a side of the domain, borders a crack.
static const double OFF_LINE = 1e-6;

// Where lines meet, the one counts that an edge still follows after this share of its length.
static const double PROBE = 0.01;

// A line of the outline, in units of its extent.
typedef struct {
    KwUv from, to;
    double place, length; // along its loop
    double circuit;       // the length of that
    const KwOutlineLine *source;
} Line;

typedef struct {
    const KwMesh *mesh;
    const KwJoins *joins;
    KwUv low, high; // of the domain
    KwUv origin, extent;
    GArray *lines;
    guint last; // the line that was found last
    KwMeshBorder *border;
} Tracer;

static KwUv scaled(const Tracer *tracer, KwUv at) {
    return kw_uv_step(tracer->origin, at, tracer->extent);
}

static int loop_of(const Tracer *tracer, int use) {
    return kw_joins_use(tracer->joins, use)->loop;
}

static void add_lines(Tracer *tracer, const GArray *outline) {
    const KwOutlineLine *all = (gconstpointer)outline->data;
    KwUv high = {-INFINITY, -INFINITY};
    tracer->origin = (KwUv){INFINITY, INFINITY};
    for (guint i = 0; i < outline->len; i++) {
        const KwUv at = all[i].to;
        tracer->origin = (KwUv){fmin(tracer->origin.u, at.u), fmin(tracer->origin.v, at.v)};
        high = (KwUv){fmax(high.u, at.u), fmax(high.v, at.v)};
    }
    tracer->extent = kw_uv_extent(tracer->origin, high);
    for (guint first = 0, end = 0; first < outline->len; first = end) {
        while (end < outline->len &&
               loop_of(tracer, all[end].curve) == loop_of(tracer, all[first].curve))
            end++;
        double place = 0;
        for (guint i = first; i < end; i++) {
            Line line = {scaled(tracer, all[(i > first ? i : end) - 1].to),
                         scaled(tracer, all[i].to), place, .source = &all[i]};
            line.length = hypot(line.to.u - line.from.u, line.to.v - line.from.v);
            place += line.length;
            g_array_append_val(tracer->lines, line);
        }
        for (guint i = first; i < end; i++)
            g_array_index(tracer->lines, Line, i).circuit = place;
    }
}

static double distance_from(const Line *line, KwUv at, double *share) {
    const KwUv chord = {line->to.u - line->from.u, line->to.v - line->from.v};
    const KwUv offset = {at.u - line->from.u, at.v - line->from.v};
    *share = kw_uv_share(offset, chord);
    return fabs(offset.u - *share * chord.u) + fabs(offset.v - *share * chord.v);
}

// The line that the edge from `ends[0]` to `ends[1]` follows at one of its ends; NULL if none is
// within `reach`.
static const Line *find_line(Tracer *tracer, const KwUv ends[2], int side, double reach) {
    const Line *lines = (gconstpointer)tracer->lines->data;
    const KwUv probe = kw_uv_between(ends[side], ends[!side], PROBE);
    const guint start = tracer->last;
    double least = INFINITY;
    for (guint k = 0; k < tracer->lines->len && least > ON_LINE; k++) {
        const guint i = (start + k) % tracer->lines->len;
        const Line *line = &lines[i];
        const double agreement = (ends[1].u - ends[0].u) * (line->to.u - line->from.u) +
                                 (ends[1].v - ends[0].v) * (line->to.v - line->from.v);
        double share = 0;
        const double miss = distance_from(line, ends[side], &share) +
                            distance_from(line, probe, &share) + (agreement > 0 ? 0 : 2 * ON_LINE);
        tracer->last = miss < least ? i : tracer->last;
        least = MIN(least, miss);
    }
    return least < reach ? &lines[tracer->last] : NULL;
}

static guint add_mark(KwMeshBorder *border, KwMeshMark mark) {
    const guint count = border->marks->len;
    const KwMeshMark *last = count > 0 ? kw_border_mark(border, count - 1) : NULL;
    if (last && last->vertex == mark.vertex && last->use == mark.use &&
        fabs(last->place - mark.place) < ON_LINE)
        return count - 1;
    g_array_append_val(border->marks, mark);
    g_array_append_val(border->chains[mark.use], count);
    return count;
}

// One bit for each side of the domain that a scaled point is on.
static int sides_of(const Tracer *tracer, KwUv at) {
    const KwUv low = scaled(tracer, tracer->low);
    const KwUv high = scaled(tracer, tracer->high);
    return (at.u < low.u + ON_LINE) | (at.u > high.u - ON_LINE) << 1 |
           (at.v < low.v + ON_LINE) << 2 | (at.v > high.v - ON_LINE) << 3;
}

static void add_edge(Tracer *tracer, KwMeshEdge edge) {
    const guint32 vertices[] = {edge.from, edge.to};
    KwUv ends[2];
    for (int side = 0; side < 2; side++) {
        const guint source = g_array_index(tracer->mesh->sources, guint32, vertices[side]);
        ends[side] = scaled(tracer, kw_mesh_parameters_of(tracer->mesh, source));
    }
    // Trims may leave the domain.
    const double reach =
        sides_of(tracer, ends[0]) & sides_of(tracer, ends[1]) ? INFINITY : OFF_LINE;
    const Line *lines[2];
    for (int side = 0; side < 2; side++)
        lines[side] = find_line(tracer, ends, side, reach);
    if (!lines[0] || !lines[1]) {
        g_array_append_vals(tracer->border->cracks, vertices, 2);
        return;
    }
    KwMeshStride stride;
    for (int side = 0; side < 2; side++) {
        const Line *line = lines[side];
        double share = 0;
        distance_from(line, ends[side], &share);
        const double *t = line->source->t;
        stride.marks[side] =
            add_mark(tracer->border, (KwMeshMark){vertices[side], line->source->curve,
                                                  share < 1 ? t[0] + share * (t[1] - t[0]) : t[1],
                                                  line->place + share * line->length, 0});
    }
    const KwMeshMark *from = kw_border_mark(tracer->border, stride.marks[0]);
    const KwMeshMark *to = kw_border_mark(tracer->border, stride.marks[1]);
    const double way = to->place - from->place;
    if (loop_of(tracer, from->use) != loop_of(tracer, to->use) || way == 0)
        return;
    const double ahead = way < 0 ? way + lines[0]->circuit : way;
    const double length = hypot(ends[1].u - ends[0].u, ends[1].v - ends[0].v);
    // A sliver may bridge a notch.
    if (fmin(ahead, lines[0]->circuit - ahead) > (1 + PROBE) * length + reach)
        return;
    if (ahead < lines[0]->circuit / 2 + ON_LINE)
        g_array_append_val(tracer->border->strides, stride);
    else
        g_array_append_val(tracer->border->backwards, edge);
}

// Edges are taken head to tail, so that each search ends near its start.
static void trace_surface(KwMeshBorder *border, const KwMesh *mesh, const KwMeshLayout *layout) {
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(Line));
    Tracer tracer = {
        .mesh = mesh, .joins = layout->subject.joins, .lines = lines, .border = border};
    kw_surface_domain(layout->subject.spline, &tracer.low, &tracer.high);
    add_lines(&tracer, layout->outline);
    g_autoptr(GArray) open = kw_mesh_open_edges(mesh->cells, mesh->count);
    const KwMeshEdge *edges = (gconstpointer)open->data;
    g_autofree guint *next = g_new0(guint, mesh->count + 1); // of the edges from each vertex
    for (guint i = open->len; i-- > 0;)
        next[edges[i].from] = i;
    for (guint i = 0; lines->len > 0 && i < open->len; i++) {
        for (guint32 at = edges[i].from; next[at] < open->len && edges[next[at]].from == at;) {
            const KwMeshEdge edge = edges[next[at]++];
            add_edge(&tracer, edge);
            at = edge.to;
        }
    }
}

// `vertices` has the vertex plus 1 for each point of the lattice, or 0 if no triangle has it.
static void trace_lattice_edge(KwMeshBorder *border, const KwMesh *mesh,
                               const KwMeshSubject *volume, int use, const guint32 *vertices) {
    const KwUse *own = kw_joins_use(volume->joins, use);
    const KwKnots *knots = own->trim->space->knots[0];
    const KwLattice view = kw_mesh_lattice_view(&mesh->lattice);
    int sides = 0;
    bool backwards = false;
    const int along = kw_use_side(own, volume->spline, &sides, &backwards);
    int place[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        place[d] = sides >> d & 1 ? view.count[d] - 1 : 0;
    for (int i = 0; along >= 0 && i < view.count[along]; i++) {
        const double *at = view.at[along];
        const int last = view.count[along] - 1;
        place[along] = backwards ? last - i : i;
        const guint32 vertex = vertices[kw_mesh_hollow_number(view.count, place)];
        const double share = fabs(at[place[along]] - at[backwards ? last : 0]) / (at[last] - at[0]);
        const double t = (1 - share) * kw_knots_start(knots) + share * kw_knots_end(knots);
        if (!vertex)
            continue;
        const guint mark = add_mark(border, (KwMeshMark){vertex - 1, use, t, share, 0});
        if (border->chains[use]->len > 1)
            g_array_append_vals(border->strides, (&(KwMeshStride){{mark - 1, mark}}), 1);
    }
}

static void trace_volume(KwMeshBorder *border, const KwMesh *mesh, const KwMeshSubject *volume) {
    g_autofree guint32 *vertices = g_new0(guint32, mesh->given);
    for (int i = 0; i < mesh->count; i++)
        vertices[g_array_index(mesh->sources, guint32, i)] = i + 1;
    for (guint use = 0; use < border->uses; use++)
        trace_lattice_edge(border, mesh, volume, (int)use, vertices);
}

static int compare_places(gconstpointer a, gconstpointer b, gpointer border) {
    return kw_compare(kw_border_mark(border, *(const guint *)a)->place,
                      kw_border_mark(border, *(const guint *)b)->place);
}

KwMeshBorder kw_mesh_border_of(const KwMesh *mesh, const KwMeshLayout *layout) {
    const guint uses = layout->subject.joins->uses->len;
    KwMeshBorder border = {g_array_new(false, false, sizeof(KwMeshMark)),
                           g_array_new(false, false, sizeof(KwMeshStride)),
                           g_array_new(false, false, sizeof(KwMeshEdge)),
                           g_new0(GArray *, uses + 1),
                           uses,
                           g_array_new(false, false, sizeof(guint32))};
    for (guint use = 0; use < uses; use++)
        border.chains[use] = g_array_new(false, false, sizeof(guint));
    if (mesh->hollow)
        trace_volume(&border, mesh, &layout->subject);
    else
        trace_surface(&border, mesh, layout);
    for (guint use = 0; use < uses; use++)
        g_array_sort_with_data(border.chains[use], compare_places, &border);
    return border;
}

void kw_mesh_border_clear(KwMeshBorder *border) {
    for (guint use = 0; use < border->uses; use++)
        g_array_unref(border->chains[use]);
    g_free(border->chains);
    g_clear_pointer(&border->cracks, g_array_unref);
    g_clear_pointer(&border->backwards, g_array_unref);
    g_clear_pointer(&border->marks, g_array_unref);
    g_clear_pointer(&border->strides, g_array_unref);
}
