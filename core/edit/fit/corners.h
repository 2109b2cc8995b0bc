// Which vertices of an outline are corners. docs/fitting.md has the rules in words.
#pragma once

#include "core/edit/fit/outline.h"

// Marks the straights too.
void kw_outline_find_corners(const KwOutline *outline);

// Whether a closed outline runs on through its seam, with no corner within the tolerance of it.
bool kw_outline_runs_on(const KwOutline *outline);
