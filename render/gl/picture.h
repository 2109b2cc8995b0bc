// What the model view shows: a scene in its panes, with everything that is pointed out in it.
#pragma once

#include "render/gl/pane.h"

// Where a version is shown in an area of this size. Overlaid, both have all of it.
KwRect kw_picture_pane(const KwDisplay *display, KwVersion version, int width, int height);

// Between kw_painter_begin() and kw_painter_end().
void kw_picture_draw(const KwPicture *picture, KwPainter *painter, int width, int height);
