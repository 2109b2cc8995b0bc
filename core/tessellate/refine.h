// Refines the lattice of a patch until its facets lie close to the shape.
#pragma once

#include "core/tessellate/patch.h"

// How many points its mesh has.
double kw_mesh_patch_points(const KwMeshPatch *patch);

// Halves intervals until the goal is met. Of a volume, the six faces count.
void kw_mesh_patch_refine(KwMeshPatch *patch, GCancellable *cancellable);

// Halves the cells of a surface that hold any of the KwUv `places`. False if none could be halved.
bool kw_mesh_patch_halve_at(KwMeshPatch *patch, const GArray *places);
