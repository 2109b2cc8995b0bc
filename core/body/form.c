#include "core/body/form.h"

#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/spline/spline-private.h"

// The distance within which a spline is on its form, as parts of its size and of the coordinates.
static const double ON_FORM = 1e-7;
static const double ROUNDING = 1e-12;

KwForm kw_form_placed(const KwForm *form, const KwPlacement *placement) {
    KwForm placed = *form;
    const double scale = kw_placement_scale(placement);
    kw_place_point(placement, placed.origin);
    kw_place_direction(placement, placed.axis);
    kw_place_direction(placement, placed.x);
    placed.sizes[0] *= fabs(scale);
    placed.sizes[1] *= form->kind == KW_FORM_CONE ? 1 : fabs(scale);
    // A mirror reverses turning. The normals of swept forms follow their profiles by themselves.
    if (scale < 0 && (form->kind == KW_FORM_CIRCLE || form->kind == KW_FORM_ELLIPSE ||
                      form->kind == KW_FORM_REVOLUTION))
        for (int c = 0; c < 3; c++)
            placed.axis[c] = -placed.axis[c];
    else if (scale < 0 && form->kind >= KW_FORM_PLANE && form->kind <= KW_FORM_TORUS)
        placed.opposed = !form->opposed;
    return placed;
}

// A point in the frame of a form.
typedef struct {
    double x, y, z, radius;
} Local;

static Local local_of(const KwForm *form, const KwSpline *spline, const double *at) {
    KwTangents found = kw_spline_tangents(spline, at);
    double y[3];
    kw_cross(form->axis, form->x, y);
    for (int c = 0; c < 3; c++)
        found.point[c] -= form->origin[c];
    Local p = {kw_dot(found.point, form->x, 3), kw_dot(found.point, y, 3),
               kw_dot(found.point, form->axis, 3), 0};
    p.radius = hypot(p.x, p.y);
    return p;
}

// About the distance of the spline's point from the form. Cones and tori may cross their axis.
static double miss_at(const KwForm *form, const KwSpline *spline, const double *at) {
    const Local p = local_of(form, spline, at);
    const double *size = form->sizes;
    switch (form->kind) {
    case KW_FORM_LINE:
        return p.radius;
    case KW_FORM_CIRCLE:
        return hypot(p.radius - size[0], p.z);
    case KW_FORM_ELLIPSE:
        return hypot((hypot(p.x / size[0], p.y / size[1]) - 1) * fmin(size[0], size[1]), p.z);
    case KW_FORM_PLANE:
        return fabs(p.z);
    case KW_FORM_CYLINDER:
        return fabs(p.radius - size[0]);
    case KW_FORM_CONE:
        return fabs(p.radius - fabs(size[0] + p.z * tan(size[1]))) * cos(size[1]);
    case KW_FORM_SPHERE:
        return fabs(hypot(p.radius, p.z) - size[0]);
    case KW_FORM_TORUS:
        return fmin(fabs(hypot(p.radius - size[0], p.z) - size[1]),
                    fabs(hypot(p.radius + size[0], p.z) - size[1]));
    default: {
        const int swept = form->kind == KW_FORM_EXTRUSION;
        double start[] = {at[0], at[1]};
        start[swept] = kw_knots_start(spline->space->knots[swept]);
        const Local q = local_of(form, spline, start);
        return swept ? hypot(p.x - q.x, p.y - q.y) : hypot(p.radius - q.radius, p.z - q.z);
    }
    }
}

static bool has_frame(const KwForm *form) {
    bool sized = true;
    for (int i = 0; i < kw_form_size_count(form->kind); i++)
        sized &= form->sizes[i] > 0 || (form->kind == KW_FORM_CONE && i == 0);
    return sized && fabs(kw_length(form->axis) - 1) < ON_FORM &&
           fabs(kw_length(form->x) - 1) < ON_FORM && fabs(kw_dot(form->axis, form->x, 3)) < ON_FORM;
}

bool kw_form_holds(const KwForm *form, const KwSpline *spline) {
    static const double PLACES[][2] = {{0, 0.21}, {0.37, 1}, {0.71, 0.58}, {1, 0}};
    const KwSpace *space = spline->space;
    if (form->kind == KW_FORM_SPLINE)
        return true;
    if (space->kind != &KW_KIND_TENSOR || space->directions != kw_form_directions(form->kind) ||
        !has_frame(form))
        return false;
    const double slack = ON_FORM * kw_spline_size(spline) +
                         ROUNDING * (kw_spline_magnitude(spline) + kw_length(form->origin));
    for (int e = 0; e < space->elements; e++) {
        const KwElement element = kw_space_element(space, e);
        for (size_t i = 0; i < G_N_ELEMENTS(PLACES); i++) {
            double at[2];
            for (int d = 0; d < 2; d++)
                at[d] = element.from[d] + PLACES[i][d] * (element.to[d] - element.from[d]);
            if (!(miss_at(form, spline, at) <= slack))
                return false;
        }
    }
    return true;
}
