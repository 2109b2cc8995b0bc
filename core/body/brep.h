// Bodies put together from the joins of their members: for each edge, the uses that meet in it.
// They borrow from the members, which must outlive them.
#pragma once

#include "core/body/joins.h"

typedef struct {
    int number; // the caller's, such as its place in a model
    const KwSpline *original, *result;
    const KwJoins *joins; // or NULL, for one that is in no body
    // Where the result has a domain of its own, and `joins` are in that: the same uses in the
    // parameters of the original. Else NULL.
    const KwJoins *original_joins;
} KwMember;

// A spline over the domain that its uses are in.
static inline const KwSpline *kw_member_home(const KwMember *member) {
    return member->original_joins != NULL ? member->result : member->original;
}

// One use of an edge.
typedef struct {
    const KwMember *member;
    const KwUse *use;
} KwCoedge;

// The same use in another version of its member's joins.
static inline const KwUse *kw_coedge_use_in(KwCoedge coedge, const KwJoins *joins) {
    return kw_joins_use(joins, (guint)(coedge.use - kw_joins_use(coedge.member->joins, 0)));
}

// Its trim in the parameters of the original.
static inline const KwSpline *kw_coedge_original_trim(KwCoedge coedge) {
    const KwJoins *original = coedge.member->original_joins;
    return (original != NULL ? kw_coedge_use_in(coedge, original) : coedge.use)->trim;
}

// An edge with all its uses.
typedef struct {
    const KwEdge *edge; // as its first use has it
    int count;
    KwCoedge *coedges;
} KwJoin;

typedef struct {
    const KwBody *body; // NULL if it has the members of several
    int directions;     // of its first member
    int member_count, join_count;
    KwMember *members; // in the given order
    KwJoin *joins;     // in the order of their first uses

    GHashTable *places; // from the id of an edge to its join's index plus 1
    int coedge_count;
    KwCoedge *coedges; // of all joins, one after the other
} KwBrep;

// All `members` that have joins, whatever their bodies: sewn bodies may share edges.
KwBrep *kw_brep_new(const KwMember *members, int count);
void kw_brep_free(KwBrep *brep);

// A KwBrep for each body, in the order of their first members. A member that is there twice begins
// a copy of its body.
GPtrArray *kw_breps_new(const KwMember *members, int count);

// The index of the join of a use, or -1 if it has no edge.
int kw_brep_find(const KwBrep *brep, const KwUse *use);

// Whether a use runs with its edge, seen from outside the body.
static inline bool kw_coedge_is_forward(KwCoedge coedge) {
    return coedge.use->reversed == coedge.member->joins->reversed;
}

// Whether it encloses something. Volumes do. Faces do if as many run along each edge as against
// it, and curves if none has a free end.
bool kw_brep_is_closed(const KwBrep *brep);

// Faces that were sewn or offset are written with their trims, which keeps these exactly. Those
// that a file has stated are bounded by their edges in space, as in most CAD systems, at half the
// size.
bool kw_brep_rests_on_trims(const KwBrep *brep);

// The diagonal of the box around the control points of its originals.
double kw_brep_size(const KwBrep *brep);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwBrep, kw_brep_free)
