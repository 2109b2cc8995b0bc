// Chained curves as segments in the coordinates of their plane.
#pragma once

#include "core/edit/outline/segment.h"
#include "core/spline/spline.h"

// One curve of a chain.
typedef struct {
    const KwSpline *curve;
    bool reversed; // the chain runs against it
    int number;    // the caller's
} KwChainLink;

// The axes and the normal are orthonormal and right-handed.
typedef struct {
    double origin[3], axes[2][3], normal[3];
} KwPlaneFrame;

KwPlaneFrame kw_plane_frame(const double origin[3], const double normal[3]);

typedef struct {
    GArray *segments; // head to tail, and each with a length
    GPtrArray *nets;
    bool closed;
    bool stalls; // an element has been left out for lack of length

    GArray *polygon; // of KwXy: points on it, between which it strays by at most `sag`
    double sag;
    KwXyBox box;
    double area; // of the polygon; positive if that runs anticlockwise
} KwContour;

// Closes the gaps between `links`. What is within `slack` of a line or an arc becomes one. The sag
// is small beside the contour and beside `distance`.
KwContour kw_contour_of(const GArray *links, bool closed, const KwPlaneFrame *frame, double slack,
                        double distance);
void kw_contour_clear(KwContour *contour);

static inline const KwXySegment *kw_contour_segment(const KwContour *contour, guint index) {
    return &g_array_index(contour->segments, KwXySegment, index % contour->segments->len);
}

// The angle to the left between segment `index` and the next. Where that runs straight back, the
// outside of the turn is on the left (`outside` 1) or the right (-1).
double kw_contour_turn(const KwContour *contour, guint index, int outside);

// Whether a closed contour winds around a point; and whether a smaller one lies in it, if need be
// touching it.
bool kw_contour_encloses(const KwContour *contour, KwXy point);
bool kw_contour_holds(const KwContour *contour, const KwContour *other);
