// Point inversion on a planar surface of any kind: from a place to the value of a field there.
#pragma once

#include "core/spline/spline.h"

typedef struct KwInversion KwInversion;

// `field` has the space of `patch`. Refuses what is not a planar surface.
KwInversion *kw_inversion_new(const KwSpline *patch, const KwSpline *field, GError **error);
void kw_inversion_free(KwInversion *inversion);

// Returns false, and leaves `value`, if the point is not on the patch. Each search starts where the
// last one ended, so this is for one thread at a time.
bool kw_inversion_find(KwInversion *inversion, const double point[3], double *value);
