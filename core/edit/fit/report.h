// How well a fitted curve follows its points.
#pragma once

#include "core/project/options.h"

typedef struct {
    double rms, max;            // from the points to the curve
    double at;                  // the parameter nearest to the worst point
    double polygon, polygon_at; // how far the curve leaves the lines between the points, and where
    int corners;                // that of a closed curve's seam included
    bool closed;
    KwMethod method;
} KwFitReport;
