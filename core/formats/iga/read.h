// The readers of the two dialects of .iga. Both give a surface as points and Bézier elements.
#pragma once

#include "core/formats/format.h"
#include "core/formats/skipped.h"
#include "core/spline/extracted.h"

bool kw_iga_is_text(const char *text);
KwModel *kw_iga_read_text(const char *text, const KwIo *io, GError **error);

bool kw_iga_is_binary(const char *bytes, gsize length);
KwModel *kw_iga_read_binary(const char *bytes, gsize length, const KwIo *io, GError **error);

typedef struct {
    double at[3]; // Cartesian
    double weight;
} KwIgaNode;

// A model of one extracted surface, from arrays of KwIgaNode and KwExtractedElement. A node that no
// element uses keeps its number; if it has no weight, it is put on a node that is used. `mesh` is
// the text of a .tsm file, or NULL.
KwModel *kw_iga_finish(const GArray *nodes, GArray *elements, const char *mesh, KwSkipped *skipped,
                       const KwIo *io, GError **error);
