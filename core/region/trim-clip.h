// Cuts a triangle mesh in parameter space down to a surface's trims.
#pragma once

#include "core/region/trims.h"

// A vertex that cutting adds. Evaluate the surface `at` it, or blend the given vertices.
typedef struct {
    KwUv at;
    guint32 corners[3];
    double shares[3];
} KwCutVertex;

typedef struct {
    GArray *added;   // of KwCutVertex, numbered on from the given vertices
    GArray *corners; // of guint32, three a triangle, which turns the way that it was given
} KwClipped;

// The triangles follow the polylines of the loops, however coarse the mesh is. Neighbours share the
// vertices that are added between them. Given vertices keep their numbers, whether used or not.
KwClipped kw_trims_clip(const KwTrims *trims, const KwUv *vertices, guint vertex_count,
                        const guint32 *corners, guint triangle_count);
void kw_clipped_clear(KwClipped *clipped);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwClipped, kw_clipped_clear)
