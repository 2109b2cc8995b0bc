// The boundary of what a convolution covers. It is cut at its crossings and joined the other way at
// each, which always gives closed loops, with one winding number beside each.
#pragma once

#include "core/edit/outline/chord-tree.h"

#include <gio/gio.h>

// A chord, or the part of one between crossings.
typedef struct {
    KwXy ends[2];
    int chord;
    bool cut[2]; // that end is a crossing
} KwEnvelopeEdge;

// A GArray of KwEnvelopeEdge for each loop that has nothing on its left, and is wider than the sag.
// Sets the entry of `looped` for each outline whose wanted side folds, or crosses any wanted side;
// what a slight corner causes does not count.
GPtrArray *kw_envelope_of(const KwChordTree *tree, bool *looped, GCancellable *cancellable,
                          GError **error);
