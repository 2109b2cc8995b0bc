// A guaranteed bound on the distance between lifted and exact normals. docs/fields.md has the
// method.
#pragma once

#include "core/edit/fields/normals.h"

typedef struct {
    double limit;        // which the bound should meet too, if it can; 0 for none
    double (*region)[2]; // for each direction, the range that counts; NULL for all
} KwBoundOptions;

// It leaves out the nearest neighbourhood of poles, and is NaN for a surface of a very high degree.
// It may raise the largest error of `sampled`.
double kw_normals_bound(const KwSpline *spline, const KwSpline *lifted, KwBoundOptions options,
                        KwFieldError *sampled, GCancellable *cancellable);

// Whether an element reaches into a region as above.
bool kw_element_reaches(const KwSpace *space, int element, double (*region)[2]);
