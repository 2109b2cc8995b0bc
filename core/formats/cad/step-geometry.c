#include "core/formats/cad/step-geometry.h"

#include "core/base/vector.h"
#include "core/formats/cad/pieces.h"
#include "core/region/trim-curve.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// Directions have been normalised, which leaves noise in their last digits.
static const double DIRECTION_NOISE = 1e-15;

static int add_point(KwStepText *step, const double *point, int dimension, double noise) {
    return kw_step_share(step, "CARTESIAN_POINT('',(%s,%s%s%s))",
                         kw_step_real(point[0], noise).text, kw_step_real(point[1], noise).text,
                         dimension > 2 ? "," : "",
                         dimension > 2 ? kw_step_real(point[2], noise).text : "");
}

int kw_step_point(const KwStepFrame *frame, const double point[3]) {
    double placed[] = {point[0], point[1], point[2]};
    kw_place_point(&frame->into, placed);
    return add_point(frame->step, placed, 3, frame->noise);
}

static int add_direction(KwStepText *step, const double *direction) {
    return kw_step_share(step, "DIRECTION('',(%s,%s,%s))",
                         kw_step_real(direction[0], DIRECTION_NOISE).text,
                         kw_step_real(direction[1], DIRECTION_NOISE).text,
                         kw_step_real(direction[2], DIRECTION_NOISE).text);
}

static int add_vector(KwStepText *step, const double *direction) {
    return kw_step_share(step, "VECTOR('',#%d,1.)", add_direction(step, direction));
}

static int add_axes(KwStepText *step, const KwForm *form, double noise) {
    const int origin = add_point(step, form->origin, 3, noise);
    const int axis = add_direction(step, form->axis);
    return kw_step_share(step, "AXIS2_PLACEMENT_3D('',#%d,#%d,#%d)", origin, axis,
                         add_direction(step, form->x));
}

int kw_step_axes(KwStepText *step, const KwPlacement *placement) {
    const KwForm axes = kw_form_placed(&(KwForm){.axis = {0, 0, 1}, .x = {1, 0, 0}}, placement);
    return add_axes(step, &axes, 0);
}

// The lists of a spline. A surface has a row for each u.
typedef struct {
    GString *points, *weights;
    GString *repeats[2], *knots[2];
} Lists;

static void clear_lists(Lists *lists) {
    GString *all[] = {lists->points,     lists->weights,  lists->repeats[0],
                      lists->repeats[1], lists->knots[0], lists->knots[1]};
    for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
        g_string_free(all[i], true);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Lists, clear_lists)

static void list_knots(const KwKnots *knots, GString *repeats, GString *values) {
    const int length = knots->count + knots->degree + 1;
    for (int i = 0, run = 1; i < length; i++, run++) {
        if (i + 1 < length && knots->values[i + 1] == knots->values[i])
            continue;
        char count[16];
        g_snprintf(count, sizeof count, "%d", run);
        kw_step_list_add(repeats, count);
        kw_step_list_add(values, kw_step_real(knots->values[i], 0).text);
        run = 0;
    }
}

static Lists lists_of(KwStepText *step, const KwSpline *spline, int dimension, double noise) {
    Lists lists = {g_string_new(NULL),
                   g_string_new(NULL),
                   {g_string_new(NULL), g_string_new(NULL)},
                   {g_string_new(NULL), g_string_new(NULL)}};
    const KwSpace *space = spline->space;
    const bool rows = space->directions == 2;
    for (int d = 0; d < MIN(space->directions, 2); d++)
        list_knots(space->knots[d], lists.repeats[d], lists.knots[d]);
    for (int i = 0; i < space->size[0]; i++) {
        if (rows) {
            kw_step_list_add(lists.points, "(");
            kw_step_list_add(lists.weights, "(");
        }
        for (int j = 0; j < space->size[1]; j++) {
            double point[3];
            const double weight = kw_spline_point(spline, i + j * space->size[0], point);
            kw_step_list_refer(lists.points, add_point(step, point, dimension, noise));
            kw_step_list_add(lists.weights, kw_step_real(weight, 0).text);
        }
        g_string_append(lists.points, rows ? ")" : "");
        g_string_append(lists.weights, rows ? ")" : "");
    }
    return lists;
}

static bool is_rational(const KwSpline *spline) {
    return kw_spline_weights_vary(spline) || (spline->weights && spline->weights[0] != 1);
}

