#include "core/edit/refit/slide.h"

#include "core/base/vector.h"
#include "core/basis/knots-private.h"
#include "core/spline/spline-private.h"

// A sample has settled once it would slide less than this part of its distance.
static const double SETTLED = 0.05;

enum {
    SLIDES = 6,
};

int kw_sample_free_tangents(const KwSample *sample, const KwPlace *place, const KwTangents *shape,
                            double tangents[2][3]) {
    int count = 0;
    if (sample->trim) {
        const KwTangents trim = kw_spline_tangents(sample->trim, &place->t);
        for (int c = 0; c < 3; c++)
            tangents[0][c] =
                trim.along[0][0] * shape->along[0][c] + trim.along[0][1] * shape->along[1][c];
        return kw_normalise(tangents[0]);
    }
    for (int d = 0; d < 2; d++) {
        if (!(place->at[d] > sample->low[d] && place->at[d] < sample->high[d]))
            continue;
        const double lean = count ? kw_dot(tangents[0], shape->along[d], 3) : 0;
        for (int c = 0; c < 3; c++)
            tangents[count][c] = shape->along[d][c] - (count ? lean * tangents[0][c] : 0);
        count += kw_normalise(tangents[count]);
    }
    return count;
}

// The step of Gauss-Newton within the sample's box. Returns its length in space.
static double step_for(const KwSample *sample, const KwPlace *place, const KwTangents *shape,
                       double step[2]) {
    double offset[3];
    kw_subtract(sample->point, shape->point, offset);
    double squares[2];
    double pulls[2];
    bool loose[2];
    for (int d = 0; d < 2; d++) {
        squares[d] = kw_dot(shape->along[d], shape->along[d], 3);
        pulls[d] = kw_dot(shape->along[d], offset, 3);
        loose[d] = squares[d] > 0 &&
                   (pulls[d] > 0 ? place->at[d] < sample->high[d] : place->at[d] > sample->low[d]);
    }
    const double mixed =
        loose[0] && loose[1] ? 0.999 * kw_dot(shape->along[0], shape->along[1], 3) : 0;
    double length = 0;
    for (int d = 0; d < 2; d++) {
        const double lean = mixed != 0 ? mixed / squares[1 - d] : 0;
        const double wanted =
            loose[d] ? (pulls[d] - lean * pulls[1 - d]) / (squares[d] - lean * mixed) : 0;
        step[d] = CLAMP(place->at[d] + wanted, sample->low[d], sample->high[d]) - place->at[d];
        length += step[d] * step[d] * squares[d];
    }
    return sqrt(length);
}

KwTangents kw_sample_slide(const KwSpline *spline, const KwSample *sample, KwPlace *place) {
    if (sample->trim) {
        const KwFoot foot = kw_foot_near(spline, sample->trim, sample->point, place->t);
        place->t = foot.t;
        for (int d = 0; d < 2; d++)
            place->at[d] = CLAMP(foot.at[d], kw_knots_start(spline->space->knots[d]),
                                 kw_knots_end(spline->space->knots[d]));
        return kw_tangents_at(spline, place->at);
    }
    KwTangents shape = kw_tangents_at(spline, place->at);
    double share = 1;
    for (int i = 0; i < SLIDES; i++) {
        const double distance = kw_distance(shape.point, sample->point);
        double at[2];
        if (!(share * step_for(sample, place, &shape, at) >
              SETTLED * fmax(distance, sample->limits[0])))
            break;
        for (int d = 0; d < 2; d++)
            at[d] = CLAMP(place->at[d] + share * at[d], sample->low[d], sample->high[d]);
        const KwTangents next = kw_tangents_at(spline, at);
        if (kw_distance(next.point, sample->point) < distance) {
            shape = next;
            memcpy(place->at, at, sizeof at);
        } else {
            share /= 4;
        }
    }
    return shape;
}
