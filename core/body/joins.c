#include "core/body/joins.h"

#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <math.h>

// A trim this close to a side of the domain, relative to its length, runs along it.
static const double ON_SIDE = 1e-6;

KwBody *kw_body_new(const char *name) {
    KwBody *body = g_atomic_rc_box_new0(KwBody);
    body->name = name && *name ? g_strdup(name) : NULL;
    return body;
}

KwBody *kw_body_ref(const KwBody *body) {
    return g_atomic_rc_box_acquire((KwBody *)body);
}

static void finalize_body(gpointer body) {
    g_free(((KwBody *)body)->name);
}

void kw_body_unref(KwBody *body) {
    g_atomic_rc_box_release_full(body, finalize_body);
}

guint kw_reserve_ids(int count) {
    static gint last;
    return (guint)g_atomic_int_add(&last, count) + 1;
}

KwEdge *kw_edge_new(KwEdge values) {
    KwEdge *edge = g_atomic_rc_box_new(KwEdge);
    *edge = values;
    return edge;
}

KwEdge *kw_edge_with_curve(const KwEdge *edge, KwSpline *curve, double gap) {
    KwEdge *version = kw_edge_new(*edge);
    version->curve = curve;
    version->gap = gap;
    return version;
}

KwEdge *kw_edge_ref(const KwEdge *edge) {
    return g_atomic_rc_box_acquire((KwEdge *)edge);
}

static void finalize_edge(gpointer edge) {
    g_clear_pointer(&((KwEdge *)edge)->curve, kw_spline_unref);
}

void kw_edge_unref(KwEdge *edge) {
    g_atomic_rc_box_release_full(edge, finalize_edge);
}

static void clear_use(gpointer data) {
    KwUse *use = data;
    g_clear_pointer(&use->edge, kw_edge_unref);
    kw_spline_unref(use->trim);
}

KwJoins *kw_joins_new(const KwBody *body, int shell, bool reversed) {
    KwJoins *joins = g_atomic_rc_box_new(KwJoins);
    *joins =
        (KwJoins){kw_body_ref(body), shell, reversed, g_array_new(false, false, sizeof(KwUse))};
    g_array_set_clear_func(joins->uses, clear_use);
    return joins;
}

void kw_joins_add(KwJoins *joins, KwUse use) {
    use.edge = use.edge ? kw_edge_ref(use.edge) : NULL;
    use.trim = kw_spline_ref(use.trim);
    g_array_append_val(joins->uses, use);
}

KwJoins *kw_joins_ref(const KwJoins *joins) {
    return g_atomic_rc_box_acquire((KwJoins *)joins);
}

static void finalize_joins(gpointer data) {
    KwJoins *joins = data;
    kw_body_unref(joins->body);
    g_array_unref(joins->uses);
}

void kw_joins_unref(KwJoins *joins) {
    g_atomic_rc_box_release_full(joins, finalize_joins);
}

KwJoins *kw_joins_with_edges(const KwJoins *joins, GHashTable *versions) {
    KwJoins *next = kw_joins_new(joins->body, joins->shell, joins->reversed);
    for (guint i = 0; i < joins->uses->len; i++) {
        KwUse use = *kw_joins_use(joins, i);
        KwEdge *version =
            use.edge ? g_hash_table_lookup(versions, GUINT_TO_POINTER(use.edge->id)) : NULL;
        use.edge = version ? version : use.edge;
        kw_joins_add(next, use);
    }
    return next;
}

int kw_use_side(const KwUse *use, const KwSpline *spline, int *sides, bool *backwards) {
    double low[3];
    double high[3];
    double ends[2][3];
    kw_spline_bounds(use->trim, low, high);
    kw_curve_end(use->trim, 0, ends[0]);
    kw_curve_end(use->trim, 1, ends[1]);
    int along = -1;
    *sides = 0;
    for (int d = 0; d < spline->space->directions; d++) {
        const double start = kw_knots_start(spline->space->knots[d]);
        const double end = kw_knots_end(spline->space->knots[d]);
        const double slack = ON_SIDE * (end - start);
        if (low[d] > end - slack) {
            *sides |= 1 << d;
        } else if (high[d] > start + slack) {
            if (along >= 0 || fabs(ends[1][d] - ends[0][d]) < end - start - 2 * slack)
                return -1;
            along = d;
            *backwards = ends[1][d] < ends[0][d];
        }
    }
    return along;
}
