// The loops of trims as Bézier arcs, for questions that their polylines answer too roughly.
#pragma once

#include "core/measure/patch.h"
#include "core/region/trims.h"

typedef struct KwOutline KwOutline;

enum {
    KW_MOST_STRETCHES = 6,
    KW_MOST_HULL_POINTS = 256,
};

// The loops near a box of a patch, in the coordinates of that. Each stretch is about
// straight, has the surface on its left, and lies in the convex hull of its points, of which the
// first and the last are on it.
typedef struct {
    int count;
    int starts[KW_MOST_STRETCHES + 1];
    double points[KW_MOST_HULL_POINTS][2];
} KwStretches;

// NULL if they take nothing away from `surface`.
KwOutline *kw_outline_new(const KwTrims *trims, const KwSpline *surface);
void kw_outline_free(KwOutline *outline);

// NULL has every point.
bool kw_outline_contains(const KwOutline *outline, const double at[2]);
bool kw_outline_keeps(const KwOutline *outline, const KwPatch *patch, const double x[2]);

// Finds all that enters the box. False if that is too much to list.
bool kw_outline_near(const KwOutline *outline, const KwPatch *patch, const double low[2], const double high[2],
                     KwStretches *stretches);
