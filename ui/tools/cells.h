// The cells of a surface, in a rectangular T-mesh or an unstructured one. In the second, all is in
// the plane of a hit.
#pragma once

#include "render/scene/pick.h"

// A knot or an edge that is pointed at.
typedef struct {
    int direction;
    double value;
    int multiplicity, degree;
    double limits[2]; // its neighbours
    double period;    // 0 unless the direction is periodic
    bool local;       // it is an edge, over this stretch:
    double stretch[2];
} KwAim;

KwArea kw_cell_of(const KwSpace *space, const KwHit *hit);

// Widens `stretch`, a part of the line `knot` in direction d near `start`, to the end of the cell
// that this has beside `along`; or as far as the line goes.
void kw_cells_extend(const KwSpace *space, const KwHit *start, int d, double knot, double along,
                     double stretch[2]);

// The knot in direction d that is nearest to the hit, among those that a cut could go on with.
double kw_cells_nearest_knot(const KwSpace *space, const KwHit *hit, int d);

// Whether a side of the hit's cell lies on the boundary there.
bool kw_cell_ends(const KwSpace *space, const KwHit *hit, int heading);

// At the edge on such a side. `local` is for that edge alone; but if it is `moving`, a line that
// ends in a T-junction is taken as a whole.
KwAim kw_cell_aim(const KwSpace *space, const KwHit *hit, int heading, bool local, bool moving);

// Names the patch of a step that is given in the plane of `hit`.
KwStep kw_step_near(const KwSpace *space, const KwHit *hit, KwStep step);
