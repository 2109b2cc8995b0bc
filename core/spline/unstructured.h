// The space of an unstructured T-mesh: an extracted space that knows its mesh. Its parameters are
// those of the strip of its elements, so equal places of two such spaces have different ones.
#pragma once

#include "core/spline/extracted.h"
#include "core/umesh/overlay.h"

KwSpace *kw_space_new_unstructured(const KwUMesh *mesh, GError **error);

// The same for a changed copy of the mesh of `earlier`, at the cost of what has changed.
KwSpace *kw_space_with_umesh(const KwSpace *earlier, const KwUMesh *mesh, GError **error);

// Owned by the space; NULL for any other kind.
const KwUBasis *kw_space_ubasis(const KwSpace *space);

// As kw_spline_gather() onto such a space, with the fields.
KwSpline *kw_spline_picked(const KwSpline *spline, const KwSpace *space, const int *picks);

// Whether an extracted space has come with a mesh. If so, the T-spline of that, with the control
// points and fields that `spline` has now.
bool kw_space_embeds_mesh(const KwSpace *space);
KwSpline *kw_spline_embedded(const KwSpline *spline);

// Whether both are such spaces, on one atlas.
bool kw_spaces_share_atlas(const KwSpace *a, const KwSpace *b);

// Of two that are. The last one is kept with `target`.
KwUOverlay *kw_space_overlay(const KwSpace *source, const KwSpace *target);

// The elements, as int, on which any of the marked functions lives.
GArray *kw_extracted_under(const KwSpace *space, const bool *functions);

// Between parameters and a place on a face. The first returns the face.
int kw_space_face_place(const KwSpace *space, const double at[2], double place[2]);
void kw_space_parameters_on(const KwSpace *space, int face, const double place[2], double at[2]);

// From parameters to a place on the atlas. Returns its patch; in another kind of space -1, and the
// parameters themselves.
int kw_place_of_parameters(const KwSpace *space, const double *parameters,
                           double at[KW_MAX_DIRECTIONS]);

// The parameters in the source of the place that has `at` in the target.
void kw_uoverlay_pull(const KwUOverlay *overlay, const double at[2], double pulled[2]);

// The homogeneous Bézier net of the source or the target (`side` 0 or 1) on a cell, along the
// target's directions, in a degree up to 5. `net` has room for it, with `width` numbers in an
// entry: the coordinates less `origin`, zeros, and last the weight.
void kw_ucell_net(const KwUCell *cell, int side, const KwSpline *spline, int degree,
                  const double *origin, int width, double *net);
