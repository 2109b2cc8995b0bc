// Least squares in one direction, by a banded QR factorisation that is built once and applied to
// every line of a net. The normal equations would square a condition number of 2^degree.
#pragma once

#include "core/project/sweep/transfer.h"

// Moves the control points of `result` to the best L2 fit of `source` along `direction`: all that
// are not held if `everywhere`, else only the open ones. `result` holds any start.
void kw_qr_improve(const KwTransfer *transfer, bool everywhere, const KwNet *source, KwNet *result,
                   int direction);
