#pragma once

#include "core/project/mesh-transfer.h"

// The paper's operator on a T-mesh. Sets the `open` entries of `result` from the net `source`.
void kw_mesh_average(const KwMeshTransfer *transfer, const bool *open, const KwNet *source,
                     KwNet *result);

// The Bézier elements of `basis` in the supports of the `chosen` functions: ascending, as int.
GArray *kw_mesh_elements_under(const KwMeshBasis *basis, const bool *chosen);
