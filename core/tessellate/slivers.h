// Mends what is left where the border of a sheet has moved to its nodes. Their ids begin at
// `first_node`, above those of all other vertices of the sheet.
#pragma once

#include "core/body/brep.h"
#include "core/tessellate/sheet.h"

// Leaves out the triangles that have one id twice.
void kw_sheet_drop_collapsed(KwMeshSheet *sheet);

// Adds triangles until the KwMeshEdge of `outline` are the border of the sheet, as where its trims
// cross or enclose too little to be cut out. Returns the largest width of any.
double kw_sheet_fill(KwMeshSheet *sheet, guint32 first_node, const GArray *outline);

// Swaps the diagonals at triangles that have turned over and are narrower than `widest`, or are
// narrower than `thin`.
void kw_sheet_unfold(KwMeshSheet *sheet, guint32 first_node, double widest, double thin);

// Leaves out pairs of triangles of one body that lie back to back. `sheets` are by the numbers of
// the members.
void kw_sheets_cancel_doubles(KwMeshSheet *sheets, const KwBrep *brep, guint32 first_node);
