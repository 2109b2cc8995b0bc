// Sewing: finding the joins of splines that have none. docs/bodies.md has the method.
#pragma once

#include "core/body/matching.h"

// Joins surfaces and volumes along their edges, and curves at their ends. Every piece gets a body,
// if need be of its own. Faces are turned to one side, which on a closed body is the outside.
void kw_sew(KwLoosePiece *pieces, int count);

// The same, and across cracks too; see KW_CRACK_TOLERANCE.
void kw_sew_cracks(KwLoosePiece *pieces, int count);
