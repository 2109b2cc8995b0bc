// A list of named splines, as a file holds it. Reference counted. Change a model only while
// nothing else refers to it.
#pragma once

#include "core/spline/spline.h"

G_BEGIN_DECLS

typedef struct KwModel KwModel;

// An empty model. It copies `units`, such as "mm", which may be NULL.
KW_API KwModel *kw_model_new(const char *units);

// One more reference, and one less.
KW_API KwModel *kw_model_ref(const KwModel *model);
KW_API void kw_model_unref(KwModel *model);

// Appends an object, with a copy of the name, which need not be unique, and a reference to the
// spline. kw_model_add_from() copies an object with its trims and history.
KW_API void kw_model_add(KwModel *model, const char *name, const KwSpline *spline);

// Its unit or NULL, the number of its objects, and the name and shape of one, all owned by the
// model. Of an unfinished edit, the spline is the result.
KW_API const char *kw_model_units(const KwModel *model);
KW_API int kw_model_count(const KwModel *model);
KW_API const char *kw_model_name(const KwModel *model, int index);
KW_API const KwSpline *kw_model_spline(const KwModel *model, int index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwModel, kw_model_unref)

G_END_DECLS
