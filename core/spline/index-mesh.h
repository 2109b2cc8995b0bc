// The T-mesh of a T-spline space, in index space, as .kw files have it.
//
// kw_space_knots() gives the value of each index line. The degree + 1 lines at each end of a
// direction are complete, and are not listed.
#pragma once

#include "core/spline/space.h"

G_BEGIN_DECLS

// A stretch of the line `index` of `direction`, between two indices of the other direction. One
// that reaches the boundary runs through all its lines.
typedef struct {
    int direction, index;
    int from, to;
} KwIndexLine;

// The vertex, edge or cell that a function belongs to: a range of indices in u and in v.
typedef struct {
    int from[2], to[2];
} KwAnchor;

// The T-spline space of two open knot vectors and `line_count` lines. Refuses a mesh that is not
// analysis-suitable. Its functions are in the order of `anchors`, which must name each once, or by
// rows if that is NULL.
KW_API KwSpace *kw_space_new_tmesh(KwKnots *const knots[2], const KwIndexLine *lines,
                                   int line_count, const KwAnchor *anchors, int anchor_count,
                                   GError **error);

// The KwIndexLine of a space of the kind "tspline", by direction and index, and the KwAnchor of
// each of its functions. NULL for any other kind. Release them with g_array_unref().
KW_API GArray *kw_space_tmesh_lines(const KwSpace *space);
KW_API GArray *kw_space_tmesh_anchors(const KwSpace *space);

G_END_DECLS
