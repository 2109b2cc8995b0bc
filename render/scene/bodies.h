// What is shown of the bodies of a model as wholes, as normals and shells take them: sewn across
// cracks. Immutable and reference counted.
#pragma once

#include "core/document/model-objects.h"
#include "render/scene/drawable.h"

typedef struct {
    KwModel *model;       // that they were found in
    GHashTable *reversed; // the ids of the faces whose outside is against their normal
    KwDrawable *creases;  // between faces, as its edges; NULL if there is none
    int crease_count;
    double sharpest; // in degrees
} KwSceneBodies;

// `known`, which may be NULL, if it is of the same originals.
KwSceneBodies *kw_scene_bodies_new(const KwModel *model, const KwSceneBodies *known);
void kw_scene_bodies_unref(KwSceneBodies *bodies);
