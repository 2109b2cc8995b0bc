// Says where meshes miss their tolerance, by how much, and why.
#pragma once

#include "core/formats/meshes/mesh-plan.h"

// Once the meshes of `plan` are made: one warning for each cause, about the worst object. The
// numbers of the file have moved points by `rounding`.
void kw_mesh_warn(const GArray *plan, double rounding, const char *units, const KwIo *io);
