// How one spline is joined to others: its body, and the edges around it. Everything here is
// reference counted, and immutable once it is shared. Shapes are where the assembly places them.
//
// A body is not a list of its members. Each member points to it, so that any choice of objects
// brings its joins along; brep.h puts them together.
#pragma once

#include "core/body/form.h"

// In sRGB from 0 to 1. All zero is no colour.
typedef struct {
    bool given;
    double rgb[3], transparency;
} KwRgba;

static inline bool kw_rgba_equal(const KwRgba *a, const KwRgba *b) {
    return a->given == b->given && a->rgb[0] == b->rgb[0] && a->rgb[1] == b->rgb[1] &&
           a->rgb[2] == b->rgb[2] && a->transparency == b->transparency;
}

typedef struct {
    char *name; // or NULL
    KwRgba colour;
    bool solid;  // it was closed when it was read or sewn
    double sewn; // the tolerance at which sewing found it; 0 if a file has stated it
} KwBody;

KwBody *kw_body_new(const char *name);
KwBody *kw_body_ref(const KwBody *body);
void kw_body_unref(KwBody *body);

// Edges and vertices are known by numbers that are unique in the process. This reserves `count`.
guint kw_reserve_ids(int count);

// Versions of an edge, such as a lighter one, have the same id.
typedef struct {
    guint id;
    guint vertices[2];
    // From the first vertex to the second. A sewn edge has none, and lies between its faces.
    KwSpline *curve;
    double ends[2][3]; // the vertices, if there is a curve
    KwForm form;
    double
        gap; // the largest distance from the curve to the trims of the faces that it was made for
} KwEdge;

// These take the reference to the curve.
KwEdge *kw_edge_new(KwEdge values);
KwEdge *kw_edge_with_curve(const KwEdge *edge, KwSpline *curve, double gap);

KwEdge *kw_edge_ref(const KwEdge *edge);
void kw_edge_unref(KwEdge *edge);

// A stretch of the boundary of a surface, one of the 12 edges of a volume, or a whole curve.
typedef struct {
    KwEdge *edge;  // NULL where it collapses to a point
    bool reversed; // it runs against the edge
    int loop;      // ascending; the uses of a loop are head to tail, with the surface on their left
    KwSpline *trim; // in the parameters of the spline
} KwUse;

typedef struct {
    KwBody *body;
    int shell;     // 0, or the number of a void
    bool reversed; // the outside is against the normal
    GArray *uses;
} KwJoins;

// Without uses.
KwJoins *kw_joins_new(const KwBody *body, int shell, bool reversed);

// Takes references of its own.
void kw_joins_add(KwJoins *joins, KwUse use);

KwJoins *kw_joins_ref(const KwJoins *joins);
void kw_joins_unref(KwJoins *joins);

// The same with the KwEdge that `versions` has for the id of an edge, if any.
KwJoins *kw_joins_with_edges(const KwJoins *joins, GHashTable *versions);

static inline const KwUse *kw_joins_use(const KwJoins *joins, guint index) {
    return &g_array_index(joins->uses, KwUse, index);
}

// Whether a use is a whole side of the domain of `spline`, or a whole edge of a volume's. If so,
// this is its direction, `sides` has bit d set if it lies at the end of direction d, and
// `backwards` whether it runs towards smaller parameters. Else it is -1.
int kw_use_side(const KwUse *use, const KwSpline *spline, int *sides, bool *backwards);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwBody, kw_body_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwEdge, kw_edge_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwJoins, kw_joins_unref)
