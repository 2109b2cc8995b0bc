// What a format cannot hold of a model: it is refused, dropped with a warning, or converted.
#pragma once

#include "core/formats/format.h"

// Refuses a model with objects that the format cannot hold, and warns of what else it drops.
bool kw_format_check(const KwFormat *format, const KwModel *model, GPtrArray *warnings,
                     GError **error);

// `model` as `format` can hold it: each T-spline as NURBS, and each extracted surface as a body of
// NURBS faces, with a warning.
KwModel *kw_format_convert_spaces(const KwFormat *format, const KwModel *model, const KwIo *io,
                                  GError **error);
