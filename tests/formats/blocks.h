// Conforming patches in a grid, each with its directions swapped and reversed at random.
#pragma once

#include "core/knotwork.h"

// `side` patches along each direction: curved, rational, and with uneven knots.
KwModel *random_blocks(GRand *rand, int directions, int side);
