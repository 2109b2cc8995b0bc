// Points with their tangents, and the closest points of curves that lie on splines.
#pragma once

#include "core/spline/spline.h"

// Three coordinates each, with zeros beyond the dimension and the directions.
typedef struct {
    double point[3];
    double along[KW_MAX_DIRECTIONS][3];
} KwTangents;

KwTangents kw_spline_tangents(const KwSpline *spline, const double *at);

// The curve that `trim`, a curve in the parameters of `spline`, draws in space; `spline` itself if
// `trim` is NULL. Both must outlive it. The polyline has a few points for each element it meets.
typedef struct {
    const KwSpline *spline, *trim;
    int count;
    double *t;
    double (*points)[3];
    double length;
    double low[3], high[3]; // a box around the polyline, with room for the curve's bulges
} KwTrace;

KwTrace kw_trace_of(const KwSpline *spline, const KwSpline *trim);
void kw_trace_clear(KwTrace *trace);

// The parameters of the polyline. The caller frees them.
double *kw_trace_ticks(const KwSpline *spline, const KwSpline *trim, int *count);

// A place on such a curve.
typedef struct {
    double t;
    double at[KW_MAX_DIRECTIONS]; // the parameters of the spline
    double point[3], tangent[3];
    double along[2][3]; // the tangents of a surface
    double normal[3];   // of a surface, with unit length; zero where it has none, as at a pole
    double area;        // the length of the product of its tangents
    double distance;    // from the point that was sought
} KwFoot;

// The place of `spline` that has these parameters and tangents, without `t` and its tangent.
KwFoot kw_foot_of(const KwSpline *spline, const double at[3], const KwTangents *shape);

KwFoot kw_foot_at(const KwSpline *spline, const KwSpline *trim, double t);

// The closest place to `point` that is downhill from `t`.
KwFoot kw_foot_near(const KwSpline *spline, const KwSpline *trim, const double point[3], double t);

// The same between two values of `t`. It goes on until its next step would be below the part
// `settled` of the distance.
KwFoot kw_foot_within(const KwSpline *spline, const KwSpline *trim, const double point[3], double t, const double range[2], double settled);

// The closest of all.
KwFoot kw_trace_foot(const KwTrace *trace, const double point[3]);

// The same for points that follow the curve, and faster. `side` is -1 at first, and carries the
// place on the polyline from one to the next.
KwFoot kw_trace_follow(const KwTrace *trace, const double point[3], int *side);

// From `start`, a foot of the same point, on to the closest place of the whole surface. It has no
// `t` and no tangent. Of `start`, the parameters and the distance suffice.
KwFoot kw_foot_on_surface(const KwSpline *surface, const KwFoot *start, const double point[3]);

// Whether the box is within `reach` of another, or of a point.
bool kw_traces_meet(const KwTrace *a, const KwTrace *b, double reach);
bool kw_trace_reaches(const KwTrace *trace, const double point[3], double reach);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTrace, kw_trace_clear)
