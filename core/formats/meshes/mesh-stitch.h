// Lattices on which neighbouring surfaces have the same vertices along the sides that they share.
#pragma once

#include "core/document/model.h"
#include "core/formats/meshes/mesh-lattice.h"

// One KwMeshLattice per object, which the array frees; it is empty for an extracted surface.
// Untrimmed tensor and T-spline surfaces are neighbours where a whole side of each has the same
// points at the same or at reversed parameters, as the skins and walls of a shell do. Once
// cancelled, it is incomplete.
GArray *kw_mesh_stitch(const KwModel *model, GCancellable *cancellable);
