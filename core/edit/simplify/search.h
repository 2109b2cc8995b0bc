// The layout with the fewest control points that keeps the error of a profile within 1.
#pragma once

#include "core/edit/simplify/trial.h"

// From `start`, to which a few knots are added if it fails; NULL where that does not suffice.
// Without a start, from the source's knots and from none, at its degree and at lower ones; NULL
// where nothing is found that has fewer control points than the source.
KwBreaks *kw_search(KwProfile *profile, const KwBreaks *start, KwEffort *effort);

// Afresh, but only by removing knots and lowering the degree.
KwBreaks *kw_search_in_place(KwProfile *profile, KwEffort *effort);
