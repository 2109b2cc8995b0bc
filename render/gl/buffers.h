// The copies of shapes that OpenGL holds. All calls need the same context to be current.
#pragma once

#include "render/scene/drawable.h"

typedef struct KwBuffers KwBuffers;

KwBuffers *kw_buffers_new(void);
void kw_buffers_free(KwBuffers *buffers);

// Draw with the current program, uploading first if need be.
void kw_buffers_draw_triangles(KwBuffers *buffers, const KwDrawable *shape);
void kw_buffers_draw_layer(KwBuffers *buffers, const KwDrawable *shape, KwLayer layer);

// Draws strokes that are not worth keeping.
void kw_buffers_draw_strokes(const KwStroke *strokes, guint count);

// Ends a frame, and forgets the shapes that have not been drawn for some frames.
void kw_buffers_sweep(KwBuffers *buffers);
