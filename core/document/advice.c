#include "core/document/advice.h"

#include "core/spline/spline-private.h"

#include <math.h>

// Lines through the element in each direction, and samples on each.
enum {
    LINES = 3,
    SAMPLES = 5
};

// The sum of the second differences of the error along one line through the box.
static double bending(const KwObject *object, const double *from, const double *to, int direction,
                      int line) {
    double errors[SAMPLES][3] = {{0}};
    for (int i = 0; i < SAMPLES; i++) {
        double at[KW_MAX_DIRECTIONS];
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            at[d] = from[d] + (to[d] - from[d]) *
                                  (d == direction ? (i + 0.5) / SAMPLES : (line + 0.5) / LINES);
        double original[3] = {0};
        kw_spline_evaluate(kw_object_is_recognised(object) ? object->simplified : object->original,
                           at, original);
        kw_spline_evaluate(object->result, at, errors[i]);
        for (int c = 0; c < 3; c++)
            errors[i][c] -= original[c];
    }
    double sum = 0;
    for (int i = 1; i + 1 < SAMPLES; i++)
        for (int c = 0; c < 3; c++)
            sum += fabs(errors[i - 1][c] - 2 * errors[i][c] + errors[i + 1][c]);
    return sum;
}

void kw_advice_unevenness(const KwObject *object, const double *at,
                          double unevenness[KW_MAX_DIRECTIONS]) {
    const KwSpace *space = object->result->space;
    double from[KW_MAX_DIRECTIONS] = {0};
    double to[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        const int element = kw_knots_find(knots, kw_knots_confine(knots, at[d]));
        from[d] = kw_knots_border(knots, element);
        to[d] = kw_knots_border(knots, element + 1);
    }
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        unevenness[d] = 0;
        for (int line = 0; d < space->directions && line < LINES; line++)
            unevenness[d] += bending(object, from, to, d, line);
    }
}
