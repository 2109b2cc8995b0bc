#pragma once

#include "core/formats/points/points.h"

// Where a plane list is two runs from one leading edge, with or without Lednicer's pair of counts
// before them, makes it one loop from the trailing edge. Returns whether it did.
bool kw_airfoil_join(KwPoints *list);
