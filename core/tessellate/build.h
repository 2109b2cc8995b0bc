// Makes the cells of a layout.
#pragma once

#include "core/tessellate/layout.h"
#include "core/tessellate/mesh.h"

// Trims are cut away, and `layout` is refined further where they need it.
KwMesh kw_mesh_on(KwMeshLayout *layout, GCancellable *cancellable);
