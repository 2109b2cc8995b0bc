#pragma once

#include "core/document/object.h"

// Several measured objects taken together.
typedef struct {
    gint64 points_before, points;
    int edited;
    const KwObject *worst; // NULL if all are exact
    double bound;
    double rms;  // with each object that is not exact counting the same
    int fitted;  // objects that are not exact
    int with_l2; // those of them that least squares fitted
    bool reweighted;
} KwSummary;

KwSummary kw_summary_of(const GPtrArray *objects);
