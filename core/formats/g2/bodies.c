#include "core/formats/g2/bodies.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/vector.h"
#include "core/formats/raw-spline.h"
#include "core/region/trim-curve.h"
#include "core/spline/net.h"

#include <math.h>

static KwKnots *read_knots(KwScanner *scanner, int direction, GError **error) {
    int count = 0;
    int order = 0;
    if (!kw_scanner_integer(scanner, N_("the number of control points"), &count, error) ||
        !kw_scanner_integer(scanner, N_("the order"), &order, error))
        return NULL;
    g_autofree double *values = kw_scanner_reals(scanner, N_("a knot"), count + order, error);
    if (!values)
        return NULL;
    KwKnots *knots = kw_knots_new(order - 1, values, count + order, false, error);
    if (!knots)
        g_prefix_error(error, _("line %d, direction %s: "), scanner->line,
                       kw_direction_name(direction));
    return knots;
}

static KwSpace *read_space(KwScanner *scanner, int directions, GError **error) {
    g_autoptr(GPtrArray) knots = g_ptr_array_new_with_free_func((GDestroyNotify)kw_knots_unref);
    for (int d = 0; d < directions; d++) {
        KwKnots *next = read_knots(scanner, d, error);
        if (!next)
            return NULL;
        g_ptr_array_add(knots, next);
    }
    return kw_space_new_tensor(directions, (KwKnots *const *)knots->pdata, error);
}

KwSpline *kw_g2_read_spline(KwScanner *scanner, int directions, GError **error) {
    int dimension = 0;
    int rational = 0;
    if (!kw_scanner_integer(scanner, N_("the dimension"), &dimension, error) ||
        !kw_scanner_integer(scanner, N_("the rational flag"), &rational, error))
        return NULL;
    if (dimension < 1 || dimension > 3 || rational > 1)
        return kw_fail_null(error, KW_ERROR_SYNTAX,
                            "line %d: expected a dimension from 1 to 3 and a rational flag of 0 or "
                            "1, but found %d and %d",
                            scanner->line, dimension, rational);
    g_autoptr(KwSpace) space = read_space(scanner, directions, error);
    if (!space)
        return NULL;

    const int count = kw_space_function_count(space);
    const int line = scanner->line + 1;
    g_auto(KwNet) net = {
        .size = {count, 1, 1}, .width = dimension + rational, .rational = rational};
    net.values = kw_scanner_reals(scanner, N_("a coordinate"), (gint64)count * net.width, error);
    if (!net.values)
        return NULL;
    g_autoptr(KwSpline) unchecked = kw_net_to_spline(&net, space);
    KwSpline *spline =
        kw_spline_new(space, dimension, count, unchecked->points, unchecked->weights, error);
    if (!spline)
        g_prefix_error(error, _("lines %d to %d: "), MIN(line, scanner->line), scanner->line);
    return spline;
}

// Objects carry no length, so one of an unknown class cannot be skipped.
static bool refuse_class(const KwScanner *scanner, int class, GError **error) {
    const char *what = class == 293 || class == 793   ? _(" (an LR spline)")
                       : class == 400 || class == 410 ? _(" (a point or line cloud)")
                                                      : "";
    return kw_fail(error, KW_ERROR_UNSUPPORTED,
                   "line %d: class %d%s is not read, and the file gives no way to skip it",
                   scanner->line, class, what);
}

static bool read_dimension(KwScanner *scanner, int least, int *dimension, GError **error) {
    if (!kw_scanner_integer(scanner, N_("the dimension"), dimension, error))
        return false;
    return (*dimension >= least && *dimension <= 3) ||
           kw_fail(error, KW_ERROR_SYNTAX, "line %d: the dimension is %d, not %s", scanner->line,
                   *dimension, least < 3 ? _("2 or 3") : "3");
}

static bool read_flag(KwScanner *scanner, bool *flag, GError **error) {
    int value = 0;
    const bool read = kw_scanner_integer(scanner, N_("a flag"), &value, error);
    *flag = value != 0;
    return read;
}

