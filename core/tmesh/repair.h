// Makes an edited mesh analysis-suitable again.
#pragma once

#include "core/tmesh/line-edit.h"

// Sets what is KW_NEEDED to the mesh and its face extensions. A suitable mesh that covers these, in
// index space, holds the splines of this one; covering them in parameter space is not enough.
void kw_tmesh_need_present(KwTMesh *mesh);

// Settles the mesh, and then moves one T-junction by one cell at a time, each time the one that
// leaves the fewest conflicts, until no extensions meet and all that is needed is covered. An edit
// that grows lengthens lines unless that is banned; any other only retracts them. Both come to an
// end, because nothing that was retracted is drawn again.
void kw_tmesh_repair(KwLineEdit *edit);
