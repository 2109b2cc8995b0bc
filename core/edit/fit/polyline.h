// The signs that a sparse list is a polyline, with sides that somebody drew, and no coarse sampling
// of a curve. docs/fitting.md has the rules in words.
#pragma once

#include "core/edit/fit/outline.h"

// Whether the sides around the inner vertex `i` show it. Corners that are marked count as evidence.
bool kw_is_polyline_vertex(const KwOutline *outline, int i);

// Whether chord `i` is a chamfer: one short gap between two long chords, with a plain turn at each
// end. And whether vertex `i` ends one gap that leads from a corner. These hold in noise too.
bool kw_is_chamfer(const KwOutline *outline, int i);
bool kw_follows_corner(const KwOutline *outline, int i, int way);
