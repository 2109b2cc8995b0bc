// A polynomial map from a polygon on one shape into a patch of another. The polygon's coordinates
// run from -1 to 1.
#pragma once

#include "core/measure/locator-private.h"
#include "core/measure/polygon.h"

enum {
    KW_CHART_ORDER = 3
};

typedef struct {
    const KwPatch *onto;
    double terms[2][KW_CHART_ORDER][KW_CHART_ORDER]; // for each coordinate; x runs fastest
    double metric[3];                                // of the patch, about there
} KwChart;

void kw_chart_at(const KwChart *chart, const double x[2], double image[2]);

// How far in space the lines of one coordinate of the patch are apart.
double kw_chart_spacing(const KwChart *chart, int d);

// The affine map that takes `x` to `foot`, and the tangents `jet` there to their projections.
KwChart kw_chart_tangent(const double x[2], const KwQuad jet[3], const KwSpot *foot);

// Bends it, so that it takes each point of `from`, moved by `offset`, near to its closest point.
void kw_chart_fit(KwChart *chart, const KwPatch *from, const KwQuad *offset);

// Finds the line on which the image of `polygon` leaves the patch, and returns by how much it does
// so in space; 0 if no straight line would part that from the rest.
double kw_chart_border(const KwChart *chart, const KwPolygon *polygon, KwHalfPlane *border);

// What confining has done.
typedef struct {
    double length;   // of the shift, in space
    int across;      // the direction of the polygon that leads out most
    bool pressed; // the image was too wide
    int corner; // that reaches out most
} KwShift;

// Moves the image of `polygon` into the patch and the outline, which may be NULL. It goes by the
// shortest way, and looks about `reach` far. False if it does not fit in.
bool kw_chart_confine(KwChart *chart, const KwPolygon *polygon, const KwOutline *outline,
                      double reach, KwShift *shift);
