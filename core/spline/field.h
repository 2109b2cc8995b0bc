// Named values that a spline carries, one per control point, for its own rational basis.
#pragma once

#include "core/spline/spline.h"

typedef struct {
    char *name;
    int width; // numbers per control point
    double *values;
} KwField;

// Whether a file can hold it. `name` may be NULL.
static inline bool kw_is_field_name(const char *name) {
    return name && *name && g_utf8_validate(name, -1, NULL);
}

const KwField *kw_spline_field(const KwSpline *spline, int index);

// Takes `values`. Only for a spline that is still being built, and so is not shared.
void kw_spline_attach_field(KwSpline *spline, const char *name, int width, double *values);

// A field as a spline of its own, with the space and weights of its owner.
KwSpline *kw_spline_of_field(const KwSpline *spline, int index);

// The index of the field with this name, or -1.
int kw_spline_find_field(const KwSpline *spline, const char *name);

// A copy of `spline` that also carries the control points of `field`, a spline with its space and
// weights. A field of the same name is replaced.
KwSpline *kw_spline_with_field(const KwSpline *spline, const char *name, const KwSpline *field);
