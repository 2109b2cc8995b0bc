// What readers share: from the numbers in a file to objects in a model.
#pragma once

#include "core/document/model-objects.h"
#include "core/spline/raw.h"

// Such as "surface 2", for the object with this index. The caller frees it.
char *kw_default_name(const KwSpline *spline, int index);

// Appends an object. `name` may be NULL or empty, and so may `loops`, as for kw_trims_new().
// The reader may go on filling in the object that it gets back, which the model owns.
KwObject *kw_model_add_read(KwModel *model, const char *name, const KwSpline *spline,
                            const GPtrArray *loops);

// Puts the line before the message of `error`, and gives false.
bool kw_blame_line(int line, GError **error);
