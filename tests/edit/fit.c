// Curves through point lists.
#include "core/edit/fit/fit.h"
#include "core/base/vector.h"
#include "core/edit/offset/offset.h"
#include "core/formats/points/points.h"
#include "core/spline/sample.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

// To a fine polygon on the curve.
static double distance_to(const double *polygon, int count, const double *point) {
    double least = INFINITY;
    for (const double *a = polygon; a < polygon + 3 * (count - 1); a += 3) {
        const double side[] = {a[3] - a[0], a[4] - a[1], a[5] - a[2]};
        double gap[] = {point[0] - a[0], point[1] - a[1], point[2] - a[2]};
        const double share = CLAMP(kw_dot(gap, side, 3) / kw_dot(side, side, 3), 0, 1);
        for (int c = 0; c < 3; c++)
            gap[c] -= share * side[c];
        least = fmin(least, kw_dot(gap, gap, 3));
    }
    return sqrt(least);
}

static double *sample_at(const KwSpline *curve, const double *at, int count, int along) {
    return kw_spline_sample(curve, &(KwLattice){{at}, {count, 1, 1}}, along);
}

// A polygon on the curve with `per_span` sides in each span, so that it cuts no corner.
static double *trace(const KwSpline *curve, int per_span, int *count) {
    const KwKnots *knots = curve->space->knots[0];
    *count = per_span * knots->elements + 1;
    g_autofree double *at = g_new(double, *count);
    for (int i = 0; i < *count - 1; i++) {
        const double start = kw_knots_border(knots, i / per_span);
        at[i] =
            start + (kw_knots_border(knots, i / per_span + 1) - start) * (i % per_span) / per_span;
    }
    at[*count - 1] = 1;
    return sample_at(curve, at, *count, KW_SAMPLE_POINTS);
}

static void meets_tolerance(GRand *rand) {
    enum {
        MOST = 40,
        FINE = 400
    };
    const int count = g_rand_int_range(rand, 2, MOST);
    const double noise = g_rand_boolean(rand) ? 0.02 : 0;
    double points[3 * MOST];
    double t = 0;
    for (int i = 0; i < 3 * count; i++) {
        t += i % 3 == 0 && (i < 6 || g_rand_int_range(rand, 0, 8))
                 ? g_rand_double_range(rand, 0.05, 0.3)
                 : 0;
        points[i] = (double[]){cos(t), sin(t), t / 5}[i % 3] + noise * g_rand_double(rand);
    }
    const KwFitOptions options = {pow(10, g_rand_double_range(rand, -3, -1)),
                                  g_rand_int_range(rand, 2, 6), g_rand_int_range(rand, 0, 3), NULL};
    KwFitReport report;
    g_autoptr(KwSpline) curve = kw_curve_fit(points, 3, count, &options, &report, NULL, NULL);
    check_at_most("reported / tolerance", report.max / options.tolerance, 1);
    g_assert_cmpmem(curve->points, 3 * sizeof(double), points, 3 * sizeof(double));
    g_assert_cmpmem(curve->points + 3 * (kw_spline_point_count(curve) - 1), 3 * sizeof(double),
                    points + 3 * (count - 1), 3 * sizeof(double));

    int fine = 0;
    g_autofree double *polygon = trace(curve, FINE, &fine);
    for (int i = 0; i < count; i++)
        check_at_most("beyond the report", distance_to(polygon, fine, points + 3 * i) - report.max,
                      1e-4); // the sag of the polygon
}

static void test_economy(void) {
    double points[2 * 200];
    for (int i = 0; i < 2 * 200; i++)
        points[i] = (i % 2 ? sin : cos)((i - i % 2) * G_PI / 400);
    KwFitReport report;
    g_autoptr(KwSpline) arc =
        kw_curve_fit(points, 2, 200, &(KwFitOptions){.tolerance = 1e-4}, &report, NULL, NULL);
    g_assert_cmpint(kw_spline_point_count(arc), <=, 11);

    g_autoptr(GError) error = NULL;
    g_assert_null(
        kw_curve_fit(points, 2, 20, &(KwFitOptions){.tolerance = 1e-30}, &report, NULL, &error));
    assert_refused(&error, "below the rounding error");
    g_assert_null(kw_curve_fit((double[]){1, 2, 1, 2}, 2, 2, &(KwFitOptions){.tolerance = 1},
                               &report, NULL, &error));
    assert_refused(&error, "two different points");
}

