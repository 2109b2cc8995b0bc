// Lines on a surface that do not follow its lattice: those of a T-mesh, of trims, and of marks.
#pragma once

#include "core/tmesh/segments.h"
#include "render/scene/drawable.h"
#include "render/scene/ticks.h"

// A stroke between two samples, as far as it lies within the shape's trims.
void kw_add_trimmed_stroke(const KwDrawable *shape, KwLayer layer, const KwUv at[2], KwVec from,
                           KwVec to);

// The points of a surface at the ticks of two rulers.
typedef struct {
    const KwTicks *rulers;
    const KwVec *points;
} KwLatticePoints;

// The edges, face extensions and junctions of a T-spline, on the triangles of its lattice.
void kw_add_tmesh_lines(const KwDrawable *shape, const KwLatticePoints *lattice);

// Cuts the triangles of a surface down to its trims, and outlines these.
void kw_apply_trims(KwDrawable *shape, const KwTicks rulers[2]);

// A shape that has only an array of KwSegment on the surface of `base`, as its curve.
KwDrawable *kw_drawable_of_segments(const KwDrawable *base, const GArray *segments);
