// Mends the slivers that are left where the border of a sheet has moved to its nodes. The ids of
// these begin at `first_node`, above those of all its other vertices.
#pragma once

#include "core/tessellate/sheet.h"

// Each vertex that has a node within `reach` among its neighbours becomes that node. Of the nodes
// only those of cracks give way, whose ids begin at `first_crack`.
void kw_sheet_absorb(KwMeshSheet *sheet, guint32 first_node, guint32 first_crack, double reach);

// Swaps the diagonals at triangles that have turned over and are narrower than `widest`, or are
// narrower than `thin`.
void kw_sheet_unfold(KwMeshSheet *sheet, guint32 first_node, double widest, double thin);
