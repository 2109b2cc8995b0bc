// Extracted surfaces with star points, and the same in other elements.
#pragma once

#include "core/spline/extracted.h"

// Closed, with star points of this valence and of valence 3, on a cage that is quartered `levels`
// times. With one weight for all, unless there is `rand`.
KwSpline *star_surface(int valence, int levels, GRand *rand);

// Appends the part of an element from `from` to `to` in its direction `d`, which becomes u.
void add_part(GArray *elements, const KwExtractedElement *given, int d, double from, double to,
              int raised);

// The control points of `spline` with other elements.
KwSpline *with_elements(const KwSpline *spline, GArray *elements);

// The same surface, with its elements turned, some cut in two or raised, and all shuffled.
KwSpline *scrambled(GRand *rand, const KwSpline *spline, double cut, double raised);
