// Points, curves and surfaces as entities of STEP. Each function returns the entity's number.
#pragma once

#include "core/body/form.h"
#include "core/formats/cad/step-text.h"

// Where geometry goes: from the model into the coordinates of a part.
typedef struct {
    KwStepText *step;
    KwPlacement into;
    double noise; // that placing it there and back has left in coordinates; 0 if it stays
} KwStepFrame;

int kw_step_point(const KwStepFrame *frame, const double point[3]);

// An AXIS2_PLACEMENT_3D for a placement that neither scales nor mirrors.
int kw_step_axes(KwStepText *step, const KwPlacement *placement);

// The form if it is analytic, and else the spline, which has no break. A form has no ends.
int kw_step_curve(const KwStepFrame *frame, const KwSpline *curve, const KwForm *form);

// The same between the ends of the spline, and with a name, which is in apostrophes.
int kw_step_bounded_curve(const KwStepFrame *frame, const KwSpline *curve, const KwForm *form,
                          const char *name);

// Equal surfaces are one entity if they may be `shared`.
int kw_step_surface(const KwStepFrame *frame, const KwSpline *surface, const KwForm *form,
                    const char *name, bool shared);

// A PCURVE for `trim` on the entity `surface`, over the parameters from `start` to `end`.
int kw_step_trim(KwStepText *step, int surface, const KwSpline *trim, double start, double end);
