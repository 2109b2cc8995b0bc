// Fills what a sheet lacks of its outline: where trims cross or enclose too little to be cut out,
// and cracks that cutting has left.
#pragma once

#include "core/tessellate/border.h"

// Where the lines of a narrow face cross, cutting keeps a lobe that lies outside. This leaves out
// each piece of the mesh whose border runs more against its loops than with them.
void kw_sheet_drop_lobes(KwMeshSheet *sheet, const KwMeshBorder *border);

// Adds triangles until the KwMeshEdge of `outline` are the border of the sheet. All vertices at
// its border have ids of `first_node` or more. Returns the largest width of any triangle added.
double kw_sheet_fill(KwMeshSheet *sheet, guint32 first_node, const GArray *outline);
