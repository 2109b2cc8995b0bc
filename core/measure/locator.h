// The closest point of a curve or a trimmed surface of any kind. Immutable, and safe to share
// between threads.
#pragma once

#include "core/measure/closest.h"
#include "core/measure/shape.h"

typedef struct KwLocator KwLocator;

// Keeps references to the parts of `shape`, which must not be a volume.
KwLocator *kw_locator_new(KwShape shape);
void kw_locator_free(KwLocator *locator);

// Among places that are equally close, as on a seam, it takes the one nearest to the parameters
// `hint`, which may be NULL. The distance is infinite if the trims keep nothing. Only a foot on a
// curve has `t` and a tangent.
KwFoot kw_locator_foot(const KwLocator *locator, const double point[3], const double *hint);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwLocator, kw_locator_free)
