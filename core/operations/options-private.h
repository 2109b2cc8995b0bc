#pragma once

#include "core/operations/options.h"

struct KwOptions {
    GPtrArray *objects; // numbers or names; NULL for all
    KwProjectOptions projection;
    KwAveraging averaging;
    KwHistory history;
    KwMetric metric;
    bool tspline, keep_splines, faceted, volumes, flip, solid;
    KwShellSide side;
    int degree;
    KwCorners corners;
    double mesh_tolerance, gap, angle;
};

// `options`, or the defaults for NULL.
const KwOptions *kw_options_or_defaults(const KwOptions *options);
