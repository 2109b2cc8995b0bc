// Offsets and shells of whole bodies of faces.
#pragma once

#include "core/document/face-groups.h"

// A fold or a crossing is a warning for an offset, and refuses a shell.
KwGroupsFunc kw_face_groups_offset, kw_face_groups_shell;
