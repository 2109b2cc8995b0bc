// The mesh of a .tsm file as an unstructured T-spline.
#pragma once

#include "core/formats/tsm/records.h"

// `grips`, an array of int, receives that of each control point.
KwSpline *kw_tsm_unstructured(const KwTsm *tsm, GArray *grips, GPtrArray *warnings, GError **error);
