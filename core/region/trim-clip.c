// A triangle is split where a line of the trims enters it or ends in it, and so are its parts,
// until no line runs through any. Each part is then wholly inside or outside.
#include "core/region/trim-clip.h"

#include "core/region/trim-grid.h"

#include <math.h>

// A point this close to an edge, relative to the extent of the trims, is on it.
static const double TOUCHING = 1e-9;

// Parts halve their lines on average, so only rounding could lead this deep.
enum {
    DEEPEST_SPLIT = 96
};

typedef struct {
    KwUv at[3];
    guint32 corners[3];
} Triangle;

// Distance from an edge, positive inside the triangle: normal · p + offset.
typedef struct {
    KwUv normal;
    double offset;
} Edge;

typedef struct {
    const KwTrimGrid *grid;
    const KwUv *parameters;
    guint given;
    Triangle whole;      // the given triangle that is being cut
    GArray *lines;       // a stack of the KwTrimLine of each part
    GHashTable *numbers; // from a rounded place to the number of the vertex added there
    KwClipped result;
} Clipper;

static double twice_area(KwUv a, KwUv b, KwUv c) {
    return (b.u - a.u) * (c.v - a.v) - (b.v - a.v) * (c.u - a.u);
}

// Edge i lies opposite corner i. False for a triangle without area.
static bool find_edges(const Triangle *triangle, Edge edges[3]) {
    const double area = twice_area(triangle->at[0], triangle->at[1], triangle->at[2]);
    for (int i = 0; i < 3 && area != 0; i++) {
        const KwUv a = triangle->at[(i + 1) % 3];
        const KwUv b = triangle->at[(i + 2) % 3];
        const KwUv normal = {a.v - b.v, b.u - a.u};
        const double length = copysign(sqrt(normal.u * normal.u + normal.v * normal.v), area);
        edges[i].normal = (KwUv){normal.u / length, normal.v / length};
        edges[i].offset = -(edges[i].normal.u * a.u + edges[i].normal.v * a.v);
    }
    return area != 0;
}

static double depth_of(const Edge *edge, KwUv p) {
    return edge->normal.u * p.u + edge->normal.v * p.v + edge->offset;
}

// One bit for each edge that `p` is clear of.
static int clear_edges(const Edge edges[3], KwUv p) {
    int bits = 0;
    for (int i = 0; i < 3; i++)
        bits |= (depth_of(&edges[i], p) > TOUCHING) << i;
    return bits;
}

// Shortens `line` to the triangle. False unless it runs through the interior.
static bool confine(KwTrimLine *line, const Edge edges[3]) {
    KwUv *ends = line->ends;
    for (int i = 0; i < 3; i++) {
        const double a = depth_of(&edges[i], ends[0]);
        const double b = depth_of(&edges[i], ends[1]);
        if (a <= TOUCHING && b <= TOUCHING)
            return false;
        if (a < 0 || b < 0)
            ends[b < 0] = kw_uv_between(ends[0], ends[1], a / (a - b));
    }
    return clear_edges(edges, kw_uv_between(ends[0], ends[1], 0.5)) == 7;
}

static guint32 vertex_at(Clipper *clipper, KwUv p) {
    // In the unit square neither count reaches this prime, so places have numbers of their own.
    const guint64 place = (guint64)llround(p.u / TOUCHING) * 2654435761U + llround(p.v / TOUCHING);
    const guint32 known = GPOINTER_TO_UINT(g_hash_table_lookup(clipper->numbers, &place));
    if (known)
        return known;

    const KwUv *at = clipper->whole.at;
    KwCutVertex vertex = {0};
    for (int i = 0; i < 3; i++) {
        vertex.corners[i] = clipper->whole.corners[i];
        vertex.shares[i] =
            twice_area(p, at[(i + 1) % 3], at[(i + 2) % 3]) / twice_area(at[0], at[1], at[2]);
    }
    // As an offset, so that a vertex on the edge of the domain stays on it.
    const KwUv origin = vertex.at = clipper->parameters[vertex.corners[0]];
    for (int i = 1; i < 3; i++) {
        vertex.at.u += vertex.shares[i] * (clipper->parameters[vertex.corners[i]].u - origin.u);
        vertex.at.v += vertex.shares[i] * (clipper->parameters[vertex.corners[i]].v - origin.v);
    }
    const guint32 number = clipper->given + clipper->result.added->len;
    g_array_append_val(clipper->result.added, vertex);
    g_hash_table_insert(clipper->numbers, g_memdup2(&place, sizeof place),
                        GUINT_TO_POINTER(number));
    return number;
}

