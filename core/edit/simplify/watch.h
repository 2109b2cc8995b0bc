// A place on a trim of a face that must stay near a point, with about the same normal.
#pragma once

#include "core/measure/closest.h"

typedef struct {
    const KwSpline *trim;
    double t;
    double point[3];
    bool anywhere;       // the distance is that from the surface; else from the trim
    double had, allowed; // distances; none is demanded if the second is 0
    double normal[3], trim_normal[3];
    double turn; // that the normal may make, in radians; none is demanded if it is 0
} KwWatch;

static inline KwFoot kw_watch_trim_foot(const KwWatch *watch, const KwSpline *surface) {
    return watch->allowed == 0 ? kw_foot_at(surface, watch->trim, watch->t)
                               : kw_foot_near(surface, watch->trim, watch->point, watch->t);
}

// Where it is judged on `surface`.
static inline KwFoot kw_watch_foot(const KwWatch *watch, const KwSpline *surface,
                                   const KwFoot *on_trim) {
    return watch->anywhere ? kw_foot_on_surface(surface, on_trim, watch->point) : *on_trim;
}