typedef struct {
    KwSpline *curve;
    KwFitReport report;
    double straying; // from the polygon, measured here
    int kinks;       // knots and a closed seam at which the tangent jumps
} Fit;

static void clear_fit(Fit *fit) {
    kw_spline_unref(fit->curve);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Fit, clear_fit)

static int count_kinks(const KwSpline *curve, bool closed) {
    const KwKnots *knots = curve->space->knots[0];
    int kinks = 0;
    for (int e = closed ? 0 : 1; e < knots->elements; e++) {
        const double before = kw_knots_border(knots, e ? e : knots->elements);
        const double at[] = {nextafter(before, 0), kw_knots_border(knots, e)};
        g_autofree double *tangents = sample_at(curve, at, 2, 0);
        kinks += kw_angle(tangents, tangents + 3) > 1e-6;
    }
    return kinks;
}

static double side_of(const double *a, const double *b, const double *c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

static void assert_no_crossing(const double *line, int count) {
    for (const double *a = line; a < line + 3 * (count - 1); a += 3)
        for (const double *b = a + 6; b < line + 3 * (count - 2); b += 3)
            if (kw_distance(a, b) < kw_distance(a, a + 3) + kw_distance(b, b + 3))
                g_assert_false(side_of(a, a + 3, b) * side_of(a, a + 3, b + 3) < 0 &&
                               side_of(b, b + 3, a) * side_of(b, b + 3, a + 3) < 0);
}

// `points` lie in the plane z = 0, with three coordinates. Checks the report, and that there is no
// loop.
static Fit fit_of(const GArray *points, double tolerance) {
    enum {
        PER_SPAN = 16
    };
    const double *polygon = (const double *)points->data;
    const int count = (int)points->len / 3;
    Fit fit = {0};
    fit.curve = kw_curve_fit(polygon, 3, count, &(KwFitOptions){.tolerance = tolerance},
                             &fit.report, NULL, NULL);
    check_at_most("reported / tolerance", fit.report.max / tolerance, 1);
    int samples = 0;
    g_autofree double *line = trace(fit.curve, PER_SPAN, &samples);
    for (int i = 0; i < samples; i++)
        fit.straying = fmax(fit.straying, distance_to(polygon, count, line + 3 * i));
    check_at_most("straying beyond the report", fit.straying - 1.01 * fit.report.polygon, 1e-9);
    check_at_most("start", kw_distance(line, polygon), 1e-12);
    assert_no_crossing(line, samples);
    fit.kinks = count_kinks(fit.curve, fit.report.closed);
    return fit;
}

static GArray *no_points(void) {
    return g_array_new(false, false, sizeof(double));
}

static void add_point(GArray *points, double x, double y) {
    g_array_append_vals(points, (double[]){x, y, 0}, 3);
}

static GArray *points_of(const char *numbers) {
    double values[64];
    const int count = parse_numbers(numbers, values, G_N_ELEMENTS(values));
    GArray *points = no_points();
    for (int i = 0; i + 1 < count; i += 2)
        add_point(points, values[i], values[i + 1]);
    return points;
}

static GArray *load_points(const char *name) {
    g_autoptr(GPtrArray) lists = kw_points_load(data_path(name), NULL, NULL);
    const KwPoints *list = lists->pdata[0];
    GArray *points = no_points();
    for (int i = 0; i < list->count; i++)
        add_point(points, list->points[2 * i], list->points[2 * i + 1]);
    return points;
}

static void test_bend(void) {
    g_autoptr(GArray) points = load_points("faults/bend.csv");
    for (int power = 1; power >= -9; power--) {
        g_auto(Fit) fit = fit_of(points, pow(10, power));
        g_assert_cmpfloat(fit.straying, <=, power < 1 ? 0.1 : 1.5);
        g_assert_cmpint(kw_spline_point_count(fit.curve), <=, 15);
    }
}

static void test_ellipse(void) {
    g_autoptr(GArray) points = load_points("faults/ellipse.csv");
    g_auto(Fit) fit = fit_of(points, 0.05);
    g_assert_true(fit.report.closed);
    g_assert_true(fit.curve->space->knots[0]->periodic);
    g_assert_cmpint(fit.kinks, ==, 0);
    g_autoptr(KwOffset) offset =
        kw_offset_new(fit.curve, &(KwOffsetOptions){.distance = 1, .tolerance = 1e-4}, NULL, NULL);
    g_assert_nonnull(offset);
}

static void assert_corners(const GArray *points, double tolerance, int corners, double straying) {
    g_auto(Fit) fit = fit_of(points, tolerance);
    g_assert_cmpint(fit.report.corners, ==, corners);
    g_assert_cmpint(fit.kinks, ==, corners);
    g_assert_cmpfloat(fit.straying, <=, straying);
}

static void test_corners(void) {
    static const struct {
        const char *points;
        int corners;
        double straying;
    } SHAPES[] = {
        {"0 0 100 0 100 20 30 20 30 70 0 70 0 0", 6, 1e-9},
        {"50 0 100 0 100 100 0 100 0 0 50 0", 4, 1e-9},           // the seam is on a side
        {"0 0 80 0 100 20 100 50 0 50 0 0", 5, 1e-9},             // a chamfer
        {"0 0 10 0 20 0 30 0 40 0 50 2 60 4 70 6 80 8", 1, 1e-9}, // a gentle kink
        {"0 0 0 0 50 0 50 0 50 0 50 30 50 30", 1, 1e-9},          // repeats
        {"50 0 43.301 25 25 43.301 0 50 -25 43.301 -43.301 25 -50 0 50 0", 2, 1.9}, // half a disc
        {"0 0 20 1 45 6 62 18 70 40 73 70 74 100", 0, 2}, // a ship's frame
        {"100 0.1 75 3.2 50 5.3 25 5.9 5 3.6 0 0 5 -3.6 25 -5.9 50 -5.3 75 -3.2 100 -0.1", 0, 1},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(SHAPES); i++) {
        g_autoptr(GArray) points = points_of(SHAPES[i].points);
        for (int power = -1; power >= -7; power -= 3)
            assert_corners(points, pow(10, power), SHAPES[i].corners, SHAPES[i].straying);
    }
}

// Adds `steps` gaps that are `gap` wide. Each turns by `turn` degrees from the one before; the
// first by half of that from `*heading`, which becomes the tangent at the end.
static void add_arc(GArray *points, double *heading, int steps, double gap, double turn) {
    if (points->len == 0)
        add_point(points, 0, 0);
    for (int k = 0; k < steps; k++) {
        const double *last = &g_array_index(points, double, points->len - 3);
        const double angle = (*heading + turn / 2) * G_PI / 180;
        add_point(points, last[0] + gap * cos(angle), last[1] + gap * sin(angle));
        *heading += turn;
    }
}

static void test_polylines(void) {
    // Sides, with the turns between them.
    static const char *const ROUTES[] = {
        "80 45 60 45 90",                         // round turns
        "70 30 75 30 64 45 70 30 90",             // the same, with nearly even sides
        "90 33 95 -41 85 28 100 -37 90",          // to either side in turn
        "120 38 35",                              // too few for an arc
        "100 27 45 43 80",                        // likewise
        "100 26 50 47 40 37 65 29 120",           // neither gaps nor curvature are steady
        "30 45 14 45 20 45 14 45 30 45 14 45 20", // chamfers
    };
    for (size_t i = 0; i < G_N_ELEMENTS(ROUTES); i++) {
        double route[16];
        const int count = parse_numbers(ROUTES[i], route, G_N_ELEMENTS(route));
        g_autoptr(GArray) points = no_points();
        double heading = 17;
        for (int k = 0; k < count; k += 2) {
            heading += k > 0 ? route[k - 1] : 0;
            add_arc(points, &heading, 1, route[k], 0);
        }
        assert_corners(points, 0.5, count / 2, 1e-9);
        assert_corners(points, 1e-3, count / 2, 1e-9);
    }
    g_autoptr(GArray) ramp = points_of("0 0 70 0 130 9 210 9");
    assert_corners(ramp, 0.01, 2, 1e-9);
}

static void test_coarse_curves(void) {
    for (int phase = 0; phase < 8; phase++) {
        g_autoptr(GArray) wave = no_points();
        g_autoptr(GArray) ellipse = no_points();
        g_autoptr(GArray) octagon = no_points();
        g_autoptr(GArray) spiral = no_points();
        for (int i = 0; i <= 12; i++) {
            const double t = i + phase / 8.0;
            add_point(wave, 8 * t, 9 * sin(t * G_PI / 4));
            add_point(ellipse, 30 * cos(t * G_PI / 6), 17 * sin(t * G_PI / 6));
            add_point(spiral, exp(t / 9) * cos(t / 2), exp(t / 9) * sin(t / 2));
            if (i <= 8)
                add_point(octagon, 20 * cos(t * G_PI / 4), 20 * sin(t * G_PI / 4));
        }
        assert_corners(wave, 0.01, 0, 1.1);
        assert_corners(ellipse, 0.01, 0, 1.6);
        assert_corners(octagon, 0.01, 0, 2.3);
        assert_corners(spiral, 0.01, 0, 0.2);
    }
}

// A shaft of radius 12 with a flat, as a closed list and as an open one that begins with the flat.
static void test_flats(void) {
    static const int STEPS[] = {14, 20, 50, 300};
    const double half = 0.6;
    for (size_t i = 0; i < G_N_ELEMENTS(STEPS); i++) {
        const double step = 2 * (G_PI - half) / STEPS[i];
        const double height = 12 * (1 - cos(step / 2));
        g_autoptr(GArray) points = no_points();
        for (int closed = 0; closed < 2; closed++) {
            g_array_set_size(points, 0);
            add_point(points, 12 * cos(half), -12 * sin(half));
            for (int k = 0; k <= STEPS[i] / (2 - closed); k++)
                add_point(points, 12 * cos(half + k * step), 12 * sin(half + k * step));
            assert_corners(points, 0.3, 1 + closed, 0.3 + 1.6 * height);
            assert_corners(points, 0.01, 1 + closed, 0.01 + 1.6 * height);
        }
    }
}

static void test_rounded_coordinates(void) {
    for (int steps = 12; steps <= 28; steps += 4) {
        g_autoptr(GArray) points = no_points();
        double heading = 0;
        for (int side = 0; side < 4; side++) {
            add_arc(points, &heading, 1, side % 2 ? 30 : 70, 0);
            add_arc(points, &heading, steps, 10 * sin(G_PI / 4 / steps), 90.0 / steps);
        }
        for (guint i = 0; i < points->len; i++)
            g_array_index(points, double, i) = round(10 * g_array_index(points, double, i)) / 10;
        assert_corners(points, 0.4, 0, 0.45);
        assert_corners(points, 0.1, 0, 0.15);
    }
}

static void test_tangent_arcs(void) {
    g_autoptr(GArray) points = no_points();
    double heading = 0;
    add_arc(points, &heading, 4, 16, 20);
    add_arc(points, &heading, 8, 0.7, 9);
    add_arc(points, &heading, 1, 40, 0);
    assert_corners(points, 0.01, 0, 1.1);

    // A short fillet between straights, which thinning reduces to one chord.
    g_array_set_size(points, 0);
    add_arc(points, &heading, 1, 25, 0);
    add_arc(points, &heading, 3, 0.9, 11);
    add_arc(points, &heading, 1, 50, 0);
    for (int power = 0; power >= -3; power--)
        assert_corners(points, pow(10, power), 0, pow(10, power) + 0.05);
}

// The tips have three points each, and the roots four.
static void test_gear(void) {
    static const double ANGLES[] = {0, 5, 10, 15, 21, 25.5, 30};
    g_autoptr(GArray) points = no_points();
    for (int i = 0; i <= 70; i++) {
        const int tooth = i / 7;
        const double angle = (36 * tooth + ANGLES[i % 7]) * G_PI / 180;
        const double radius = i % 7 < 4 ? 18 : 24;
        add_point(points, radius * cos(angle), radius * sin(angle));
    }
    assert_corners(points, 0.5, 40, 0.5);
    assert_corners(points, 1e-3, 40, 0.03);
}

// In even steps along the chord, which leave a turn of over 150° at the nose.
static void test_thin_airfoil(void) {
    g_autoptr(GArray) points = no_points();
    for (int i = -12; i <= 12; i++) {
        const double x = abs(i) / 12.0;
        add_point(points, 100 * x, copysign(6 * sqrt(x) * (1.05 - x), i));
    }
    assert_corners(points, 0.01, 0, 0.8); // the airfoil itself leaves the polygon by 0.44
}

// A regular polygon, some of whose corners are rounded by densely sampled arcs.
static void follows_outlines(GRand *rand) {
    const int sides = g_rand_int_range(rand, 3, 7);
    const double turn = 2 * G_PI / sides;
    const int steps = g_rand_int_range(rand, 3, 20);
    const bool lined = g_rand_boolean(rand);
    g_autoptr(GArray) points = no_points();
    int corners = 0;
    double height = 0;
    for (int i = 0; i < sides; i++) {
        const double radius = g_rand_int_range(rand, 0, 3) ? g_rand_double_range(rand, 1, 8) : 0;
        const double centre = 50 - radius / cos(turn / 2);
        corners += radius == 0;
        height = fmax(height, radius * (1 - cos(turn / steps / 2)));
        for (int k = 0; k <= (radius > 0 ? steps : 0); k++) {
            const double angle = (i - 0.5 + (double)k / steps) * turn;
            add_point(points, centre * cos(i * turn) + radius * cos(angle),
                      centre * sin(i * turn) + radius * sin(angle));
        }
        for (int k = 4; lined && k <= 8; k++)
            add_point(points,
                      50 * ((1 - k / 12.0) * cos(i * turn) + k / 12.0 * cos((i + 1) * turn)),
                      50 * ((1 - k / 12.0) * sin(i * turn) + k / 12.0 * sin((i + 1) * turn)));
    }
    add_point(points, g_array_index(points, double, 0), g_array_index(points, double, 1));

    const double tolerance = pow(10, g_rand_double_range(rand, -6, -0.5));
    g_auto(Fit) fit = fit_of(points, tolerance);
    g_assert_cmpint(fit.kinks, ==, corners);
    check_at_most("straying / allowed", fit.straying / (tolerance + 1.6 * height), 1);
}

// With tolerances on both sides of the noise, and points that were measured twice.
static void follows_noise(GRand *rand) {
    const double noise = pow(10, g_rand_double_range(rand, -3, -1));
    const double tolerance = noise * pow(10, g_rand_double_range(rand, -1, 1.5));
    g_autoptr(GArray) points = no_points();
    for (int i = 0; i <= 80; i++) {
        const double x = i + g_rand_double_range(rand, -noise, noise);
        const double y = 10 * sin(i / 15.0) + g_rand_double_range(rand, -noise, noise);
        for (int repeats = g_rand_int_range(rand, 1, 3); repeats > 0; repeats--)
            add_point(points, x, y);
    }
    g_auto(Fit) fit = fit_of(points, tolerance);
    check_at_most("straying / allowed", fit.straying / (tolerance + noise + 0.01), 1);
    if (tolerance > 3 * noise) {
        g_assert_cmpint(fit.kinks, ==, 0);
        check_at_most("control points", kw_spline_point_count(fit.curve), 25);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/fit/tolerance", meets_tolerance, 25);
    g_test_add_func("/fit/economy", test_economy);
    g_test_add_func("/fit/bend", test_bend);
    g_test_add_func("/fit/ellipse", test_ellipse);
    g_test_add_func("/fit/corners", test_corners);
    g_test_add_func("/fit/polylines", test_polylines);
    g_test_add_func("/fit/coarse-curves", test_coarse_curves);
    g_test_add_func("/fit/flats", test_flats);
    g_test_add_func("/fit/rounded-coordinates", test_rounded_coordinates);
    g_test_add_func("/fit/tangent-arcs", test_tangent_arcs);
    g_test_add_func("/fit/gear", test_gear);
    g_test_add_func("/fit/thin-airfoil", test_thin_airfoil);
    add_property("/fit/outlines", follows_outlines, 30);
    add_property("/fit/noise", follows_noise, 20);
    return g_test_run();
}
