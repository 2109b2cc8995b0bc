// Whether a join keeps the promises for bodies once its faces or its edge are analytic.
#pragma once

#include "core/body/brep.h"
#include "core/edit/simplify/goal.h"

// The line or circle that may stand for `given`, the edge of `join` before simplifying; or NULL. It
// stays clear of the other edges of the faces, and has yet to be judged.
KwEdge *kw_edge_recognised(const KwJoin *join, const KwEdge *given, KwSimplifyGoal goal);

typedef struct {
    KwMember member;
    KwForm form; // of its result
} KwProposedFace;

// `version`, an edge of `join`, with its gap from the faces that `proposed` has under the numbers
// of the members. NULL if that gap or the angle is both beyond the goal and worse than at present.
KwEdge *kw_edge_between(const KwJoin *join, const KwEdge *given, const KwEdge *version,
                        const KwProposedFace *proposed, KwSimplifyGoal goal);
