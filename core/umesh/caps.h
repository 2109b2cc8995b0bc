// Caps: the elements around star points, where products of B-splines do not fit together.
#pragma once

#include "core/umesh/renewal.h"

// Makes a basis that is not shared yet continuous there. `own` has the function of each such
// vertex.
void kw_caps_close(KwUBasis *basis, const KwRenewal *renewal, const int *own);

// Makes all closed caps G1, as quintics, but for those at corners and at the ends of creases.
void kw_caps_smooth(KwUBasis *basis, const KwRenewal *renewal);
