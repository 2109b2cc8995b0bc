#include "core/edit/recognise/chart.h"

#include "core/base/vector.h"

static void axis_of_turning(const KwForm *form, double axis[3]) {
    for (int c = 0; c < 3; c++)
        axis[c] = form->opposed ? -form->axis[c] : form->axis[c];
}

KwFormChart kw_form_chart_of(const KwForm *form) {
    KwFormChart chart = {*form, .ranges = {{INFINITY, -INFINITY, form->kind != KW_FORM_PLANE},
                                           {INFINITY, -INFINITY, form->kind >= KW_FORM_SPHERE}}};
    double axis[3];
    axis_of_turning(form, axis);
    kw_cross(axis, form->x, chart.y);
    return chart;
}

KwFormPlace kw_form_chart_place(const KwFormChart *chart, const double point[3]) {
    const KwForm *form = &chart->form;
    const double *size = form->sizes;
    double offset[3];
    kw_subtract(point, form->origin, offset);
    const double x = kw_dot(offset, form->x, 3);
    const double y = kw_dot(offset, chart->y, 3);
    const double z = kw_dot(offset, form->axis, 3);
    const double radius = hypot(x, y);
    switch (form->kind) {
    case KW_FORM_PLANE:
        return (KwFormPlace){{x, y}, {1, 1}};
    case KW_FORM_SPHERE:
        return (KwFormPlace){{atan2(y, x), atan2(z, radius)}, {radius, size[0]}};
    case KW_FORM_TORUS:
        return (KwFormPlace){{atan2(y, x), atan2(z, radius - size[0])}, {radius, size[1]}};
    default:
        return (KwFormPlace){{atan2(y, x), (radius - size[0]) * sin(size[1]) + z * cos(size[1])},
                             {radius, 1}};
    }
}

KwInterval kw_form_chart_limits(const KwFormChart *chart) {
    const KwForm *form = &chart->form;
    if (form->kind == KW_FORM_SPHERE)
        return (KwInterval){-G_PI_2, G_PI_2, true};
    return (KwInterval){form->kind == KW_FORM_CONE ? -form->sizes[0] / sin(form->sizes[1])
                                                   : -INFINITY,
                        INFINITY, false};
}

// The curve on which the first coordinate is 0.
static KwSpline *profile_of(const KwFormChart *chart) {
    const KwForm *form = &chart->form;
    const bool round = chart->ranges[1].angular;
    const double radius = form->sizes[form->kind == KW_FORM_TORUS];
    double start[3];
    double out[3];
    double up[3];
    for (int c = 0; c < 3; c++) {
        start[c] =
            form->origin[c] + (form->kind == KW_FORM_SPHERE ? 0 : form->sizes[0] * form->x[c]);
        out[c] = radius * form->x[c];
        up[c] = round ? radius * form->axis[c]
                      : sin(form->sizes[1]) * form->x[c] + cos(form->sizes[1]) * form->axis[c];
    }
    return round ? kw_analytic_arc(start, out, up, chart->ranges[1], NULL)
                 : kw_analytic_line(start, up, chart->ranges[1], NULL);
}

KwSpline *kw_form_chart_surface(const KwFormChart *chart) {
    const KwForm *form = &chart->form;
    if (form->kind == KW_FORM_PLANE) {
        g_autoptr(KwSpline) line = kw_analytic_line(form->origin, form->x, chart->ranges[0], NULL);
        return line ? kw_analytic_extrusion(line, chart->y, chart->ranges[1], NULL) : NULL;
    }
    double axis[3];
    axis_of_turning(form, axis);
    g_autoptr(KwSpline) profile = profile_of(chart);
    return profile ? kw_analytic_revolution(profile, form->origin, axis, chart->ranges[0], NULL)
                   : NULL;
}

KwForm kw_form_chart_form(const KwFormChart *chart) {
    KwForm form = chart->form;
    const double seam = (chart->ranges[0].from + chart->ranges[0].to) / 2 - G_PI;
    for (int c = 0; chart->ranges[0].angular && c < 3; c++)
        form.x[c] = cos(seam) * form.x[c] + sin(seam) * chart->y[c];
    return form;
}
