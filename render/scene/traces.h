// The changes and marks of changes.h, on an unstructured T-mesh.
#pragma once

#include "render/display.h"
#include "render/scene/atlas.h"

// An edge, in the plane of the patch that has its middle.
typedef struct {
    int patch;
    KwSegment segment;
} KwPatchLine;

// The KwPatchLine of the edges that two meshes on one atlas do not have alike. None if there are
// more than `most`.
GArray *kw_traces_of_changes(const KwUMesh *before, const KwUMesh *after, guint most);

// Adds the KwSegment of what is asked for and of the repair, in the parameters of `space`.
// `changes` may be NULL.
void kw_traces_mark(const KwSpace *space, const KwHighlight *highlight, const GArray *changes,
                    GArray *own, GArray *repaired);
