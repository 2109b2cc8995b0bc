#include "core/tessellate/nodes.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/spline/spline-private.h"

// Marks that share a node are within this part of the edge, so that a small hole stays one.
static const double MOST_MERGED = 0.01;

// A mark, or an end of a use.
typedef struct {
    double key; // the length of the guide up to the nearest place on it
    double t;
    double point[3];
    KwMeshMark *mark; // or NULL
    int coedge;
} Stop;

void kw_coedge_end(KwCoedge coedge, int side, double point[3]) {
    const KwKnots *knots = coedge.use->trim->space->knots[0];
    const double t = side ? kw_knots_end(knots) : kw_knots_start(knots);
    memcpy(point, kw_foot_at(coedge.member->result, coedge.use->trim, t).point, 3 * sizeof *point);
}

// In the direction of the edge. A mark at an end of its use stays there.
static GArray *stops_of(const KwJoin *join, int index, const KwMeshSheet *sheets,
                        const KwMeshBorder *borders) {
    const KwCoedge coedge = join->coedges[index];
    const KwMeshBorder *border = &borders[coedge.member->number];
    const KwKnots *knots = coedge.use->trim->space->knots[0];
    const guint use = (guint)(coedge.use - kw_joins_use(coedge.member->joins, 0));
    const guint count = border->chains[use]->len;
    GArray *stops = g_array_sized_new(false, false, sizeof(Stop), count + 2);
    for (guint k = 0; k < count + 2; k++) {
        const guint i = coedge.use->reversed ? count + 1 - k : k;
        Stop stop = {.t = i ? kw_knots_end(knots) : kw_knots_start(knots), .coedge = index};
        if (i == 0 || i > count) {
            kw_coedge_end(coedge, i > 0, stop.point);
        } else {
            stop.mark = kw_border_link(border, use, i - 1);
            stop.t = stop.mark->t;
            memcpy(stop.point, kw_sheet_point(&sheets[coedge.member->number], stop.mark->vertex),
                   sizeof stop.point);
        }
        g_array_append_val(stops, stop);
    }
    return stops;
}

// The key of the place nearest to `point` on the line after `from`.
static double key_on(const Stop *from, const double *point, double *distance) {
    double chord[3];
    double offset[3];
    kw_subtract(from[1].point, from->point, chord);
    kw_subtract(point, from->point, offset);
    const double square = kw_dot(chord, chord, 3);
    const double share = square > 0 ? CLAMP(kw_dot(offset, chord, 3) / square, 0, 1) : 0;
    for (int c = 0; c < 3; c++)
        offset[c] -= share * chord[c];
    *distance = kw_length(offset);
    return from->key + share * (from[1].key - from->key);
}

// Each stop is sought only a little beyond the last, since an edge may close or double back.
static void follow(GArray *stops, const GArray *guide) {
    const Stop *lines = (gconstpointer)guide->data;
    Stop *own = (gpointer)stops->data;
    double lag = kw_distance(own->point, lines->point);
    for (guint i = 1, at = 0; i < stops->len; i++) {
        const double limit =
            own[i - 1].key + 2 * (kw_distance(own[i].point, own[i - 1].point) + lag);
        lag = INFINITY;
        own[i].key = own[i - 1].key;
        for (guint k = at; k + 1 < guide->len && lines[k].key <= limit; k++) {
            double distance = 0;
            const double key = key_on(&lines[k], own[i].point, &distance);
            if (distance < lag) {
                lag = distance;
                at = k;
                own[i].key = fmax(key, own[i - 1].key);
            }
        }
    }
}

