// What a kind of space provides. Each kind has a file of its own.
#pragma once

#include "core/spline/net.h"
#include "core/spline/sample.h"

struct KwSpaceKind {
    const char *name;

    // As the functions of space.h, with the index checked.
    KwElement (*element)(const KwSpace *space, int index);
    void (*functions)(const KwSpace *space, int index, int *functions);
    void (*extraction)(const KwSpace *space, int index, double *matrix);
    void (*reconstruction)(const KwSpace *space, int index, double *matrix);
    void (*weights)(const KwSpace *space, int index, double *weights);

    // A derivative of the homogeneous spline, through kw_spline_accumulate() into a sum of zero.
    void (*derive)(const KwSpline *spline, const double *at, const int *orders, double sum[4]);

    // kw_spline_sample() in homogeneous coordinates. The net may be wider than they need.
    KwNet (*sample)(const KwSpline *spline, const KwLattice *lattice, int along);

    bool (*equal)(const KwSpace *a, const KwSpace *b);
    void (*clear)(KwSpace *space); // what only this kind has; may be NULL
};

extern const KwSpaceKind KW_KIND_TENSOR;
extern const KwSpaceKind KW_KIND_TSPLINE;
extern const KwSpaceKind KW_KIND_EXTRACTED;

// Adds `factor` times a control point: three weighted coordinates, then the weight.
static inline void kw_spline_accumulate(const KwSpline *spline, int index, double factor,
                                        double sum[4]) {
    double point[3];
    factor *= kw_spline_point(spline, index, point);
    for (int c = 0; c < 3; c++)
        sum[c] += factor * point[c];
    sum[3] += factor;
}
