// Smooth seams: where the two ends of a direction meet without a corner, in part at least.
//
// Holding both end tangents keeps such a seam smooth, as long as the one is a fixed multiple of the
// other. That covers C1 seams, all curves and surfaces of revolution; the rest has to be checked.
#pragma once

#include "core/project/project-internal.h"

// How a simplified `original` is projected. KW_METHOD_AUTO means least squares, and
// KW_BOUNDARY_KEEP holds the tangents across a smooth seam.
KwProjectRules kw_simplify_rules(const KwSpline *original, KwProjectOptions options);

// The same, but a seam gives way where `target` has too few control points to hold it.
KwProjectRules kw_simplify_rules_onto(const KwSpline *original, const KwSpace *target,
                                      KwProjectOptions options);

// Projects by those rules.
KwSpline *kw_simplify_project(const KwSpline *original, const KwSpace *target,
                              KwProjectOptions options, KwProjectReport *report,
                              GCancellable *cancellable, GError **error);

// Whether `knots` are periodic and allow a corner at their seam. Its sides are then held as ends
// are.
bool kw_seam_can_be_held(const KwKnots *knots);

// A direction in which `result` has a kink or a gap where the seam of `original` is smooth, or -1.
int kw_seam_kinked(const KwSpline *original, const KwSpline *result);
