// Changes to an unstructured T-mesh that is not shared yet. They keep every face a rectangle, and
// every capped vertex. The numbers of links that they touch may change.
#pragma once

#include "core/umesh/umesh.h"

// Cuts a face where its coordinate `axis` has `value`, which is inside it. Returns the new link
// that runs up that line, or for `axis` 1 to the left; the lower part is on its left and keeps the
// number.
int kw_umesh_split(KwUMesh *mesh, int face, int axis, double value);

// As kw_ulink_ahead(), but at a T-junction it first cuts the face ahead.
int kw_umesh_lengthen(KwUMesh *mesh, int link);

// Of an inner edge. At a capped vertex it can only be 1 or 3, and goes on to that. Returns whether
// it has changed.
bool kw_umesh_set_multiplicity(KwUMesh *mesh, int link, int multiplicity);

// Whether an edge may go at all: it is not on the boundary, does not end in a capped vertex, and is
// not one of the last three around a tube.
bool kw_umesh_can_remove(const KwUMesh *mesh, int link);

// Joins the faces on its two sides. Where they would give no rectangle, `cutting` first cuts them,
// and else it stays. Returns whether it has gone.
bool kw_umesh_remove(KwUMesh *mesh, int link, bool cutting);

// Removes the doomed edges that can go, with as few cuts as it finds. Returns how many have gone.
int kw_umesh_remove_doomed(KwUMesh *mesh);
