#pragma once

#include "core/project/transfer.h"

// The paper's operator in one direction: each element's fit is reconstructed into control points,
// and these are averaged with the integrals of their functions as weights.
// Only its rows `from` to `to` are made.
KwOperator *kw_average_rows(const KwTransfer *transfer, int from, int to);

// Whether an element with this share of a function is left out of its average, because
// reconstruction multiplies the rounding errors of its fit by `growth`.
bool kw_vote_is_noise(long double weight, long double growth);
