// The surface that a sheet of a .tsm file defines: a weighted sum of blending functions, one for
// each grip, which need be neither independent nor sum to 1.
#pragma once

#include "core/formats/tsm/layout.h"
#include "core/tmesh/basis.h"

typedef struct {
    KwFactor *factors[2];
    double point[4]; // homogeneous
} KwTsmBlend;

typedef struct {
    // A closed direction is unrolled some periods beyond the domain, and its grips are repeated.
    KwTMesh *mesh;
    KwArea domain;
    GArray *blends; // of KwTsmBlend, those that reach the domain
    KwBoxes *supports;
} KwTsmSurface;

// The sheet has its blocks. Clear the result even if this fails.
bool kw_tsm_surface_init(KwTsmSurface *surface, const KwTsmSheet *sheet, GError **error);
void kw_tsm_surface_clear(KwTsmSurface *surface);

static inline const KwTsmBlend *kw_tsm_blend(const KwTsmSurface *surface, int index) {
    return &g_array_index(surface->blends, KwTsmBlend, index);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTsmSurface, kw_tsm_surface_clear)
