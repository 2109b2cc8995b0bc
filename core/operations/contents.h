// What an object of a model holds besides its spline: trims, and the history of an unfinished edit.
#pragma once

#include "core/document/model.h"

G_BEGIN_DECLS

// Appends object `index` of `from`, which may be `model`, with all that it holds. Its numbers stay
// as they are, whatever the units.
KW_API void kw_model_add_from(KwModel *model, const KwModel *from, int index);

// Gives an object another shape. It keeps its name and trims, and its history ends. For a trimmed
// object, a spline over another domain is refused.
KW_API bool kw_model_set_spline(KwModel *model, int index, const KwSpline *spline, GError **error);

// The trims of an object, as a list of loops, which is empty if it has none. A loop is a GPtrArray
// of KwSpline: curves in u and v, head to tail, with the surface on their left. Each outer loop
// comes before its holes. Release the list with g_ptr_array_unref().
KW_API GPtrArray *kw_model_trims(const KwModel *model, int index);

// Replaces them by `loops`, or by none for NULL. Curves and loops may come in any order and
// direction, and gaps are bridged by lines. What lies inside an odd number of loops is kept.
// Refuses an object that is no surface, and a spline that is no curve with 2 coordinates.
KW_API bool kw_model_set_trims(KwModel *model, int index, const GPtrArray *loops, GError **error);

G_END_DECLS
