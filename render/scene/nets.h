// Control nets as strokes.
#pragma once

#include "render/scene/shape.h"

// A net with more points is not drawn: it would hide its own surface.
enum {
    KW_LARGEST_NET = 40000
};

// Each point has the colour of its function in u, and a border in that of its function in v.
void kw_add_control_net(const KwShape *shape);

// The control nets of the Bézier elements.
void kw_add_bezier_net(const KwShape *shape);
