// The faces of a body, as normals, offsets and shells take them together.
#pragma once

#include "core/document/model-objects.h"
#include "core/edit/task.h"

// The chosen faces of one body, with their results accepted.
typedef struct {
    KwModel *faces;
    GArray *numbers; // of those in the model
} KwFaceGroup;

// Which faces make a group alone.
typedef enum {
    KW_LONE_NONE,
    KW_LONE_TRIMMED,
    KW_LONE_ALL,
} KwLoneFaces;

// An array of KwFaceGroup for the objects of a sewn model that `chosen` marks, whose marks it
// clears.
GArray *kw_model_face_groups(const KwModel *model, bool *chosen, KwLoneFaces lone);

// For chosen objects that have lifted normals as a field: makes these agree across smooth
// conforming joins, and warns of creases between faces.
void kw_model_join_normals(KwModel *model, bool *chosen, const KwTask *task);
