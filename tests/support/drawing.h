// Plane drawings for the tests of outlines, and a search for distances that shares nothing with
// the offsets but the evaluation of splines.
#pragma once

#include "core/document/model-objects.h"

#include <complex.h>

// A drawing is made in the xy plane, and turned about the z axis and then about the x axis.
typedef struct {
    KwModel *model;
    double spin, tilt;
} Drawing;

void drawing_clear(Drawing *drawing);

// Bézier pieces, head to tail, as one curve. `weights` may be NULL.
void draw_curve(const Drawing *drawing, int degree, const double complex *points,
                const double *weights, int count);

// From "x y x y …".
void draw_lines(const Drawing *drawing, const char *text);

// Anticlockwise if the radius is positive.
void draw_circle(const Drawing *drawing, double complex centre, double radius);

// A star-shaped outline of lines, arcs and, if `kinds` is 3, cubics, between two radii. Its first
// curve runs anticlockwise if `sense` is 1.
void draw_star(GRand *rand, const Drawing *drawing, double complex centre, double least,
               double most, int sense, int kinds);

// The curves of a model as fine polylines in the plane of a drawing, which they must not leave.
typedef struct {
    const Drawing *drawing;
    GArray *samples;
} Picture;

typedef struct {
    const KwSpline *curve;
    double t[2];
    double complex ends[2];
} PictureLine;

Picture picture_of(const Drawing *drawing, const KwModel *model);
void picture_clear(Picture *picture);

// Good to rounding.
double distance_from(const Picture *picture, double complex point);

// By the even-odd rule on the polylines.
bool is_inside(const Picture *picture, double complex point);

// The ends of curves that no other end is at.
int free_ends(const KwModel *model);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Drawing, drawing_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Picture, picture_clear)
