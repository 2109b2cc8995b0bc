// A T-mesh as line segments in parameter space: to draw it, point at it, and compare it with
// another.
#pragma once

#include "core/tmesh/boxes.h"

typedef struct {
    int d;
    double value;
    double from, to; // in the other direction
    int count;       // its multiplicity, or by how much that changed
} KwSegment;

// The KwSegment between the frames, each as long as its multiplicity stays the same.
GArray *kw_tmesh_segments(const KwTMesh *mesh);

// The KwSegment on which the multiplicity in `after` differs from that in `before`.
GArray *kw_tmesh_changes(const KwTMesh *before, const KwTMesh *after);

// The face extensions of the T-junctions, as KwSegment.
GArray *kw_tmesh_face_extensions(const KwTMesh *mesh);

// The cell that holds `at`.
KwArea kw_tmesh_cell_at(const KwTMesh *mesh, const double *at);

// The edge of the knot `value` at `along`, between two crossing lines; with `whole`, as far as the
// knot goes on without a gap. Its count is 0 where the knot is absent.
KwSegment kw_tmesh_edge_at(const KwTMesh *mesh, int d, double value, double along, bool whole);