// Returns the length of the guide, which is the use with the most stops.
static double set_keys(const GPtrArray *uses) {
    GArray *guide = uses->pdata[0];
    for (guint k = 1; k < uses->len; k++)
        guide = ((GArray *)uses->pdata[k])->len > guide->len ? uses->pdata[k] : guide;
    Stop *own = (gpointer)guide->data;
    for (guint i = 1; i < guide->len; i++)
        own[i].key = own[i - 1].key + kw_distance(own[i].point, own[i - 1].point);
    const double length = own[guide->len - 1].key;
    for (guint k = 0; k < uses->len; k++) {
        GArray *stops = uses->pdata[k];
        if (stops != guide)
            follow(stops, guide);
        const double ends[] = {g_array_index(stops, Stop, 0).t,
                               g_array_index(stops, Stop, stops->len - 1).t};
        for (guint i = 0; i < stops->len; i++) {
            Stop *stop = &g_array_index(stops, Stop, i);
            stop->key = stop->t == ends[0] ? 0 : stop->t == ends[1] ? length : stop->key;
        }
    }
    return length;
}

// About the parameter of a use at `key`. `at` is where the search for a smaller key has ended.
static double parameter_at(const GArray *stops, double key, guint *at) {
    const Stop *all = (gconstpointer)stops->data;
    while (*at + 2 < stops->len && all[*at + 1].key < key)
        ++*at;
    const Stop *from = &all[*at];
    const double width = from[1].key - from->key;
    return from->t + (width > 0 ? (key - from->key) / width : 0) * (from[1].t - from->t);
}

// On a free edge it stays where it is.
static void add_node(KwMeshNodes *nodes, const KwJoin *join, const GPtrArray *uses,
                     const Stop *stop, guint *cursors, double (*feet)[3]) {
    if (join->count == 1) {
        g_array_append_vals(nodes->points, stop->point, 3);
        return;
    }
    for (int i = 0; i < join->count; i++) {
        const int k = (stop->coedge + i) % join->count;
        const KwCoedge coedge = join->coedges[k];
        const double t = i ? parameter_at(uses->pdata[k], stop->key, &cursors[k]) : stop->t;
        const KwFoot foot =
            kw_foot_near(coedge.member->result, coedge.use->trim, i ? feet[0] : stop->point, t);
        memcpy(feet[i], foot.point, sizeof foot.point);
    }
    double middle[3] = {feet[0][0], feet[0][1], feet[0][2]};
    for (int i = 3; i < 3 * join->count; i++)
        middle[i % 3] += (feet[i / 3][i % 3] - feet[0][i % 3]) / join->count;
    for (int i = 0; i < join->count; i++)
        nodes->shift = fmax(nodes->shift, kw_distance(middle, feet[i]));
    g_array_append_vals(nodes->points, middle, 3);
}

KwMeshNodes kw_mesh_nodes_of(const KwJoin *join, const KwMeshSheet *sheets,
                             const KwMeshBorder *borders, double merged) {
    g_autoptr(GPtrArray) uses = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int k = 0; k < join->count; k++)
        g_ptr_array_add(uses, stops_of(join, k, sheets, borders));
    const double length = set_keys(uses);
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Stop));
    for (guint k = 0; k < uses->len; k++) {
        const GArray *stops = uses->pdata[k];
        g_array_append_vals(sorted, &g_array_index(stops, Stop, 1), stops->len - 2);
    }
    g_array_sort(sorted, kw_ascending);

    const Stop *all = (gconstpointer)sorted->data;
    const double reach = fmin(merged, MOST_MERGED * length);
    g_autofree guint *cursors = g_new0(guint, join->count);
    g_autofree double(*feet)[3] = g_malloc0_n(join->count, sizeof *feet);
    KwMeshNodes nodes = {g_array_new(false, false, sizeof(double)), 0};
    double last = 0;
    for (guint i = 0; i < sorted->len; i++) {
        const bool at_end = !(all[i].key < length - reach);
        if (!at_end && all[i].key > last + reach) {
            add_node(&nodes, join, uses, &all[i], cursors, feet);
            last = all[i].key;
        }
        all[i].mark->slot = (int)nodes.points->len / 3 + at_end;
    }
    for (guint i = 0; i < sorted->len; i++)
        if (join->coedges[all[i].coedge].use->reversed)
            all[i].mark->slot = (int)nodes.points->len / 3 + 1 - all[i].mark->slot;
    return nodes;
}
