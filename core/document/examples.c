#include "core/document/examples.h"

#include "core/base/language.h"
#include "core/document/bodies.h"
#include "core/document/example-hull.h"
#include "core/document/example-pebble.h"
#include "core/spline/primitives.h"
#include "core/spline/spline-private.h"

#include <math.h>

typedef void Formula(const double *at, double point[3]);

static double bell(double t, double middle, double width) {
    return exp(-pow((t - middle) / width, 2));
}

static KwKnots *closed_knots(int degree, int spans) {
    g_autofree double *cycle = g_new(double, spans);
    for (int i = 0; i < spans; i++)
        cycle[i] = (double)i / spans;
    return kw_knots_repeat(degree, cycle, spans, (const double[]){0, 1});
}

// The spline whose control points lie on `formula`. Takes the knots.
static KwSpline *along(Formula *formula, int directions, KwKnots *const *knots) {
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    const int count = kw_space_function_count(space);
    double *points = g_new0(double, (size_t)3 * count);
    for (int i = 0; i < count; i++) {
        int place[KW_MAX_DIRECTIONS];
        double at[KW_MAX_DIRECTIONS] = {0};
        kw_grid_place(space->size, kw_space_wrap(space, i), place);
        for (int d = 0; d < directions; d++)
            at[d] = kw_knots_greville(knots[d], place[d]);
        formula(at, points + (size_t)3 * i);
    }
    return kw_spline_take(space, 3, points, NULL);
}

// Takes `spline`. `steps` are separated by semicolons.
static void add(KwModel *model, const char *name, KwSpline *spline, const char *steps) {
    g_autoptr(KwObject) plain = kw_object_new(name, spline);
    g_autoptr(KwObject) edited = kw_object_with_script(plain, steps, &plain->options, NULL);
    kw_model_put(model, edited);
    kw_spline_unref(spline);
}

static void vase(const double *at, double point[3]) {
    const double v = at[1];
    const double angle = 2 * G_PI * at[0];
    const double body =
        34 + 46 * bell(v, 0.36, 0.3) + 26 * bell(v, 1.05, 0.17) - 8 * bell(v, 0.8, 0.15);
    const double flutes = 6 * bell(v, 0.36, 0.24) * cos(7 * (angle - 1.5 * v));
    const double radius = body + flutes + 3.2 * bell(v, 0.77, 0.04);
    point[0] = radius * sin(-angle);
    point[1] = radius * cos(angle);
    point[2] = 210 * v;
}

static void build_vase(KwModel *model) {
    add(model, "Vase", along(vase, 2, (KwKnots *[]){closed_knots(3, 56), kw_knots_uniform(3, 40)}),
        "merge all;merge v");
}

// One side, from stern to bow along u and from keel to deck along v.
static void hull(const double *at, double point[3]) {
    const double u = at[0];
    const double v = at[1];
    const double beam = 620 * (1 - pow(u, 3.2)) * (0.72 + 0.28 * sin(G_PI * fmin(1.1 * u, 0.5)));
    const double fullness = 2.6 - 1.5 * u;
    const double keel = 170 * pow(1 - u, 3) + 260 * pow(u, 8);
    const double deck = 640 + 420 * pow(u - 0.3, 2);
    const double rise = 0.25 * v + 0.75 * pow(v, fullness);
    point[0] = 3600 * u + 380 * pow(u, 3) * rise;
    point[1] = -beam * (1 - pow(1 - v, fullness) + 0.025 * bell(v, 0.8, 0.05));
    point[2] = keel + (deck - keel) * rise;
}

static void mirrored_hull(const double *at, double point[3]) {
    hull(at, point);
    point[1] = -point[1];
}

static void build_hull(KwModel *model) {
    for (int side = 0; side < 2; side++)
        add(model, side ? "Port" : "Starboard",
            along(side ? mirrored_hull : hull, 2,
                  (KwKnots *[]){kw_knots_uniform(3, 36), kw_knots_uniform(3, 24)}),
            "rebuild u 3 5;rebuild v 3 6");
}

static void build_ship(KwModel *model) {
    g_autoptr(KwSpline) ship = kw_hull_new();
    kw_model_add(model, "Hull", ship);
}

static void profile(const double *at, double point[3]) {
    const double t = at[0];
    point[0] = 120 * t + 9 * sin(2 * G_PI * t);
    point[1] = 38 * bell(t, 0.3, 0.17) + 20 * bell(t, 0.72, 0.07) - 16 * bell(t, 0.88, 0.2);
}

static void build_curve(KwModel *model) {
    add(model, "Profile", along(profile, 1, (KwKnots *[]){kw_knots_uniform(3, 20)}), "merge u");
}

static void build_torus(KwModel *model) {
    add(model, "Torus", kw_primitive_new(KW_PRIMITIVE_TORUS, (const double[]){0, 0, 0}, 40),
        "elevate u;subdivide u;smooth u all");
}

static void twisted(const double *at, double point[3]) {
    const double angle = 0.75 * G_PI * at[2];
    const double waist = 30 * (1 - 0.3 * bell(at[2], 0.55, 0.2));
    const double x = waist * (2 * at[0] - 1);
    const double y = waist * (2 * at[1] - 1);
    point[0] = x * cos(angle) - y * sin(angle);
    point[1] = x * sin(angle) + y * cos(angle);
    point[2] = 130 * at[2];
}

static void build_column(KwModel *model) {
    add(model, "Column",
        along(
            twisted, 3,
            (KwKnots *[]){kw_knots_uniform(2, 3), kw_knots_uniform(2, 3), kw_knots_uniform(3, 16)}),
        "merge w;merge w");
}

static void build_pebble(KwModel *model) {
    g_autoptr(KwSpline) pebble = kw_pebble_new();
    kw_model_add(model, "Pebble", pebble);
}

const KwExample *kw_examples(void) {
    static const KwExample examples[] = {
        {"vase", N_("Fluted Vase"), N_("With the Insert tool, click where the error glows"),
         build_vase},
        {"hull", N_("Boat Hull"),
         N_("Edit a knot on one side: the other follows, and the keel stays shut"), build_hull},
        {"ship", N_("T-Spline Ship"),
         N_("Under Inspect, lift the normals, refine where they glow, then thicken"), build_ship},
        {"pebble", N_("Pebble with Star Points"),
         N_("Split faces with the Insert tool, then drag their points"), build_pebble},
        {"curve", N_("Profile Curve"), N_("Drag knots towards the peak with the Move tool"),
         build_curve},
        {"torus", N_("Rational Torus"),
         N_("Delete the last step in the history, and the torus is exact again"), build_torus},
        {"column", N_("Twisted Column"), N_("A volume has knots in u, v and w"), build_column},
        {NULL, NULL, NULL, NULL},
    };
    return examples;
}

KwModel *kw_example_new(const KwExample *example) {
    g_autoptr(KwModel) model = kw_model_new("mm");
    example->build(model);
    return kw_model_sewn(model);
}
