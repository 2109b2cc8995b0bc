// What the "trim" and "hole" statements of an OBJ surface leave of it.
#pragma once

#include "core/region/trim-combine.h"

// Each trim begins a region, and holes before the first are cut from the whole parameter range.
// `borders` are the statements in order, and are changed. `range` is that of "surf": from and to in
// u, then in v. Gives loops for kw_trims_new(), of which there may be none.
GPtrArray *kw_obj_trims(GArray *borders, const KwSpline *surface, const double range[4],
                        GError **error);
