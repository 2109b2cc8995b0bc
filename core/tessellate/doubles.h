// Edges that more than two triangles of a body share, as where welding has closed a narrow face.
#pragma once

#include "core/body/brep.h"
#include "core/tessellate/sheet.h"

// Leaves out pairs of triangles that lie back to back. Where there are still too many, each
// further pair gets a vertex of its own in the edge. `sheets` are by the numbers of the members.
// The ids of nodes begin at `first_node`, and the new ones at `first_free`. Returns their number.
guint32 kw_sheets_mend_doubles(KwMeshSheet *sheets, const KwBrep *brep, guint32 first_node,
                               guint32 first_free);
