// Places and lines on an unstructured T-mesh. They are given in the plane of a patch of its atlas,
// and so hold for every version of an object.
#pragma once

#include "core/spline/unstructured.h"
#include "core/tmesh/segments.h"
#include "core/umesh/unfold.h"

// NULL unless the space is that of an unstructured T-mesh.
static inline const KwUMesh *kw_space_umesh(const KwSpace *space) {
    return kw_space_ubasis(space) ? kw_space_ubasis(space)->mesh : NULL;
}

static inline bool kw_space_is_tspline(const KwSpace *space) {
    return kw_space_tmesh_basis(space) || kw_space_ubasis(space);
}

static inline bool kw_uvertex_is_star(const KwUVertex *vertex) {
    return vertex->capped && (vertex->boundary ? vertex->angle > 2 : vertex->angle != 4);
}

static inline const KwArea *kw_patch_box(const KwUMesh *mesh, int patch) {
    return &kw_uface(kw_umesh_atlas(mesh), patch)->box;
}

// The side of a box that faces a heading.
static inline double kw_area_side(const KwArea *area, int heading) {
    return (heading & 2 ? area->from : area->to)[kw_heading_axis(heading)];
}

// A face in the plane that `motion` leads to. All zero leaves it in its own.
KwUnfolded kw_atlas_lay(const KwUMesh *mesh, int face, KwMotion motion);

// Of a link of that face: a box without width.
KwArea kw_atlas_link_area(const KwUMesh *mesh, const KwUnfolded *laid, int link);

// The link on the side that faces `heading`, at `along` in the other direction or nearest to that.
int kw_atlas_link(const KwUMesh *mesh, const KwUnfolded *laid, int heading, double along);

// The face across one of its links, which must have one, in the same plane.
KwUnfolded kw_atlas_across(const KwUMesh *mesh, const KwUnfolded *laid, int link);

// The face that has `at`, which may lie beyond the patch; -1 where the mesh ends before that.
KwUnfolded kw_atlas_face(const KwUMesh *mesh, int patch, const double at[2]);

// The KwUnfolded along a line, just above it (`side` 1) or below (-1), from where it meets the
// patch. They end at the boundary, at a star point, or where they close.
GArray *kw_atlas_strip(const KwUMesh *mesh, int patch, const KwSegment *line, int side);

// A face in the plane of `from`, where the shortest way from there puts it; -1 if there is none.
KwUnfolded kw_atlas_reach(const KwUMesh *mesh, const KwUnfolded *from, int face);

// From a place to the parameters of a space. In any other kind of space they are the same.
void kw_place_parameters(const KwSpace *space, int patch, const double *at,
                         double parameters[KW_MAX_DIRECTIONS]);
