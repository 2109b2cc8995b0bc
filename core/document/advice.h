#pragma once

#include "core/document/object.h"

// For each direction, how much the error bends along it within the element of the result that holds
// `at`. A new knot helps most in the direction where this is largest.
void kw_advice_unevenness(const KwObject *object, const double *at,
                          double unevenness[KW_MAX_DIRECTIONS]);
