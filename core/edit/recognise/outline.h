// The boundary of a face, laid onto an analytic surface.
#pragma once

#include "core/body/joins.h"
#include "core/edit/recognise/chart.h"

// Lengths by which the boundary may move within the surface.
typedef struct {
    double curved;   // from its true course
    double straight; // to become a straight line of the chart
    double seam;     // to become one where the face closes
    double pole;     // to reach the axis
} KwOutlineSlack;

// `joins` of `surface`, with their trims in the parameters of the chart's NURBS, and over the
// domains that they had. Sets the ranges of the chart around them. NULL if the boundary goes round
// the axis, through a pole, or along a seam that is no parameter line.
KwJoins *kw_outline_onto(KwFormChart *chart, const KwSpline *surface, const KwJoins *joins,
                         KwOutlineSlack slack);
