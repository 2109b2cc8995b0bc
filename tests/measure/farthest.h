// The distance between two shapes by dense search, from nothing but their points.
#pragma once

#include "core/measure/shape.h"

// What the trims keep is the image of the unit square: a quadrilateral, or a ring about the middle.
// Both are in parts of the domain.
typedef struct {
    KwSpline *spline;
    KwTrims *trims;
    double corners[4][2];
    double radii[2]; // 0 for a quadrilateral
} Figure;

// Each takes `spline`.
Figure whole(KwSpline *spline);
Figure quadrilateral(KwSpline *spline, double corners[4][2]);
Figure ring(KwSpline *spline, double inner, double outer);
void figure_clear(Figure *figure);

static inline KwShape shape_of(const Figure *figure) {
    return (KwShape){figure->spline, figure->trims};
}

double distance_to(const Figure *figure, const double point[3]);

// From a lattice on `from`, or `least` if that is more.
double farthest_from(const Figure *from, const Figure *to, double least);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Figure, figure_clear)
