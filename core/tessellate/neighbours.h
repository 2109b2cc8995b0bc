// What the joins of its subjects mean for a plan.
#pragma once

#include "core/body/brep.h"
#include "core/tessellate/lattice.h"

// The subjects that are welded together, as KwBrep whose members have their indices. A subject
// that is there twice begins another. One that meets nothing, not even itself, is in none.
GPtrArray *kw_mesh_neighbours(const KwMeshSubject *subjects, int count);

// Sets the inner sides of volumes: walls that two share, and sides without area. With `gaps`, it
// measures those too.
void kw_mesh_study_neighbours(KwMeshSubject *subjects, int count, bool gaps);
