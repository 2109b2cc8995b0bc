// Fitting again near a change of space, with the rest from an earlier projection.
#pragma once

#include "core/project/tspline/projection-private.h"

// A change to more than this share of a space is projected afresh.
#define KW_MOST_CHANGED 0.25

typedef struct KwRework KwRework;
struct KwRework {
    const KwProjection *earlier;
    const int *twins;         // for each function, the same of the earlier basis, or -1
    const int *element_twins; // likewise
    const KwSpline *start;    // has the control points of new functions, and of `held` ones
    const bool *held;         // the boundary rule has set it anew

    // The change grows by the supports of the functions that live on it. Marks those that may be
    // fitted in `inside` after so many growths, and as unknown after one more. Lists the elements.
    void (*widen)(const KwRework *rework, int growths, bool *inside, KwTSplineFit *fit);

    // As kw_projection_fit().
    bool (*fit)(const KwRework *rework, KwProjection *projection, double negligible);
    gpointer data;
};

// Whether another projection can go on from this one, which may be NULL.
bool kw_projection_serves(const KwProjection *projection, const KwSpline *source,
                          const KwProjectRules *rules);

// How far control point `i` of `a` is from `j` of `b`, with a change of weight as one of `size`.
double kw_rework_move(const KwSpline *a, int i, const KwSpline *b, int j, double size);

// A smaller move is not followed.
double kw_rework_negligible(const KwSpline *source);

// Returns whether the fits of `next` are as good as those made afresh.
bool kw_rework(const KwRework *rework, KwProjection *next);
