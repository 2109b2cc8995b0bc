// The steps that act on one line of an unstructured T-mesh.
#pragma once

#include "core/edit/steps/step.h"
#include "core/umesh/umesh.h"

// Inserts, removes, roughens, smooths or moves it, in a copy that is still to be repaired.
bool kw_step_edit_line(const KwStep *step, KwUMesh *mesh, GError **error);
