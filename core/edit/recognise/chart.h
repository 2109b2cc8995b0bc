// The lengths and angles that are the coordinates of an analytic surface, and its NURBS over them.
#pragma once

#include "core/body/analytic.h"
#include "core/body/form.h"

// On a round surface the first coordinate is the angle about the axis, from x towards y. That is
// clockwise if the form is opposed, so that the chart has the normal of the face.
typedef struct {
    KwForm form;
    double y[3];
    KwInterval ranges[2];
} KwFormChart;

// With empty ranges.
KwFormChart kw_form_chart_of(const KwForm *form);

typedef struct {
    double at[2];
    double speeds[2]; // the length of a unit step in each
} KwFormPlace;

// Of the closest point, with angles from -π to π.
KwFormPlace kw_form_chart_place(const KwFormChart *chart, const double point[3]);

// The range of the second coordinate between poles, or from an apex on.
KwInterval kw_form_chart_limits(const KwFormChart *chart);

// Over its ranges; NULL if one is empty.
KwSpline *kw_form_chart_surface(const KwFormChart *chart);

// Its form, with the seam opposite the middle of the ranges.
KwForm kw_form_chart_form(const KwFormChart *chart);
