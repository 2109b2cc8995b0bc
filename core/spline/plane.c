#include "core/spline/plane.h"

#include "core/base/vector.h"
#include "core/spline/spline-private.h"

#include <string.h>

// Of the control points in use, from the first of them: three numbers each.
static GArray *offsets_of(const KwSpline *spline) {
    const KwExtraction *extracted = spline->space->extracted;
    GArray *offsets = g_array_new(false, false, sizeof(double));
    double first[3] = {0};
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        if (extracted && extracted->integrals[i] == 0)
            continue;
        double point[3];
        kw_spline_point(spline, i, point);
        if (offsets->len == 0)
            memcpy(first, point, sizeof first);
        for (int c = 0; c < 3; c++)
            point[c] -= first[c];
        g_array_append_vals(offsets, point, 3);
    }
    return offsets;
}

// The length and direction of the longest offset, or of its longest cross product with `axis`.
static double find_longest(const GArray *offsets, const double *axis, double direction[3]) {
    double most = 0;
    for (guint i = 0; i < offsets->len; i += 3) {
        const double *offset = &g_array_index(offsets, double, i);
        double vector[] = {offset[0], offset[1], offset[2]};
        if (axis)
            kw_cross(axis, offset, vector);
        if (kw_length(vector) > most) {
            most = kw_length(vector);
            kw_normalise(memcpy(direction, vector, sizeof vector));
        }
    }
    return most;
}

KwPlane kw_spline_plane(const KwSpline *spline) {
    g_autoptr(GArray) offsets = offsets_of(spline);
    KwPlane plane = {.up = 2};
    find_longest(offsets, NULL, plane.axis);
    plane.width = find_longest(offsets, plane.axis, plane.normal);
    for (guint i = 0; i < offsets->len; i += 3)
        plane.height =
            fmax(plane.height, fabs(kw_dot(&g_array_index(offsets, double, i), plane.normal, 3)));
    for (int c = 0; c < 2; c++)
        plane.up = fabs(plane.normal[c]) > fabs(plane.normal[plane.up]) ? c : plane.up;
    const double sign = copysign(1, plane.normal[plane.up]);
    for (int c = 0; c < 3; c++)
        plane.normal[c] *= sign;
    return plane;
}
