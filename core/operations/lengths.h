// Lengths as people type them, and the units of models.
#pragma once

#include "core/base/api.h"

G_BEGIN_DECLS

// Reads all of `text` as a decimal or a fraction, which a unit may follow: "0.02mm", "1/64 in".
// `unit` receives its usual name, which is never freed, or NULL for a bare number.
KW_API bool kw_length_read(const char *text, double *value, const char **unit, GError **error);

// A length in `unit`, which is known or NULL, in the `units` of a model, which may be NULL. A bare
// number stays as it is. Any other is refused for a model whose unit is not known.
KW_API bool kw_length_convert(double value, const char *unit, const char *units, double *converted,
                              GError **error);

// The size of a unit, in any case or spelled out as in "inches". 0 if it is NULL or not known.
KW_API double kw_unit_millimetres(const char *unit);

G_END_DECLS
