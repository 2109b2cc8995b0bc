// Control nets as strokes.
#pragma once

#include "render/scene/drawable.h"

// A net with more points is not drawn: it would hide its own surface.
enum {
    KW_LARGEST_NET = 40000
};

// The KwStroke of a layer. The nets are made when first asked for.
const GArray *kw_drawable_layer(const KwDrawable *shape, KwLayer layer);
