#pragma once

#include "core/project/transfer.h"

// The paper's operator in one direction: each element's fit is reconstructed into control points,
// and these are averaged with the integrals of their functions as weights.
KwOperator *kw_average_operator(const KwTransfer *transfer);
