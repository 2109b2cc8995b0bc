// A tree of boxes around the chords of a convolution, halved in their order.
#pragma once

#include "core/edit/outline/convolution.h"

typedef struct {
    const KwConvolution *convolution;
    KwXyBox *boxes;
} KwChordTree;

// The convolution must be complete, and outlive it.
KwChordTree kw_chord_tree_of(const KwConvolution *convolution);
void kw_chord_tree_clear(KwChordTree *tree);

// Visits each two chords that may cross, until `visit` returns false.
void kw_chord_tree_pairs(const KwChordTree *tree, bool (*visit)(const int pair[2], gpointer data),
                         gpointer data);

// By how much a point near the envelope is closer to a contour than the distance. Chords hide that
// where it is below their sag.
double kw_chord_tree_depth(const KwChordTree *tree, KwXy point);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwChordTree, kw_chord_tree_clear)
