// The analytic shape that a curve or a face may become. Samples have found it within the tolerance;
// a guarantee, and the judgement of its joins, are left to the caller.
#pragma once

#include "core/edit/recognise/sampling.h"

typedef struct {
    KwForm form;
    KwSpline *spline; // NULL if there is none
    KwTrims *trims;   // or NULL
    KwJoins *joins;   // those of the subject, in the parameters of `spline`
    double distance;  // the largest of a sample from the form
} KwCandidate;

// A line or a circle through the ends of a curve, or a plane, cylinder, cone, sphere or torus with
// the normal of a face. The face takes its boundary from `bordered`, a version of its spline.
KwCandidate kw_candidate_of(const KwSubject *subject, KwFormKind kind, const KwSpline *bordered);
void kw_candidate_clear(KwCandidate *candidate);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwCandidate, kw_candidate_clear)
