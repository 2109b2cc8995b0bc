// What a new curve for an edge may spend, be it a lighter spline or an analytic one.
#pragma once

// The part of an edge's room that its faces and its curve may spend together, and of the angle.
#define KW_EDGE_GAP_SHARE 0.9
#define KW_EDGE_ANGLE_SHARE 0.97

// Other programs find the trims anew, and only roughly. Where a face curls, this part of the turn
// of its normal between a trim and the edge is kept free for that.
#define KW_EDGE_SLIP_SHARE 0.5

// An edge may move by this part of its distance from the other edges of its faces, so that those of
// a narrow face do not cross.
#define KW_EDGE_CLEARANCE_SHARE 0.35
