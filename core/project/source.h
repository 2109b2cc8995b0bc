// What is projected: anything that can give its best polynomial on an element.
#pragma once

#include "core/spline/local.h"
#include "core/spline/spline.h"

// On a rational basis the weight function times the source is fitted (the paper's section 3.2,
// “Projection onto a rational basis”).
typedef struct {
    const double *base;   // a value nearby, which is subtracted first: a constant then stays exact
    const double *series; // terms × width, as the element's functions have them
    // The relative rounding error of every term, along the directions that are `noisy`. Along the
    // others each term is accurate to its own size.
    double rounding;
    bool noisy[KW_MAX_DIRECTIONS];
    const double *stretch; // the series of length, area or volume in space; or NULL
} KwLocalFit;

typedef struct KwSource KwSource;
struct KwSource {
    // The fit is valid until the next call.
    bool (*fit)(KwSource *source, const KwLocal *element, KwLocalFit *fit, GError **error);
    bool sampled;     // it is known by samples alone, so no result is known to be exact
    double magnitude; // of the largest sample so far
};
