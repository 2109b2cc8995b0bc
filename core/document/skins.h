// Offsets and shells of whole bodies of faces.
#pragma once

#include "core/document/face-groups.h"

// A fold or a crossing is a warning for an offset, and refuses a shell.
KwGroupsFunc kw_face_groups_offset, kw_face_groups_shell;

// Warns where the shell that kw_task_shell() makes of one face crosses itself.
void kw_face_warn_of_crossing(const KwObject *face, const KwTask *task, double thickness);
