// A spline on a lattice of parameters, with what is needed to shade and colour it.
#pragma once

#include "core/spline/sample.h"
#include "render/colour.h"
#include "render/vec.h"

typedef struct {
    int count;
    KwVec *points;
    KwVec *normals; // unit vectors; NULL for a curve
    // With an original: from its point to the spline's, and that vector as each kind of error.
    KwVec *offsets;
    double *errors[KW_ERROR_KINDS];
} KwSampling;

// kw_spline_sample() as vectors.
KwVec *kw_sample_vectors(const KwSpline *spline, const KwLattice *lattice, int along);

// A level curve, in a plane of constant z, has its normal to the left. For any other curve the
// normal error is the part of the offset across the unit tangent, without a sign.
bool kw_is_level(const KwSpline *curve);
double kw_error_across(KwVec tangent, KwVec offset, bool level);

// The lattice of a volume has one value in the direction `across`, and normals point along it if
// `forwards`, else against it. `original` may be NULL.
KwSampling kw_sampling_take(const KwSpline *spline, const KwSpline *original,
                            const KwLattice *lattice, int across, bool forwards);

// Gives each sample of a surface or face the largest error that is found on the way to the next.
void kw_sampling_take_peaks(KwSampling *samples, const KwSpline *spline, const KwSpline *original,
                            const KwLattice *lattice);
void kw_sampling_clear(KwSampling *samples);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwSampling, kw_sampling_clear)
