// Keeping an unstructured T-mesh suitable; see extensions.h.
#pragma once

#include "core/umesh/ubasis.h"

#include <gio/gio.h>

bool kw_umesh_is_suitable(const KwUMesh *mesh);

// A copy of its mesh to be refined, which remembers what the refinement has to hold.
KwUMesh *kw_umesh_begin_refining(const KwUBasis *basis);

// Lengthens lines, or retracts those that are being taken away, until a changed copy is suitable,
// and compacts it. After a refinement it then holds the old space, but for the caps that it has
// touched. Refuses a mesh in which lines would have to wind on and on.
bool kw_umesh_repair(KwUMesh *mesh, bool refined, GCancellable *cancellable, GError **error);
