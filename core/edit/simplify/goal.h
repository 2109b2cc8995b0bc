// What simplifying is asked for.
#pragma once

#include "core/measure/measure.h"

typedef struct {
    double tolerance; // in model units
    bool tspline;     // surfaces that are not periodic become T-splines
    double gap;       // see kw_goal_gap(); 0 for the default
    double angle;     // in degrees; 0 for the default
    KwMetric metric;
    bool keep_splines; // by shape, none becomes a plane, a circle or another analytic form
} KwSimplifyGoal;

static inline bool kw_goal_equal(KwSimplifyGoal a, KwSimplifyGoal b) {
    return a.tolerance == b.tolerance && a.tspline == b.tspline && a.gap == b.gap &&
           a.angle == b.angle && a.metric == b.metric && a.keep_splines == b.keep_splines;
}

// How far an edge may lie from its faces, unless it lay further already.
static inline double kw_goal_gap(KwSimplifyGoal goal) {
    return goal.gap > 0 ? goal.gap : goal.tolerance / 4;
}

// By how much a smooth join may open, in radians.
static inline double kw_goal_angle(KwSimplifyGoal goal) {
    return (goal.angle > 0 ? goal.angle : 1) * G_PI / 180;
}

// Its switches as in the text of a step, each after a space.
static inline const char *kw_goal_words(KwSimplifyGoal goal) {
    static const char *const WORDS[][2] = {{"", " tspline"},
                                           {" shape", " shape tspline"},
                                           {" shape splines", " shape splines tspline"}};
    return WORDS[goal.metric == KW_METRIC_SHAPE ? 1 + (int)goal.keep_splines : 0]
                [(int)goal.tspline];
}
