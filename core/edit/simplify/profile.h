// Splines seen along one direction, as samples: the problem that the search for knots works on.
//
// A row is a parameter of that direction, and a lane a place in the others. Coordinates are scaled
// so that the error that may be spent is 1.
#pragma once

#include "core/edit/simplify/zones.h"
#include "core/spline/spline.h"

enum {
    KW_LANE_WIDTH = 4, // three coordinates and a weight
    KW_SLOPE_ROWS = 2, // follow the others: the derivative at the start and at the end
};

typedef struct {
    int count;
    double *given;  // by rows: what is fitted, in homogeneous coordinates
    double *wanted; // by rows: the points of the original, and a factor for the error there
} KwLanes;

typedef struct {
    const KwKnots *source;
    int held; // control points at each end that the boundary rule fixes; see seams.h if periodic
    int rows;
    bool zoned;           // some lanes have the limits of zones
    double *at, *weights; // a rule of quadrature, between the two ends with no weight
    GArray *parts;        // KwLanes, one for each spline
    KwLanes watched;      // copies of the few lanes in which errors have been largest
} KwProfile;

// `source` is canonical, and must outlive the profile. Sparse rows take little heed of repeated
// knots, and so can judge only layouts that have far fewer.
KwProfile *kw_profile_new(const KwKnots *source, int held, bool sparse);
int kw_profile_rows(const KwKnots *source, bool sparse);
void kw_profile_free(KwProfile *profile);

// Adds the lanes of a tensor spline whose knots in `direction` have the pattern of the profile's,
// or the reversed one. `partial` is `original` projected in the other directions. With `zones`,
// those are the limits, and where they are 0 there is none.
void kw_profile_add(KwProfile *profile, const KwSpline *original, const KwSpline *partial,
                    int direction, bool reversed, double limit, const KwZones *zones);

void kw_profile_watch(KwProfile *profile, const KwLanes *part, int lane);

// Of double: the ends of the elements and parameters evenly between them, `each` to an element or
// as near to that as a total of about `most` allows. Long elements get more of those.
GArray *kw_profile_ticks(const KwKnots *knots, int each, int most);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwProfile, kw_profile_free)
