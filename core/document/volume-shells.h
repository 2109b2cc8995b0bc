// The shell of joined tensor surfaces as a volume each, for solvers.
#pragma once

#include "core/document/face-groups.h"
#include "core/edit/offset/mitres.h"

// Whether the volumes would meet: no face has trims, and each crease can be mitred by control
// vectors.
bool kw_face_group_suits_volumes(const KwFaceGroup *group, const KwMitres *mitres,
                                 const KwTask *task);

// Appends a KwMadeFace for each to `made`.
bool kw_face_group_add_volumes(const KwFaceGroup *group, const KwMitres *mitres, const KwTask *task,
                               double thickness, GArray *made, GError **error);
