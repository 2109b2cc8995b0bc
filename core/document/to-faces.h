// Extracted surfaces as bodies of NURBS faces.
#pragma once

#include "core/document/model-objects.h"
#include "core/spline/space-internal.h"

static inline bool kw_object_is_extracted(const KwObject *object) {
    return kw_space_is_extracted(kw_spline_space(object->result));
}

// Puts the sewn faces of the result of an extracted `object` into `model`. The first has its id,
// and the others are appended. `note` receives a sentence if they are not exact, and else NULL.
// For `creases`, see kw_extracted_faces().
bool kw_model_put_faces(KwModel *model, const KwObject *object, bool creases, char **note,
                        GCancellable *cancellable, GError **error);
