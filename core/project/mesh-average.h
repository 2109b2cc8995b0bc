#pragma once

#include "core/project/mesh-transfer.h"

// The paper's operator on a T-mesh. Sets the `open` entries of `result` from the net `source`.
// They mean nothing once it is cancelled.
void kw_tmesh_average(const KwTMeshTransfer *transfer, const bool *open, const KwNet *source,
                      KwNet *result, GCancellable *cancellable);

// The Bézier elements of `basis` in the supports of the `chosen` functions: ascending, as int.
GArray *kw_tmesh_elements_under(const KwTMeshBasis *basis, const bool *chosen);
