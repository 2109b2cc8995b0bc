// A field on one planar patch as a function of place, so that it can be projected onto another
// whose mesh does not match (the paper's section 3.4.2, “Projection between advected meshes”).
#pragma once

#include "core/project/function-project.h"

typedef struct KwLookup KwLookup;

// `field` has the space of `patch`, a surface of any kind. Refuses one that is not planar.
KwLookup *kw_lookup_new(const KwSpline *patch, const KwSpline *field, GError **error);
void kw_lookup_free(KwLookup *lookup);

// The field at the point of the patch that is at the sample's place, and zero outside the patch.
// Valid while the lookup lives, and for one thread at a time.
KwFunction kw_lookup_function(KwLookup *lookup);

// The share of all samples so far that lay outside the patch.
double kw_lookup_outside(const KwLookup *lookup);

// kw_function_project() of the function onto `target`. Refuses a target that is no surface, or
// does not overlap the patch.
KwSpline *kw_lookup_project(KwLookup *lookup, const KwSpline *target,
                            const KwFunctionOptions *options, KwMethod *method,
                            GCancellable *cancellable, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwLookup, kw_lookup_free)
