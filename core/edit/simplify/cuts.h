// Choosing edges of a T-mesh that may be taken out together.
#pragma once

#include "core/spline/spline.h"
#include "core/tmesh/tmesh.h"

// It knows which edges of the lines of one direction have had to stay.
typedef struct KwCutter KwCutter;

// The sides in `shared`, as in KwSimplifyPatch, keep their knots.
KwCutter *kw_cutter_new(const KwTMesh *mesh, int d, double tolerance, guint shared);
void kw_cutter_free(KwCutter *cutter);

// A batch of cuts in `mesh`, on which `spline` lies, that leave it suitable. They are the cheapest,
// and either far enough apart to be judged one by one or too cheap to matter.
GArray *kw_cutter_choose(const KwCutter *cutter, const KwTMesh *mesh, const KwSpline *spline);

// Drops the cuts, or only those that are blamed, and never chooses them again.
void kw_cutter_spare(KwCutter *cutter, GArray *cuts, bool only_blamed);

// A copy of `mesh` without those edges. Cuts that would leave it unsuitable are dropped.
KwTMesh *kw_cuts_apply(const KwTMesh *mesh, GArray *cuts);

// Blames the cuts that most likely caused an error at the parameters `at`.
void kw_cuts_blame(GArray *cuts, const double at[2]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwCutter, kw_cutter_free)
