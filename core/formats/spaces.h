// Gives a format that knows only tensor splines the same shapes in that kind of space.
#pragma once

#include "core/formats/format.h"

// `model` as `format` can hold it: each T-spline as NURBS, and each extracted surface as one Bézier
// patch per element, with a warning.
KwModel *kw_format_convert_spaces(const KwFormat *format, const KwModel *model, const KwIo *io,
                                  GError **error);
