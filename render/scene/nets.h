// Control nets as strokes.
#pragma once

#include "render/scene/shape.h"

// A net with more points is not drawn: it would hide its own surface.
enum {
    KW_LARGEST_NET = 40000
};

// The KwStroke of a layer. The nets are made when first asked for.
const GArray *kw_shape_layer(const KwShape *shape, KwLayer layer);
