// An extracted surface as a few tensor NURBS faces; docs/faces.md has the method.
#pragma once

#include "core/spline/spline.h"

#include <gio/gio.h>

typedef struct {
    GPtrArray *splines; // over the unit square, with the fields
    GArray *sheets;     // how many of them, in turn, hang together by their functions
    // They are within 1e-9 of the size, unless the elements are further apart than that where they
    // meet. Then this is about that distance, and else 0.
    double gap;
} KwFaces;

// With `creases` they end at creases even where there is no star point. `faces` begins as all zero,
// and is to be cleared after a refusal too.
bool kw_extracted_faces(const KwSpline *spline, bool creases, KwFaces *faces,
                        GCancellable *cancellable, GError **error);
void kw_faces_clear(KwFaces *faces);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwFaces, kw_faces_clear)
