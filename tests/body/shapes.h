// Small STEP files that Open CASCADE makes and writes, with no trims in their parameters, as most
// CAD systems do.
#pragma once

#include <glib.h>

G_BEGIN_DECLS

// "primitives": a box with a void, a cylinder, a cone, a sphere, a torus, a revolved and an
// extruded spline. "blob": a block with a heavy wavy top, rounded edges and a bore. "assembly": two
// brackets of a blob and two pins each, with names, colours and a layer.
void write_sample_solids(const char *kind, const char *path);

G_END_DECLS
