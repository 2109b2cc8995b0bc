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
GArray *kw_model_face_groups(const KwModel *given, bool *chosen, KwLoneFaces lone);

// An object that is made of a face.
typedef struct {
    KwObject *object; // the first for each face has its id
    int source;       // in the model
    KwTask task;      // with its figures
} KwMadeFace;

// An empty array of them that frees them.
GArray *kw_made_faces_new(void);

// From an array of KwFaceGroup, such an array.
typedef GArray *KwGroupsFunc(const GArray *groups, const KwTask *task, double length,
                             GError **error);

// The faces with lifted normals that point outwards, and agree across smooth conforming joins. It
// warns of creases between faces, and needs no length.
KwGroupsFunc kw_face_groups_normals;