static bool read_range(KwScanner *scanner, bool bounded, KwInterval *range, GError **error) {
    range->from = -INFINITY;
    range->to = INFINITY;
    return !bounded || (kw_scanner_real(scanner, N_("the start of a range"), &range->from, error) &&
                        kw_scanner_real(scanner, N_("the end of a range"), &range->to, error));
}

// An origin, a normal and a first axis, which are made orthonormal.
static bool read_frame(KwScanner *scanner, int dimension, KwG2Surface *frame, GError **error) {
    if (!kw_scanner_fill(scanner, N_("a coordinate"), frame->origin, dimension, error) ||
        !kw_scanner_fill(scanner, N_("an axis"), frame->z, dimension, error) ||
        !kw_scanner_fill(scanner, N_("an axis"), frame->x, dimension, error))
        return false;
    if (dimension == 2)
        memcpy(frame->z, (double[]){0, 0, 1}, sizeof frame->z);
    double y[3];
    kw_cross(frame->z, frame->x, y);
    kw_cross(y, frame->z, frame->x);
    return (kw_normalise(frame->x) && kw_normalise(frame->z)) ||
           kw_fail(error, KW_ERROR_INVALID, "line %d: the axes are zero or parallel",
                   scanner->line);
}

static bool read_line(KwScanner *scanner, int dimension, KwSpline **curve, GError **error) {
    double origin[3] = {0};
    double direction[3] = {0};
    bool bounded = false;
    KwInterval range = {0};
    if (!kw_scanner_fill(scanner, N_("a coordinate"), origin, dimension, error) ||
        !kw_scanner_fill(scanner, N_("a direction"), direction, dimension, error) ||
        !read_flag(scanner, &bounded, error) || !read_range(scanner, bounded, &range, error))
        return false;
    *curve = bounded ? kw_analytic_line(origin, direction, range, error) : NULL;
    return *curve || !bounded || kw_blame_line(scanner->line, error);
}

static bool read_conic(KwScanner *scanner, int dimension, int radii, KwSpline **curve,
                       GError **error) {
    KwG2Surface conic = {0};
    KwInterval range = {.angular = true};
    if (!kw_scanner_fill(scanner, N_("a radius"), conic.radii, radii, error) ||
        !read_frame(scanner, dimension, &conic, error) || !read_range(scanner, true, &range, error))
        return false;
    double y[3];
    kw_cross(conic.z, conic.x, y);
    for (int c = 0; c < 3; c++) {
        conic.x[c] *= conic.radii[0];
        y[c] *= conic.radii[radii - 1];
    }
    *curve = kw_analytic_arc(conic.origin, conic.x, y, range, error);
    return *curve || kw_blame_line(scanner->line, error);
}

bool kw_g2_read_curve(KwScanner *scanner, int class, KwSpline **curve, GError **error) {
    if (class == KW_G2_CURVE)
        return (*curve = kw_g2_read_spline(scanner, 1, error)) != NULL;
    if (class != KW_G2_LINE && class != KW_G2_CIRCLE && class != KW_G2_ELLIPSE)
        return refuse_class(scanner, class, error);
    int dimension = 0;
    bool reversed = false;
    g_autoptr(KwSpline) forwards = NULL;
    if (!read_dimension(scanner, 2, &dimension, error) ||
        !(class == KW_G2_LINE
              ? read_line(scanner, dimension, &forwards, error)
              : read_conic(scanner, dimension, 1 + (class == KW_G2_ELLIPSE), &forwards, error)) ||
        !read_flag(scanner, &reversed, error))
        return false;
    *curve = forwards && reversed ? kw_curve_reversed(forwards) : g_steal_pointer(&forwards);
    return true;
}

