#include "core/formats/dxf/placement.h"

#include "core/base/vector.h"

#include <math.h>

void kw_dxf_place(const KwDxfPlacement *placement, double *point) {
    for (const KwDxfPlacement *p = placement; p; p = p->outer) {
        double own[3];
        for (int c = 0; c < 3; c++)
            own[c] = (point[c] - p->base[c]) * p->scale[c] + p->shift[c];
        const double x = p->origin[0] + own[0] * cos(p->angle) - own[1] * sin(p->angle);
        const double y = p->origin[1] + own[0] * sin(p->angle) + own[1] * cos(p->angle);
        for (int c = 0; c < 3; c++)
            point[c] =
                x * p->axes[0][c] + y * p->axes[1][c] + (p->origin[2] + own[2]) * p->axes[2][c];
    }
}

// The format's "arbitrary axis" rule makes a frame from the normal in axes[2].
static void complete_axes(double axes[3][3]) {
    const double *z = axes[2];
    const bool upright = fmax(fabs(z[0]), fabs(z[1])) < kw_length(z) / 64;
    kw_cross((double[]){0, upright, !upright}, z, axes[0]);
    kw_cross(z, axes[0], axes[1]);
    for (int i = 0; i < 3; i++)
        kw_normalise(axes[i]);
}

bool kw_dxf_placement_read(const KwDxfRecord *insert, const KwDxfRecord *block, KwDxfPlacement *p,
                           GError **error) {
    p->axes[2][2] = 1;
    for (int c = 0; c < 3; c++) {
        p->scale[c] = 1;
        if (!kw_dxf_number(insert, 41 + c, &p->scale[c], error))
            return false;
    }
    if (!kw_dxf_point(block, 10, p->base, error) || !kw_dxf_point(insert, 10, p->origin, error) ||
        !kw_dxf_point(insert, 210, p->axes[2], error) ||
        !kw_dxf_number(insert, 50, &p->angle, error))
        return false;
    for (int d = 0; d < 2; d++)
        if (!kw_dxf_number(insert, 70 + d, &p->counts[d], error) ||
            !kw_dxf_number(insert, 44 + d, &p->steps[d], error))
            return false;
    p->angle *= G_PI / 180;
    complete_axes(p->axes);
    return true;
}
