// Moving a stretch of a line.
#pragma once

#include "core/tmesh/line-edit.h"
#include "core/tmesh/stretch.h"

// The nearest knots on either side that are present beside the edges of the stretch.
void kw_tmesh_find_room(const KwTMesh *mesh, const KwStretch *stretch, double limits[2]);

// Moves the edges to `value`, within that room, and repairs the mesh. The lines that end on them
// follow. On a neighbour the multiplicities add up, as far as a corner; in the frame the edges
// vanish. Returns false where the repair would take back part of the move.
bool kw_tmesh_move(KwLineEdit *edit, const KwStretch *stretch, double value);
