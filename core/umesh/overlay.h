// Where the elements of unstructured T-meshes lie on their atlas, and on each other.
#pragma once

#include "core/umesh/basis.h"

// The face that has a place of the atlas, or -1 if the patch has no such place. `motion` is set to
// that from the coordinates of the face into those of the patch.
int kw_umesh_locate(const KwUMesh *mesh, int patch, const double at[2], KwMotion *motion);

// The other way: the patch that has a place of a face.
int kw_umesh_patch_at(const KwUMesh *mesh, int face, const double at[2], KwMotion *motion);

// What an element of the target has in common with one of the source.
typedef struct {
    int elements[2];        // of the source and the target
    double ranges[2][2][2]; // on each, from 0 to 1, along the target's u and v; they may descend
    bool swapped;           // the target's u is the source's v
} KwUCell;

// Immutable and reference counted.
typedef struct KwUOverlay {
    guint serials[2]; // of the source and the target
    GArray *cells;    // KwUCell, by the target's elements
    int *firsts;      // for each of those its first cell, and then their count
    int *same;        // likewise, the source's element with the same box and operator, or -1
    int *twins;       // for each function of the target, the source's, if all its elements are so
} KwUOverlay;

// The meshes must share their atlas.
KwUOverlay *kw_uoverlay_new(const KwUBasis *source, const KwUBasis *target);
KwUOverlay *kw_uoverlay_ref(const KwUOverlay *overlay);
void kw_uoverlay_unref(KwUOverlay *overlay);

static inline const KwUCell *kw_ucell(const KwUOverlay *overlay, int cell) {
    return &g_array_index(overlay->cells, KwUCell, cell);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwUOverlay, kw_uoverlay_unref)
