#include "core/measure/outline.h"

// Arcs are halved until they are this small beside the box, whose width is 2.
static const double SHORT_ARC = 0.5;

// An arc this small, such as bridges a gap, has no direction that counts.
static const double SPECK = 1e-3;

// A stretch goes on while the tangent of its turn is below this.
static const double STRAIGHT = 0.4;

static const double ROUNDING = 1e-15; // of a parameter

enum {
    DEEPEST_HALVING = 52
};

typedef struct {
    double at[2], weight;
} Point;

typedef struct {
    double low[2], high[2];
} Box;

typedef struct {
    int first, order;
} Arc;

struct KwOutline {
    GArray *points, *arcs;
    Box *boxes; // a tree over the arcs: node n has its halves at 2 n and 2 n + 1
};

static Box box_of(const Point *points, int count) {
    Box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < count; i++)
        for (int d = 0; d < 2; d++) {
            box.low[d] = MIN(box.low[d], points[i].at[d]);
            box.high[d] = MAX(box.high[d], points[i].at[d]);
        }
    return box;
}

static const Point *points_of(const KwOutline *outline, int arc, int *order) {
    *order = g_array_index(outline->arcs, Arc, arc).order;
    return &g_array_index(outline->points, Point, g_array_index(outline->arcs, Arc, arc).first);
}

static void fill_boxes(KwOutline *outline, size_t node, int from, int to) {
    int order = 0;
    const Point *first = points_of(outline, from, &order);
    const Point *last = points_of(outline, to - 1, &order);
    outline->boxes[node] = box_of(first, (int)(last - first) + order);
    if (to - from > 1) {
        fill_boxes(outline, 2 * node, from, (from + to) / 2);
        fill_boxes(outline, 2 * node + 1, (from + to) / 2, to);
    }
}

// Makes the arcs so far end at the very point `next`.
static void bridge(KwOutline *outline, Point next) {
    GArray *points = outline->points;
    Point *last = &g_array_index(points, Point, points->len - 1);
    bool gap = false;
    for (int d = 0; d < 2; d++)
        gap |= fabs(last->at[d] - next.at[d]) > ROUNDING * (fabs(next.at[d]) + fabs(last[-1].at[d]));
    if (gap) {
        const Point ends[] = {{{last->at[0], last->at[1]}, 1}, {{next.at[0], next.at[1]}, 1}};
        g_array_append_vals(outline->arcs, (&(Arc){(int)points->len, 2}), 1);
        g_array_append_vals(points, ends, 2);
    } else {
        memcpy(last->at, next.at, sizeof next.at);
    }
}

static void add_loop(KwOutline *outline, const KwLoop *loop) {
    GArray *points = outline->points;
    const guint start = points->len;
    for (guint c = 0; c < loop->curves->len; c++) {
        const KwSpline *curve = loop->curves->pdata[c];
        for (int e = 0; e < curve->space->elements; e++) {
            g_autofree KwQuad *net = NULL;
            const KwPatch patch = kw_patch_net(curve, e, &net);
            for (int i = 0; i < patch.order[0]; i++) {
                const KwQuad at = net[i] / net[i][3] + patch.origin;
                const Point point = {{at[0], at[1]}, net[i][3]};
                if (i == 0 && points->len > start)
                    bridge(outline, point);
                g_array_append_val(points, point);
            }
            const Arc arc = {(int)points->len - patch.order[0], patch.order[0]};
            g_array_append_val(outline->arcs, arc);
        }
    }
    bridge(outline, g_array_index(points, Point, start));
}

static bool keeps_all(const KwOutline *outline, const KwSpline *surface) {
    KwPatch domain = {0};
    for (int d = 0; d < 2; d++) {
        const double start = kw_knots_start(surface->space->knots[d]);
        const double end = kw_knots_end(surface->space->knots[d]);
        domain.from[d] = start + kw_same_knot(start, end);
        domain.to[d] = end - kw_same_knot(start, end);
    }
    KwStretches near;
    return kw_outline_near(outline, &domain, (double[]){-1, -1}, (double[]){1, 1}, &near) && near.count == 0 &&
           kw_outline_contains(outline, domain.from);
}

KwOutline *kw_outline_new(const KwTrims *trims, const KwSpline *surface) {
    KwOutline *outline = g_new(KwOutline, 1);
    outline->points = g_array_new(false, false, sizeof(Point));
    outline->arcs = g_array_new(false, false, sizeof(Arc));
    for (int i = 0; i < trims->count; i++)
        add_loop(outline, &trims->loops[i]);
    outline->boxes = g_new(Box, 4 * (size_t)outline->arcs->len);
    fill_boxes(outline, 1, 0, (int)outline->arcs->len);
    if (keeps_all(outline, surface))
        g_clear_pointer(&outline, kw_outline_free);
    return outline;
}

void kw_outline_free(KwOutline *outline) {
    g_array_unref(outline->points);
    g_array_unref(outline->arcs);
    g_free(outline->boxes);
    g_free(outline);
}

// The halves share the point at `order` - 1.
static void halve(const Point *points, int order, Point *halves) {
    Point *line = halves + order - 1;
    memcpy(line, points, order * sizeof *points);
    for (int left = order - 1; left > 0; left--) {
        halves[order - 1 - left] = line[0];
        for (int i = 0; i < left; i++) {
            const double sum = line[i].weight + line[i + 1].weight;
            const double share =
                line[i].weight == line[i + 1].weight ? 0.5 : line[i + 1].weight / sum;
            for (int d = 0; d < 2; d++)
                line[i].at[d] += share * (line[i + 1].at[d] - line[i].at[d]);
            line[i].weight = sum / 2;
        }
    }
}

