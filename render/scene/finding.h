// What a lens that gives colours finds on one spline. Immutable and reference counted.
#pragma once

#include "core/edit/fields/creases.h"
#include "core/measure/sampled.h"
#include "core/project/options.h"
#include "render/lens.h"
#include "render/scene/sampling.h"

typedef struct {
    KwLens lens;
    KwSpline *spline;
    bool reversed; // the outside is against its normal
    char *trouble; // why there is nothing to show, or NULL

    // The lifted normals or the projected formula, else NULL.
    KwSpline *field;
    KwMethod method; // that gave it
    KwFieldError error;
    KwCreases creases;
} KwFinding;

KwFinding *kw_finding_new(const KwSpline *spline, bool reversed, const KwLens *lens,
                          GCancellable *cancellable);
KwFinding *kw_finding_ref(const KwFinding *finding);
void kw_finding_unref(KwFinding *finding);

// The ramp that a lens uses: the second is for values with a sign.
KwErrorKind kw_lens_ramp(const KwLens *lens);

// The largest of the errors that give the colours, and where that is. NULL where they are values.
const double *kw_finding_worst(const KwFinding *finding, double *error);

// Puts what gives the colours in the place of both errors of `sampling`.
void kw_finding_colour(const KwFinding *finding, const KwLattice *lattice, KwSampling *sampling);

// The numbers at one place, in words; NULL if there are none. `units` are those of the model,
// or NULL. The caller frees it.
char *kw_finding_describe(const KwFinding *finding, const double *at, const char *units);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwFinding, kw_finding_unref)
