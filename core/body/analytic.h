// Lines, conics and swept surfaces as exact NURBS, over the parameter ranges that they are given.
// Points and vectors have three coordinates.
#pragma once

#include "core/spline/spline.h"

typedef struct {
    double from, to;
    bool angular; // an angle, which the parameter of a NURBS equals only at knots and midway
} KwInterval;

// origin + t direction
KwSpline *kw_analytic_line(const double *origin, const double *direction, KwInterval range,
                           GError **error);

// centre + x cos t + y sin t
KwSpline *kw_analytic_arc(const double *centre, const double *x, const double *y, KwInterval range,
                          GError **error);

// profile(u) + v direction
KwSpline *kw_analytic_extrusion(const KwSpline *profile, const double *direction, KwInterval range,
                                GError **error);

// profile(v), turned by u around the unit vector `axis` through `origin`.
KwSpline *kw_analytic_revolution(const KwSpline *profile, const double *origin, const double *axis,
                                 KwInterval range, GError **error);

// A surface with u and v exchanged.
KwSpline *kw_surface_swapped(const KwSpline *surface, GError **error);

// A trim curve of an analytic surface over `ranges`, carried over to the parameters of its NURBS.
// Exact unless it runs aslant to an angle.
KwSpline *kw_analytic_trim(const KwSpline *curve, const KwInterval ranges[2], GError **error);

// The parameter of the NURBS at a length or an angle.
double kw_analytic_parameter(KwInterval range, double angle);

// Any curve in the lengths and angles of an analytic surface.
typedef struct {
    void (*evaluate)(gconstpointer data, double t, double point[3]);
    gconstpointer data;
    const KwKnots *knots; // between which it is smooth
    double slack[2];      // how far a curve that stands for it may stray
} KwTrimPath;

// Cubics that follow it in the parameters of the NURBS, over the domain of its knots.
KwSpline *kw_analytic_refit(const KwTrimPath *path, const KwInterval ranges[2], GError **error);
