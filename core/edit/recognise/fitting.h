// Forms that pass through samples, by Gauss-Newton on the distances.
#pragma once

#include "core/edit/recognise/sampling.h"

// The distance of a point from a line, circle, plane, cylinder, cone, sphere or torus. `normal`
// receives that of such a surface there, whether or not it is opposed.
double kw_form_distance(const KwForm *form, const double point[3], double normal[3]);

// By least squares from each start, for any of those but a line. False if no form of this kind
// seems to leave all samples within their room. The form has no x.
bool kw_form_fit(KwFormKind kind, const KwFormSamples *samples, KwForm *form);

// On towards the form on which the worst sample takes least of its room, by Lawson's weights.
void kw_form_fit_worst(const KwFormSamples *samples, KwForm *form);
