// Offsets and shells of whole bodies of faces.
#pragma once

#include "core/document/face-groups.h"

// An object that is made of a face.
typedef struct {
    KwObject *object; // the first for each face has its id
    int source;       // in the model
    KwTask task;      // with its figures
} KwMadeFace;

// From an array of KwFaceGroup, an array of KwMadeFace that frees them.
typedef GArray *KwSkinFunc(const GArray *groups, const KwTask *task, double length, GError **error);

// A fold or a crossing is a warning for an offset, and refuses a shell.
KwSkinFunc kw_face_groups_offset, kw_face_groups_shell;
