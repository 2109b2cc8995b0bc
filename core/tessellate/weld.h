// Welding: the meshes of faces and volumes get the same vertices along the edges that they share.
#pragma once

#include "core/body/brep.h"
#include "core/tessellate/sheet.h"

typedef struct {
    GArray *sheets; // a KwMeshSheet for each layout
    guint32 ids;    // all are below this
} KwWelded;

// Makes the meshes of `plan`. Triangles face outwards, and meet at the joins of their subjects.
// Sets the `shift` of the layouts. No sheets once cancelled.
KwWelded kw_mesh_weld(const GArray *plan, GCancellable *cancellable);
void kw_welded_clear(KwWelded *welded);

static inline KwMeshSheet *kw_welded_sheet(const KwWelded *welded, guint index) {
    return &g_array_index(welded->sheets, KwMeshSheet, index);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwWelded, kw_welded_clear)
