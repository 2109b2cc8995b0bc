// Which chords of an outline are straights, which of its vertices are corners, and how the shape
// runs through the others. docs/fitting.md has the rules in words.
#pragma once

#include "core/edit/fit/outline.h"

void kw_outline_find_corners(const KwOutline *outline);

// The angle between a chord and the shape, at the chord's start (side 0) or end (side 1), where
// that is no corner and no end of the list. It lies in the plane of the turn there.
double kw_outline_bow(const KwOutline *outline, int chord, int side);

// Whether the vertex at the start of `chord` is a corner or an end of the list.
bool kw_outline_breaks_at(const KwOutline *outline, int chord);

// Whether a closed outline runs on through its seam, with no corner within the tolerance of it.
bool kw_outline_runs_on(const KwOutline *outline);
