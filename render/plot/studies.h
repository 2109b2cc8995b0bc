// The plots of the studies. Those that return a graph can be marked further.
#pragma once

#include "render/plot/graph.h"

// Error against spans for the rows that have been run, with the slope of Bézier projection at the
// end of each line. The degree with the index `emphasised` stands out, unless that is -1.
KwGraph kw_convergence_draw(const KwCanvas *canvas, KwRect rect, const KwStudyTable *table,
                            int emphasised);

// The field `now`, its slice along y = 0 beside that at the `start`, and the over- and undershoot
// of the `steps` taken, whose graph is returned. `ranges` is as in KwCone.
KwGraph kw_cone_draw(const KwCanvas *canvas, KwRect rect, const KwRaster *start,
                     const KwRaster *now, const double *ranges, int steps);
