// What an edit has left of the basis before it, so that only the rest is worked out.
#pragma once

#include "core/umesh/ubasis.h"

typedef struct {
    const KwUMesh *mesh;
    const KwUBasis *earlier; // NULL if nothing is left
    bool *stale;             // for each face: its elements are worked out anew
    bool *needed;            // for each vertex: its blends reach such a face
    int *vertices;           // for each earlier vertex, the same one now, if it is left
} KwRenewal;

// `earlier` is NULL, or that of the mesh that `mesh` is a changed copy of.
KwRenewal kw_renewal_of(const KwUMesh *mesh, const KwUBasis *earlier);
void kw_renewal_clear(KwRenewal *renewal);

// The face that one was, if its elements are left; else -1.
static inline int kw_renewal_origin(const KwRenewal *renewal, int face) {
    return renewal->stale[face] ? -1 : kw_uface(renewal->mesh, face)->origin - 1;
}

// Whether the cap of a vertex is worked out anew.
static inline bool kw_renewal_has_cap(const KwRenewal *renewal, int vertex) {
    const KwUVertex *own = kw_uvertex(renewal->mesh, vertex);
    return own->capped && renewal->stale[kw_ulink(renewal->mesh, own->link)->face];
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwRenewal, kw_renewal_clear)
