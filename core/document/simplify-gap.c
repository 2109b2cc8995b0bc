#include "core/document/simplify-gap.h"

#include "core/base/arrays.h"
#include "core/edit/simplify/profile.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Edges touch within this part of the size of the object that they are seen from.
static const double TOUCHING = 1e-4;

// They are joined where they go on touching for this part of the diagonal of the edge's box.
static const double STRETCH = 0.02;

// An edge strays from the box of its samples by less than this part of that box's diagonal.
static const double STRAY = 0.02;

// And from a side of their polygon by less than this part of that side.
static const double BULGE = 0.25;

enum {
    ELEMENT_TICKS = 32,
    EDGE_TICKS = 96,
    REFINEMENTS = 7, // of a nearest point
};

typedef struct {
    double c[3];
} Point;

typedef struct {
    const KwObject *object;
    const KwSpline *trim; // if NULL, the edge runs along `direction` through `corner`
    int direction;
    double corner[KW_MAX_DIRECTIONS];
    GArray *ticks;
    Point *points;         // of the original at those
    Point low, high;       // a box with room for what touches it
    double reach;          // within which it touches
    GPtrArray *neighbours; // the edges whose boxes meet its own
} Edge;

static double tick(const Edge *edge, int index) {
    return g_array_index(edge->ticks, double, CLAMP(index, 0, (int)edge->ticks->len - 1));
}

static Point point_on(const Edge *edge, const KwSpline *spline, double t) {
    double at[KW_MAX_DIRECTIONS] = {edge->corner[0], edge->corner[1], edge->corner[2]};
    if (edge->trim)
        kw_spline_evaluate(edge->trim, &t, at);
    else
        at[edge->direction] = t;
    Point point = {{0}};
    kw_spline_evaluate(spline, at, point.c);
    return point;
}

// The distance from the segment, and the part of the way along it at which that is least.
static double distance_from(Point point, Point from, Point to, double *part) {
    double along = 0;
    double length = 0;
    for (int c = 0; c < 3; c++) {
        along += (point.c[c] - from.c[c]) * (to.c[c] - from.c[c]);
        length += (to.c[c] - from.c[c]) * (to.c[c] - from.c[c]);
    }
    *part = length > 0 ? CLAMP(along / length, 0, 1) : 0;
    double square = 0;
    for (int c = 0; c < 3; c++) {
        const double offset = point.c[c] - from.c[c] - *part * (to.c[c] - from.c[c]);
        square += offset * offset;
    }
    return sqrt(square);
}

static double distance(Point a, Point b) {
    return distance_from(a, b, b, &(double){0});
}

static void add_edge(GArray *edges, Edge edge, const KwKnots *knots) {
    edge.ticks = kw_profile_ticks(knots, ELEMENT_TICKS, EDGE_TICKS);
    edge.neighbours = g_ptr_array_new();
    edge.points = g_new0(Point, edge.ticks->len);
    for (int i = 0; i < (int)edge.ticks->len; i++) {
        const Point point = edge.points[i] = point_on(&edge, edge.object->original, tick(&edge, i));
        for (int c = 0; c < 3; c++) {
            edge.low.c[c] = i ? fmin(edge.low.c[c], point.c[c]) : point.c[c];
            edge.high.c[c] = i ? fmax(edge.high.c[c], point.c[c]) : point.c[c];
        }
    }
    const double room = STRAY * distance(edge.low, edge.high) + edge.reach;
    for (int c = 0; c < 3; c++) {
        edge.low.c[c] -= room;
        edge.high.c[c] += room;
    }
    g_array_append_val(edges, edge);
}

static void add_edges(GArray *edges, const KwObject *object) {
    const KwSpace *space = object->original->space;
    Edge edge = {.object = object, .reach = TOUCHING * kw_spline_size(object->original)};
    for (int i = 0; object->trims && i < object->trims->count; i++) {
        const GPtrArray *curves = object->trims->loops[i].curves;
        for (guint k = 0; k < curves->len; k++) {
            edge.trim = curves->pdata[k];
            add_edge(edges, edge, edge.trim->space->knots[0]);
        }
    }
    for (int i = 0; !object->trims && i < space->directions << space->directions; i++) {
        const int sides = i / space->directions;
        edge.direction = i % space->directions;
        for (int d = 0; d < space->directions; d++)
            edge.corner[d] = (sides >> d & 1 ? kw_knots_end : kw_knots_start)(space->knots[d]);
        if (!(sides >> edge.direction & 1))
            add_edge(edges, edge, space->knots[edge.direction]);
    }
}

static void clear_edge(gpointer data) {
    Edge *edge = data;
    g_array_unref(edge->ticks);
    g_free(edge->points);
    g_ptr_array_unref(edge->neighbours);
}

static bool meets_box(const Edge *edge, Point low, Point high) {
    for (int c = 0; c < 3; c++)
        if (high.c[c] < edge->low.c[c] || low.c[c] > edge->high.c[c])
            return false;
    return true;
}

// A place on an edge, and how far from it a nearer one may be in parameters.
typedef struct {
    const Edge *edge;
    double t, window;
    double distance;
} Foot;