// No curve is flagged as closed: readers would make it periodic, which changes its knots.
static int add_spline_curve(KwStepText *step, const KwSpline *given, int dimension, double noise,
                            const char *name) {
    g_autoptr(KwSpline) curve = kw_cad_joined(given);
    g_auto(Lists) lists = lists_of(step, curve, dimension, noise);
    const int degree = curve->space->knots[0]->degree;
    if (!is_rational(curve))
        return kw_step_add(step,
                           "B_SPLINE_CURVE_WITH_KNOTS(%s,%d,(%s),.UNSPECIFIED.,.F.,.F.,\n(%s),(%s),"
                           ".UNSPECIFIED.)",
                           name, degree, lists.points->str, lists.repeats[0]->str,
                           lists.knots[0]->str);
    return kw_step_add(step,
                       "(BOUNDED_CURVE()B_SPLINE_CURVE(%d,(%s),.UNSPECIFIED.,.F.,.F.)\n"
                       "B_SPLINE_CURVE_WITH_KNOTS((%s),(%s),.UNSPECIFIED.)\nCURVE()"
                       "GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE((%s))\n"
                       "REPRESENTATION_ITEM(%s))",
                       degree, lists.points->str, lists.repeats[0]->str, lists.knots[0]->str,
                       lists.weights->str, name);
}

static int add_spline_surface(const KwStepFrame *frame, const KwSpline *given, const char *name,
                              bool shared) {
    g_autoptr(KwSpline) placed = kw_spline_placed(given, &frame->into);
    g_autoptr(KwSpline) surface = kw_cad_joined(placed);
    g_auto(Lists) lists = lists_of(frame->step, surface, 3, frame->noise);
    g_autofree char *net =
        g_strdup_printf("%d,%d,(%s),.UNSPECIFIED.,.F.,.F.,.F.", surface->space->knots[0]->degree,
                        surface->space->knots[1]->degree, lists.points->str);
    g_autofree char *knots =
        g_strdup_printf("\n(%s),(%s),\n(%s),\n(%s),.UNSPECIFIED.", lists.repeats[0]->str,
                        lists.repeats[1]->str, lists.knots[0]->str, lists.knots[1]->str);
    g_autofree char *entity =
        is_rational(surface)
            ? g_strdup_printf(
                  "(BOUNDED_SURFACE()B_SPLINE_SURFACE(%s)\nB_SPLINE_SURFACE_WITH_KNOTS(%s)\n"
                  "GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE((%s))\n"
                  "REPRESENTATION_ITEM(%s)SURFACE())",
                  net, knots, lists.weights->str, name)
            : g_strdup_printf("B_SPLINE_SURFACE_WITH_KNOTS(%s,%s,%s)", name, net, knots);
    return shared ? kw_step_share(frame->step, "%s", entity)
                  : kw_step_add(frame->step, "%s", entity);
}

// A conic or an elementary surface, whose entity is named like its form.
static int add_elementary(const KwStepFrame *frame, const KwForm *form) {
    static const char *const ENTITIES[KW_FORMS] = {
        [KW_FORM_CIRCLE] = "CIRCLE",
        [KW_FORM_ELLIPSE] = "ELLIPSE",
        [KW_FORM_PLANE] = "PLANE",
        [KW_FORM_CYLINDER] = "CYLINDRICAL_SURFACE",
        [KW_FORM_CONE] = "CONICAL_SURFACE",
        [KW_FORM_SPHERE] = "SPHERICAL_SURFACE",
        [KW_FORM_TORUS] = "TOROIDAL_SURFACE",
    };
    g_autoptr(GString) sizes = g_string_new(NULL);
    for (int i = 0; i < kw_form_size_count(form->kind); i++)
        g_string_append_printf(sizes, ",%s", kw_step_real(form->sizes[i], 0).text);
    return kw_step_share(frame->step, "%s('',#%d%s)", ENTITIES[form->kind],
                         add_axes(frame->step, form, frame->noise), sizes->str);
}

static int add_curve(const KwStepFrame *frame, const KwSpline *curve, const KwForm *form,
                     const char *name) {
    if (form->kind == KW_FORM_SPLINE) {
        g_autoptr(KwSpline) placed = kw_spline_placed(curve, &frame->into);
        return add_spline_curve(frame->step, placed, 3, frame->noise, name);
    }
    const KwForm placed = kw_form_placed(form, &frame->into);
    if (form->kind != KW_FORM_LINE)
        return add_elementary(frame, &placed);
    const int origin = add_point(frame->step, placed.origin, 3, frame->noise);
    return kw_step_share(frame->step, "LINE('',#%d,#%d)", origin,
                         add_vector(frame->step, placed.axis));
}

