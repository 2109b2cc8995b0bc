// How far the mesh of a layout lies from the shape, for each cause of missing the tolerance. Each
// is 0 where there is no such cause. Ask once the mesh is made.
#pragma once

#include "core/tessellate/layout.h"

// The limit on the size stopped refining.
double kw_mesh_miss_unfinished(const KwMeshLayout *layout);

// The shape jumps at a knot, or turns within cells too narrow to be halved.
double kw_mesh_miss_unresolved(const KwMeshLayout *layout);

// The tolerance is below kw_mesh_noise().
double kw_mesh_miss_noise(const KwMeshLayout *layout);

// Its faces lie so far apart that welding has moved its border by more than half of `tolerance`.
double kw_mesh_miss_gap(const KwMeshLayout *layout, double tolerance);
