#pragma once

#include "core/document/object.h"

// The same shape as objects in which no inner knot repeats more often than the degree, as IGES and
// STEP demand. At such a knot a spline is joined if it is continuous, and else split. Each piece
// has the object's name, its parameters, and at most one outer loop of its trims.
GPtrArray *kw_cad_pieces(const KwObject *object);
