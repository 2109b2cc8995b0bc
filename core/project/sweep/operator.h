#pragma once

#include "core/project/sweep/transfer.h"

// The paper's operator in one direction: each element's fit is reconstructed into control points,
// and these are averaged with the integrals of their functions as weights. A tensor space is
// projected by the Kronecker product of these (the paper's section 4, “Projection between spline
// spaces”).
// Only its rows `from` to `to` are made.
KwOperator *kw_bezier_operator_rows(const KwTransfer *transfer, int from, int to);