static bool misses_ray(const Box *box, const double at[2]) {
    return box->low[1] > at[1] || box->high[1] <= at[1] || box->high[0] <= at[0];
}

// Whether the ray from `at` towards larger u crosses it an odd number of times.
static bool arc_crosses(const Point *points, int order, const double at[2], int depth) {
    const Box box = box_of(points, order);
    if (misses_ray(&box, at))
        return false;
    const double *end = points[order - 1].at;
    if (box.low[0] > at[0] || order == 2 || depth == DEEPEST_HALVING)
        return kw_ray_crosses((KwUv){at[0], at[1]}, (KwUv){points->at[0], points->at[1]},
                              (KwUv){end[0], end[1]});
    Point halves[2 * KW_MAX_ORDER];
    halve(points, order, halves);
    return arc_crosses(halves, order, at, depth + 1) !=
           arc_crosses(halves + order - 1, order, at, depth + 1);
}

static bool crosses(const KwOutline *outline, size_t node, int from, int to, const double at[2]) {
    if (misses_ray(&outline->boxes[node], at))
        return false;
    if (to - from > 1)
        return crosses(outline, 2 * node, from, (from + to) / 2, at) !=
               crosses(outline, 2 * node + 1, (from + to) / 2, to, at);
    int order = 0;
    const Point *points = points_of(outline, from, &order);
    return arc_crosses(points, order, at, 0);
}

bool kw_outline_contains(const KwOutline *outline, const double at[2]) {
    return !outline || crosses(outline, 1, 0, (int)outline->arcs->len, at);
}

bool kw_outline_keeps(const KwOutline *outline, const KwPatch *patch, const double x[2]) {
    return kw_outline_contains(outline, (double[]){kw_patch_parameter(patch, 0, x[0]), kw_patch_parameter(patch, 1, x[1])});
}

typedef struct {
    Box box;
    double scale[2]; // from parameters to the coordinates of the box
    const KwPatch *patch;
    KwStretches *found;
    double heading[2]; // of the first arc of the last stretch
} Search;

static bool apart(const Box *a, const Box *b) {
    return a->low[0] >= b->high[0] || a->high[0] <= b->low[0] || a->low[1] >= b->high[1] ||
           a->high[1] <= b->low[1];
}

static bool append(Search *search, const Point *points, int order) {
    KwStretches *found = search->found;
    const int end = found->starts[found->count];
    if (end + order > KW_MOST_HULL_POINTS)
        return false;
    double(*added)[2] = found->points + end;
    for (int i = 0; i < order; i++)
        for (int d = 0; d < 2; d++)
            added[i][d] = kw_patch_coordinate(search->patch, d, points[i].at[d]);
    double chord[2];
    for (int d = 0; d < 2; d++)
        chord[d] = (points[order - 1].at[d] - points[0].at[d]) * search->scale[d];
    const double *heading = search->heading;
    if (fabs(heading[0]) + fabs(heading[1]) < SPECK)
        memcpy(search->heading, chord, sizeof chord);
    if (end == 0 || added[-1][0] != added[0][0] || added[-1][1] != added[0][1] ||
        (fabs(chord[0]) + fabs(chord[1]) >= SPECK && fabs(heading[0] * chord[1] - heading[1] * chord[0]) >
            STRAIGHT * (heading[0] * chord[0] + heading[1] * chord[1]))) {
        if (found->count == KW_MOST_STRETCHES)
            return false;
        found->count++;
        memcpy(search->heading, chord, sizeof chord);
    }
    found->starts[found->count] = end + order;
    return true;
}

static bool gather_arc(Search *search, const Point *points, int order, int depth) {
    const Box box = box_of(points, order);
    if (apart(&box, &search->box))
        return true;
    if (depth == DEEPEST_HALVING || ((box.high[0] - box.low[0]) * search->scale[0] <= SHORT_ARC &&
                                     (box.high[1] - box.low[1]) * search->scale[1] <= SHORT_ARC))
        return append(search, points, order);
    Point halves[2 * KW_MAX_ORDER];
    halve(points, order, halves);
    return gather_arc(search, halves, order, depth + 1) &&
           gather_arc(search, halves + order - 1, order, depth + 1);
}

static bool gather(const KwOutline *outline, size_t node, int from, int to, Search *search) {
    if (apart(&outline->boxes[node], &search->box))
        return true;
    if (to - from > 1)
        return gather(outline, 2 * node, from, (from + to) / 2, search) &&
               gather(outline, 2 * node + 1, (from + to) / 2, to, search);
    int order = 0;
    const Point *points = points_of(outline, from, &order);
    return gather_arc(search, points, order, 0);
}

bool kw_outline_near(const KwOutline *outline, const KwPatch *patch, const double low[2], const double high[2],
                     KwStretches *stretches) {
    Search search = {.patch = patch, .found = stretches};
    for (int d = 0; d < 2; d++) {
        search.box.low[d] = kw_patch_parameter(patch, d, low[d]);
        search.box.high[d] = kw_patch_parameter(patch, d, high[d]);
        if (search.box.high[d] <= search.box.low[d]) {
            search.box.low[d] = nextafter(search.box.low[d], -INFINITY);
            search.box.high[d] = nextafter(search.box.high[d], INFINITY);
        }
        search.scale[d] = 2 / (search.box.high[d] - search.box.low[d]);
    }
    stretches->count = stretches->starts[0] = 0;
    return !outline || gather(outline, 1, 0, (int)outline->arcs->len, &search);
}
