// Offsets and shells of whole bodies of faces, and lifted normals that agree across their joins.
#pragma once

#include "core/document/model-objects.h"
#include "core/edit/task.h"

// The chosen faces of one body, with their results accepted.
typedef struct {
    KwModel *faces;
    GArray *numbers; // of those in the model
} KwFaceGroup;

// An array of KwFaceGroup for the objects of a sewn model that `chosen` marks, whose marks it
// clears. A face alone is left out, unless it has trims and `trimmed` is set.
GArray *kw_model_face_groups(const KwModel *model, bool *chosen, bool trimmed);

// An object that is made of a face.
typedef struct {
    KwObject *object; // the first for each face has its id
    int source;       // in the model
    KwTask task;      // with its figures
} KwMadeFace;

// These return an array of KwMadeFace that frees them. A fold or a crossing is a warning for an
// offset, and refuses a shell.
GArray *kw_face_group_offset(const KwFaceGroup *group, const KwTask *task, double distance,
                             GError **error);
GArray *kw_face_group_shell(const KwFaceGroup *group, const KwTask *task, double thickness,
                            GError **error);

// For objects that have lifted normals as a field: makes these agree across smooth conforming
// joins, and warns of creases between the faces.
void kw_face_group_join_normals(const KwFaceGroup *group, const KwTask *task, KwModel *model);
