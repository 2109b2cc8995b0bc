// Skins, and the walls between them, as faces with joins.
#pragma once

#include "core/edit/offset/skin.h"

typedef enum {
    KW_ROLE_FRONT,
    KW_ROLE_BACK,
    KW_ROLE_WALL,
} KwRole;

typedef struct {
    KwRole role;
    int member; // of the body, that it comes from
    KwSpline *surface;
    KwTrims *trims; // or NULL
    KwForm form;
    KwJoins *joins;
} KwJoinedFace;

// An array of KwJoinedFace that frees them. With only `front` they are a body like the given one.
// With `back` too they are a solid: a closed body becomes hollow, and an open one gets walls along
// its free edges.
GArray *kw_skins_joined(const KwSkin *front, const KwSkin *back);
