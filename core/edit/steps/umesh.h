// Steps on an unstructured T-mesh.
#pragma once

#include "core/edit/steps/step.h"
#include "core/spline/space.h"

// Any step but a change of kind, on the space of such a mesh.
KwSpace *kw_step_apply_to_umesh(const KwStep *step, const KwSpace *space, GCancellable *cancellable,
                                GError **error);

// As kw_space_cut_mesh(), with the cuts in the parameters of the elements.
KwSpace *kw_space_cut_umesh(const KwSpace *space, const GArray *cuts, GCancellable *cancellable,
                            GError **error);
