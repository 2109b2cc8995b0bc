// The basis of an unstructured T-mesh, suitable or not. Immutable.
#pragma once

#include "core/umesh/ubasis.h"

// `earlier` may be NULL, or that of the mesh that this is a changed copy of, which spares work.
KwUBasis *kw_ubasis_new(const KwUMesh *mesh, const KwUBasis *earlier);
void kw_ubasis_free(KwUBasis *basis);

// The lines of the control net, as pairs of int.
GArray *kw_ubasis_net(const KwUBasis *basis);