static void keep_if_inside(Clipper *clipper, const Triangle *part) {
    const KwUv centre =
        kw_uv_between(kw_uv_between(part->at[0], part->at[1], 0.5), part->at[2], 1.0 / 3);
    if (kw_trim_grid_contains(clipper->grid, centre))
        g_array_append_vals(clipper->result.corners, part->corners, 3);
}

// The lines from `first` to the top of the stack may run through `part`.
static void cut(Clipper *clipper, const Triangle *part, guint first, int depth) {
    GArray *lines = clipper->lines;
    const guint top = lines->len;
    Edge edges[3] = {0};
    if (first < top && depth < DEEPEST_SPLIT && find_edges(part, edges)) {
        for (guint i = first; i < top; i++) {
            KwTrimLine line = g_array_index(lines, KwTrimLine, i);
            if (confine(&line, edges))
                g_array_append_val(lines, line);
        }
    }
    if (lines->len == top) {
        keep_if_inside(clipper, part);
        return;
    }

    // An end that is clear of fewer than two edges is a corner already.
    const KwTrimLine line = g_array_index(lines, KwTrimLine, (top + lines->len) / 2);
    const int at_start = clear_edges(edges, line.ends[0]);
    const KwUv p = line.ends[(at_start & (at_start - 1)) == 0];
    const int clear = clear_edges(edges, p);
    const guint32 number = vertex_at(clipper, p);
    for (int i = 0; i < 3; i++) {
        Triangle smaller = *part;
        smaller.at[i] = p;
        smaller.corners[i] = number;
        if (clear & 1 << i)
            cut(clipper, &smaller, top, depth + 1);
    }
    g_array_set_size(lines, top);
}

static KwTrimSide locate(Clipper *clipper, const KwUv *scaled, const guint32 *corners) {
    KwUv low = scaled[corners[0]];
    KwUv high = low;
    for (int i = 1; i < 3; i++) {
        const KwUv p = scaled[corners[i]];
        low = (KwUv){MIN(low.u, p.u), MIN(low.v, p.v)};
        high = (KwUv){MAX(high.u, p.u), MAX(high.v, p.v)};
    }
    return kw_trim_grid_find(clipper->grid, low, high, clipper->lines);
}

KwClipped kw_trims_clip(const KwTrims *trims, const KwUv *vertices, guint vertex_count,
                        const guint32 *corners, guint triangle_count) {
    g_autoptr(KwTrimGrid) grid = kw_trim_grid_new(trims);
    g_autofree KwUv *scaled = g_new0(KwUv, vertex_count + 1);
    for (guint i = 0; i < vertex_count; i++)
        scaled[i] = kw_trim_grid_scale(grid, vertices[i]);
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(KwTrimLine));
    g_autoptr(GHashTable) numbers =
        g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    Clipper clipper = {
        .grid = grid,
        .parameters = vertices,
        .given = vertex_count,
        .lines = lines,
        .numbers = numbers,
        .result = {g_array_new(false, false, sizeof(KwCutVertex)),
                   g_array_sized_new(false, false, sizeof(guint32), 3 * triangle_count)}};

    for (const guint32 *c = corners; c < corners + 3 * (size_t)triangle_count; c += 3) {
        const KwTrimSide side = locate(&clipper, scaled, c);
        if (side == KW_TRIM_INSIDE)
            g_array_append_vals(clipper.result.corners, c, 3);
        if (side != KW_TRIM_NEAR_EDGE)
            continue;
        clipper.whole = (Triangle){{scaled[c[0]], scaled[c[1]], scaled[c[2]]}, {c[0], c[1], c[2]}};
        cut(&clipper, &clipper.whole, 0, 0);
        g_array_set_size(lines, 0);
    }
    return clipper.result;
}

void kw_clipped_clear(KwClipped *clipped) {
    g_clear_pointer(&clipped->added, g_array_unref);
    g_clear_pointer(&clipped->corners, g_array_unref);
}