// Projects onto ever shorter chords of the edge on `spline`.
static Foot refine(Foot foot, const KwSpline *spline, Point point) {
    const Edge *edge = foot.edge;
    foot.distance = distance(point, point_on(edge, spline, foot.t));
    double t = foot.t;
    double window = foot.window;
    for (int i = 0; i < REFINEMENTS && foot.distance > 0; i++) {
        const double from = fmax(t - window, tick(edge, 0));
        const double to = fmin(t + window, tick(edge, G_MAXINT));
        double part = 0;
        distance_from(point, point_on(edge, spline, from), point_on(edge, spline, to), &part);
        t = from + part * (to - from);
        window /= part > 0 && part < 1 ? 8 : 1;
    }
    const double found = distance(point, point_on(edge, spline, t));
    return found < foot.distance ? (Foot){edge, t, foot.window, found} : foot;
}

// Tries every side of the edge's polygon that passes near, since an edge may double back.
static Foot nearer_foot(const Edge *edge, Point point, Foot nearest) {
    for (int i = 0; i + 1 < (int)edge->ticks->len; i++) {
        double part = 0;
        const double rough = distance_from(point, edge->points[i], edge->points[i + 1], &part);
        if (rough > nearest.distance + BULGE * distance(edge->points[i], edge->points[i + 1]))
            continue;
        const double length = tick(edge, i + 1) - tick(edge, i);
        const Foot foot = refine((Foot){edge, tick(edge, i) + part * length, length, rough},
                                 edge->object->original, point);
        nearest = foot.distance < nearest.distance ? foot : nearest;
    }
    return nearest;
}

static Foot nearest_foot(const GPtrArray *neighbours, Point point, double reach) {
    Foot nearest = {.distance = reach};
    for (guint k = 0; k < neighbours->len; k++)
        if (meets_box(neighbours->pdata[k], point, point))
            nearest = nearer_foot(neighbours->pdata[k], point, nearest);
    return nearest;
}

// Edges that merely cross are not joined: they must touch along a stretch, or at a curve's end.
static bool is_joint(const Edge *edge, const Foot *feet, int index) {
    const int last = (int)edge->ticks->len - 1;
    if (edge->object->original->space->directions == 1 && (index == 0 || index == last))
        return true;
    for (int way = -1; way <= 1; way += 2) {
        for (int i = index; i >= 0 && i <= last && feet[i].edge; i += way)
            if (distance(edge->points[i], edge->points[index]) >
                STRETCH * distance(edge->low, edge->high))
                return true;
    }
    return false;
}

static int by_least_x(gconstpointer a, gconstpointer b) {
    return kw_ascending((*(Edge *const *)a)->low.c, (*(Edge *const *)b)->low.c);
}

static void find_neighbours(const GArray *edges) {
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    for (guint i = 0; i < edges->len; i++)
        g_ptr_array_add(sorted, &g_array_index(edges, Edge, i));
    g_ptr_array_sort(sorted, by_least_x);
    for (guint i = 0; i < sorted->len; i++) {
        Edge *edge = sorted->pdata[i];
        for (guint k = i + 1; k < sorted->len; k++) {
            Edge *other = sorted->pdata[k];
            if (other->low.c[0] > edge->high.c[0])
                break;
            // Within one object only a seam can open; edges that meet at a corner are no joint.
            const bool corner =
                other->object == edge->object && other->direction != edge->direction;
            if (!corner && meets_box(other, edge->low, edge->high)) {
                g_ptr_array_add(edge->neighbours, other);
                g_ptr_array_add(other->neighbours, edge);
            }
        }
    }
}

static void examine(const Edge *edge, KwGap *gap) {
    const int count = (int)edge->ticks->len;
    g_autofree Foot *feet = g_new0(Foot, count);
    for (int i = 0; i < count; i++)
        feet[i] = nearest_foot(edge->neighbours, edge->points[i], edge->reach);
    for (int i = 0; i < count; i++) {
        const Foot before = feet[i];
        if (!before.edge || !is_joint(edge, feet, i))
            continue;
        const KwObject *other = before.edge->object;
        const Point point = point_on(edge, edge->object->result, tick(edge, i));
        const double width = refine(before, other->result, point).distance - before.distance;
        if (width > gap->width)
            *gap =
                (KwGap){width, {edge->object->id, other->id}, {point.c[0], point.c[1], point.c[2]}};
    }
}

bool kw_ids_hold(const GArray *ids, guint id) {
    for (guint i = 0; i < ids->len; i++)
        if (g_array_index(ids, guint, i) == id)
            return true;
    return false;
}

KwGap kw_model_gap(const KwModel *model, const GArray *ids, double least,
                   GCancellable *cancellable) {
    g_autoptr(GArray) edges = g_array_new(false, false, sizeof(Edge));
    g_array_set_clear_func(edges, clear_edge);
    for (int i = 0; i < kw_model_count(model) && !g_cancellable_is_cancelled(cancellable); i++)
        if (!kw_space_is_extracted(kw_model_object(model, i)->original->space))
            add_edges(edges, kw_model_object(model, i));
    find_neighbours(edges);

    KwGap gap = {0};
    for (guint i = 0; i < edges->len && !g_cancellable_is_cancelled(cancellable); i++) {
        const Edge *edge = &g_array_index(edges, Edge, i);
        if (edge->object->result != edge->object->original && kw_ids_hold(ids, edge->object->id))
            examine(edge, &gap);
    }
    return gap.width < least ? (KwGap){0} : gap;
}
