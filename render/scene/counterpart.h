// The other version of an object, to whose closest points the error by shape is taken. Immutable
// and reference counted.
#pragma once

#include "core/measure/locator.h"
#include "render/scene/sampling.h"

typedef struct {
    KwLocator *locator;
    const KwSpline *spline; // which that keeps alive
    bool is_result;
} KwCounterpart;

KwCounterpart *kw_counterpart_new(KwShape shape, bool is_result);
KwCounterpart *kw_counterpart_ref(const KwCounterpart *counterpart);
void kw_counterpart_unref(KwCounterpart *counterpart);

// Gives `samples` the offsets and errors of `spline` at `places`, its parameters; none where the
// first of these is NaN. From either version they lead from the original to the result, and the
// normal is the original's.
void kw_counterpart_measure(const KwCounterpart *counterpart, const KwSpline *spline,
                            const KwVec *places, KwSampling *samples);

// The same on a lattice of one or two directions, where the trims of `shape` keep it.
void kw_counterpart_colour(const KwCounterpart *counterpart, KwShape shape,
                           const KwLattice *lattice, KwSampling *samples);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwCounterpart, kw_counterpart_unref)