int kw_step_curve(const KwStepFrame *frame, const KwSpline *curve, const KwForm *form) {
    return add_curve(frame, curve, form, "''");
}

static double parameter_on(const KwForm *form, const KwSpline *curve, int side) {
    double point[3];
    double y[3];
    kw_curve_end(curve, side, point);
    kw_subtract(point, form->origin, point);
    kw_cross(form->axis, form->x, y);
    if (form->kind == KW_FORM_LINE)
        return kw_dot(point, form->axis, 3);
    // The spline of a conic has the angles of its ends as its domain.
    const double domain = (side ? kw_knots_end : kw_knots_start)(curve->space->knots[0]);
    const double angle = atan2(kw_dot(point, y, 3) / form->sizes[form->kind == KW_FORM_ELLIPSE],
                               kw_dot(point, form->x, 3) / form->sizes[0]);
    return angle + 2 * G_PI * round((domain - angle) / (2 * G_PI));
}

int kw_step_bounded_curve(const KwStepFrame *frame, const KwSpline *curve, const KwForm *form,
                          const char *name) {
    const int whole = add_curve(frame, curve, form, name);
    if (form->kind == KW_FORM_SPLINE)
        return whole;
    return kw_step_add(frame->step,
                       "TRIMMED_CURVE(%s,#%d,(PARAMETER_VALUE(%s)),(PARAMETER_VALUE(%s)),.T.,"
                       ".PARAMETER.)",
                       name, whole, kw_step_real(parameter_on(form, curve, 0), 0).text,
                       kw_step_real(parameter_on(form, curve, 1), 0).text);
}

int kw_step_surface(const KwStepFrame *frame, const KwSpline *surface, const KwForm *form,
                    const char *name, bool shared) {
    if (form->kind == KW_FORM_SPLINE)
        return add_spline_surface(frame, surface, name, shared);
    const KwForm placed = kw_form_placed(form, &frame->into);
    if (form->kind != KW_FORM_EXTRUSION && form->kind != KW_FORM_REVOLUTION)
        return add_elementary(frame, &placed);
    g_autoptr(KwSpline) side = kw_spline_face(surface, form->kind == KW_FORM_EXTRUSION, 0);
    const int profile = kw_step_curve(frame, side, &(KwForm){0});
    if (form->kind == KW_FORM_EXTRUSION)
        return kw_step_add(frame->step, "SURFACE_OF_LINEAR_EXTRUSION('',#%d,#%d)", profile,
                           add_vector(frame->step, placed.axis));
    const int origin = add_point(frame->step, placed.origin, 3, frame->noise);
    const int axis = kw_step_share(frame->step, "AXIS1_PLACEMENT('',#%d,#%d)", origin,
                                   add_direction(frame->step, placed.axis));
    return kw_step_add(frame->step, "SURFACE_OF_REVOLUTION('',#%d,#%d)", profile, axis);
}

static KwSpline *stretched(const KwSpline *curve, double start, double end) {
    const KwKnots *knots = curve->space->knots[0];
    const int length = knots->count + knots->degree + 1;
    if (start == kw_knots_start(knots) && end == kw_knots_end(knots))
        return kw_spline_ref(curve);
    double *values = g_new0(double, length);
    for (int i = 0; i < length; i++) {
        const double share = (knots->values[i] - kw_knots_start(knots)) /
                             (kw_knots_end(knots) - kw_knots_start(knots));
        values[i] = share == 1 ? end : start + share * (end - start);
    }
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){kw_knots_take(knots->degree, values, length, false)});
    return kw_spline_gather(curve, space, NULL);
}

int kw_step_trim(KwStepText *step, int surface, const KwSpline *trim, double start, double end) {
    g_autoptr(KwSpline) own = stretched(trim, start, end);
    const int curve = add_spline_curve(step, own, 2, 0, "''");
    const int context = kw_step_share(step, "(GEOMETRIC_REPRESENTATION_CONTEXT(2)"
                                            "PARAMETRIC_REPRESENTATION_CONTEXT()"
                                            "REPRESENTATION_CONTEXT('2D SPACE',''))");
    return kw_step_add(
        step, "PCURVE('',#%d,#%d)", surface,
        kw_step_add(step, "DEFINITIONAL_REPRESENTATION('',(#%d),#%d)", curve, context));
}