static bool read_shape(KwScanner *scanner, KwG2Surface *surface, GError **error) {
    const int class = surface->class;
    if (class == KW_G2_EXTRUSION) {
        surface->spline = kw_g2_read_spline(scanner, 1, error);
        return surface->spline && kw_scanner_fill(scanner, N_("a direction"), surface->z, 3, error);
    }
    const int radii = (class != KW_G2_PLANE) + (class == KW_G2_TORUS);
    surface->ranges[0].angular = class != KW_G2_PLANE;
    surface->ranges[1].angular = class == KW_G2_SPHERE || class == KW_G2_TORUS;
    return kw_scanner_fill(scanner, N_("a radius"), surface->radii, radii, error) &&
           read_frame(scanner, 3, surface, error) &&
           (class != KW_G2_CONE ||
            kw_scanner_real(scanner, N_("an angle"), &surface->angle, error));
}

bool kw_g2_read_surface(KwScanner *scanner, int class, KwG2Surface *surface, GError **error) {
    surface->class = class;
    if (class == KW_G2_SURFACE)
        return (surface->spline = kw_g2_read_spline(scanner, 2, error)) != NULL;
    if (class != KW_G2_PLANE && class != KW_G2_CYLINDER && class != KW_G2_EXTRUSION &&
        class != KW_G2_SPHERE && class != KW_G2_CONE && class != KW_G2_TORUS)
        return refuse_class(scanner, class, error);
    int dimension = 0;
    bool bounded = true;
    // A sphere has no such flag, and that of a torus is about something else.
    if (!read_dimension(scanner, 3, &dimension, error) || !read_shape(scanner, surface, error) ||
        (class != KW_G2_SPHERE && !read_flag(scanner, &bounded, error)))
        return false;
    return read_range(scanner, bounded || class != KW_G2_PLANE, &surface->ranges[0], error) &&
           read_range(scanner, bounded || class == KW_G2_TORUS, &surface->ranges[1], error) &&
           read_flag(scanner, &surface->swapped, error);
}

// The curve at u = 0 of a surface of revolution.
static KwSpline *meridian(const KwG2Surface *surface, GError **error) {
    const bool sphere = surface->class == KW_G2_SPHERE;
    const double radius = surface->radii[!sphere];
    double start[3];
    double slant[3];
    double x[3];
    double z[3];
    for (int c = 0; c < 3; c++) {
        start[c] = surface->origin[c] + (sphere ? 0 : surface->radii[0] * surface->x[c]);
        slant[c] = surface->z[c] + tan(surface->angle) * surface->x[c];
        x[c] = radius * surface->x[c];
        z[c] = radius * surface->z[c];
    }
    return surface->ranges[1].angular ? kw_analytic_arc(start, x, z, surface->ranges[1], error)
                                      : kw_analytic_line(start, slant, surface->ranges[1], error);
}

static KwSpline *sweep(const KwG2Surface *surface, GError **error) {
    const KwInterval *ranges = surface->ranges;
    if (surface->class == KW_G2_EXTRUSION)
        return kw_analytic_extrusion(surface->spline, surface->z, ranges[1], error);
    if (surface->class == KW_G2_PLANE) {
        double y[3];
        kw_cross(surface->z, surface->x, y);
        g_autoptr(KwSpline) line = kw_analytic_line(surface->origin, surface->x, ranges[0], error);
        return line ? kw_analytic_extrusion(line, y, ranges[1], error) : NULL;
    }
    g_autoptr(KwSpline) profile = meridian(surface, error);
    return profile ? kw_analytic_revolution(profile, surface->origin, surface->z, ranges[0], error)
                   : NULL;
}

KwSpline *kw_g2_surface_to_spline(const KwG2Surface *surface, GError **error) {
    if (surface->class == KW_G2_SURFACE)
        return kw_spline_ref(surface->spline);
    g_autoptr(KwSpline) spline = sweep(surface, error);
    return spline && surface->swapped ? kw_surface_swapped(spline, error)
                                      : g_steal_pointer(&spline);
}

void kw_g2_surface_clear(KwG2Surface *surface) {
    g_clear_pointer(&surface->spline, kw_spline_unref);
}
