// The analytic shape that a spline stands for exactly, as a CAD file gave it.
#pragma once

#include "core/body/placement.h"

typedef enum {
    KW_FORM_SPLINE, // it is nothing simpler
    KW_FORM_LINE,
    KW_FORM_CIRCLE,
    KW_FORM_ELLIPSE,
    KW_FORM_PLANE,
    KW_FORM_CYLINDER,
    KW_FORM_CONE,
    KW_FORM_SPHERE,
    KW_FORM_TORUS,
    KW_FORM_EXTRUSION,  // the spline's side at the start of v, moved along the axis
    KW_FORM_REVOLUTION, // its side at the start of u, turned about the axis
    KW_FORMS,
} KwFormKind;

// As in STEP. A line runs along the axis, and a conic anticlockwise about it. The normal of a plane
// is its axis, and that of the round surfaces points outwards.
typedef struct {
    KwFormKind kind;
    double origin[3];
    double axis[3], x[3]; // of unit length, and at right angles
    // The radius; the semi-axes, along x first; a cone's radius at the origin and its half angle in
    // radians; or the larger and the smaller radius of a torus.
    double sizes[2];
    bool opposed; // the normal of the spline is the opposite of the form's
} KwForm;

// In lower case, as in "torus".
const char *kw_form_name(KwFormKind kind);

// How many of the sizes it has.
int kw_form_size_count(KwFormKind kind);

// 1 for a curve, and 2 for a surface.
int kw_form_directions(KwFormKind kind);

KwForm kw_form_placed(const KwForm *form, const KwPlacement *placement);

// Whether `spline` lies on the form, within 1e-7 of its size at a few places of each element.
bool kw_form_holds(const KwForm *form, const KwSpline *spline);
