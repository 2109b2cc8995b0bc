#include "tests/measure/farthest.h"

#include "core/base/vector.h"
#include "core/region/trim-curve.h"
#include "tests/support/support.h"

static double parameter(const KwSpline *spline, int d, double share) {
    const KwKnots *knots = spline->space->knots[d];
    return kw_knots_start(knots) + share * (kw_knots_end(knots) - kw_knots_start(knots));
}

Figure whole(KwSpline *spline) {
    return (Figure){spline, .corners = {{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
}

Figure quadrilateral(KwSpline *spline, double corners[4][2]) {
    Figure figure = {.spline = spline};
    memcpy(figure.corners, corners, sizeof figure.corners);
    double points[10];
    for (int i = 0; i < 10; i++)
        points[i] = parameter(spline, i % 2, corners[i / 2 % 4][i % 2]);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_ptr_array_add(kw_loop_list_add(loops), kw_curve_of_lines(points, 2, 5, NULL));
    figure.trims = kw_trims_new(loops);
    return figure;
}

Figure ring(KwSpline *spline, double inner, double outer) {
    static const int SQUARE[] = {1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0};
    Figure figure = {spline, .radii = {inner, outer}};
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){knots_of(2, "0 0 0 1 1 2 2 3 3 4 4 4", false)});
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    for (int k = 0; k < 2; k++) {
        double points[18];
        double weights[9];
        for (int i = 0; i < 18; i++) {
            points[i] = parameter(spline, i % 2, 0.5 + figure.radii[k] * SQUARE[i]);
            weights[i / 2] = i / 2 % 2 ? sqrt(0.5) : 1;
        }
        g_ptr_array_add(kw_loop_list_add(loops), kw_spline_new(space, 2, 9, points, weights, NULL));
    }
    figure.trims = kw_trims_new(loops);
    return figure;
}

void figure_clear(Figure *figure) {
    g_clear_pointer(&figure->spline, kw_spline_unref);
    g_clear_pointer(&figure->trims, kw_trims_unref);
}

static void point_at(const Figure *figure, const double s[2], double point[3]) {
    const double(*c)[2] = figure->corners;
    const double radius = figure->radii[0] + s[1] * (figure->radii[1] - figure->radii[0]);
    double at[2] = {0};
    for (int d = 0; d < figure->spline->space->directions; d++)
        at[d] = parameter(figure->spline, d,
                          radius > 0 ? 0.5 + radius * cos(2 * G_PI * s[0] - d * G_PI_2)
                                     : (1 - s[1]) * (c[0][d] + s[0] * (c[1][d] - c[0][d])) +
                                           s[1] * (c[3][d] + s[0] * (c[2][d] - c[3][d])));
    point[0] = point[1] = point[2] = 0;
    kw_spline_evaluate(figure->spline, at, point);
}

typedef struct {
    double distance;
    double s[2], point[3];
} Place;

static bool move_to(const Figure *figure, const double point[3], Place *place, double du,
                    double dv) {
    Place next = {.s = {fmin(fmax(place->s[0] + du, 0), 1), fmin(fmax(place->s[1] + dv, 0), 1)}};
    point_at(figure, next.s, next.point);
    next.distance = kw_distance(next.point, point);
    const bool closer = next.distance < place->distance;
    *place = closer ? next : *place;
    return closer;
}

// A compass search, with a least-squares step from difference quotients for narrow valleys.
static void newton_step(const Figure *figure, const double point[3], Place *place) {
    double along[2][3];
    double offset[3];
    kw_subtract(point, place->point, offset);
    for (int d = 0; d < 2; d++) {
        const double h = place->s[d] > 0.5 ? -1e-7 : 1e-7;
        point_at(figure, (double[]){place->s[0] + !d * h, place->s[1] + d * h}, along[d]);
        for (int c = 0; c < 3; c++)
            along[d][c] = (along[d][c] - place->point[c]) / h;
    }
    const double e = kw_dot(along[0], along[0], 3);
    const double f = kw_dot(along[0], along[1], 3);
    const double g = kw_dot(along[1], along[1], 3) + (figure->spline->space->directions == 1);
    const double p = kw_dot(along[0], offset, 3) / (e * g - f * f);
    const double q = kw_dot(along[1], offset, 3) / (e * g - f * f);
    for (int i = 0; i < 3 && isfinite(p + q); i++)
        if (move_to(figure, point, place, (g * p - f * q) / (1 << 2 * i),
                    (e * q - f * p) / (1 << 2 * i)))
            break;
}

static double descend(const Figure *figure, const double point[3], Place place, double step,
                      double enough) {
    for (int k = 0; k < 400 && step > 1e-13 && place.distance > enough; k++) {
        newton_step(figure, point, &place);
        bool moved = false;
        for (int way = 0; way < 2 * figure->spline->space->directions; way++)
            moved |= move_to(figure, point, &place, way < 2 ? (2 * way - 1) * step : 0,
                             way < 2 ? 0 : (2 * way - 5) * step);
        step *= moved ? 1.2 : 0.5;
    }
    return place.distance;
}

static GArray *lattice_on(const Figure *figure, int each) {
    const int rows = figure->spline->space->directions > 1 ? each : 0;
    const int columns = rows ? each : each * each;
    GArray *places = g_array_new(false, false, sizeof(Place));
    for (int j = 0; j <= rows; j++)
        for (int i = 0; i <= columns; i++) {
            Place place = {.s = {(double)i / columns, (double)j / each}};
            point_at(figure, place.s, place.point);
            g_array_append_val(places, place);
        }
    return places;
}

// Descends from the nearest places of `lattice`, and then from those that are nearer than their
// neighbours, until one is near enough.
static double search(const Figure *figure, GArray *lattice, const double point[3], double enough) {
    Place *places = (Place *)lattice->data;
    const int count = (int)lattice->len;
    const int row = figure->spline->space->directions > 1 ? (int)sqrt(count) : 1;
    g_autofree bool *tried = g_new0(bool, count);
    for (int i = 0; i < count; i++)
        places[i].distance = kw_distance(places[i].point, point);
    double least = INFINITY;
    for (int start = 0; start < 60 && least > enough; start++) {
        int nearest = -1;
        for (int i = 0; i < count; i++) {
            if (tried[i] || (nearest >= 0 && places[i].distance >= places[nearest].distance))
                continue;
            bool lowest = true;
            bool level = start > 10;
            for (int k = 0; k < 4 && start > 10; k++) {
                const int other = CLAMP(i + (k < 2 ? 1 : row) * (k % 2 ? 1 : -1), 0, count - 1);
                lowest &= places[i].distance <= places[other].distance + 1e-14;
                level &= places[i].distance >= places[other].distance - 1e-14;
            }
            nearest = (lowest || (row == 1 && start < 30)) && !level ? i : nearest;
        }
        if (nearest < 0)
            break;
        least = fmin(least,
                     descend(figure, point, places[nearest], row > 1 ? 0.01 : 0.5 / count, enough));
        tried[nearest] = true;
    }
    return least;
}

double distance_to(const Figure *figure, const double point[3]) {
    g_autoptr(GArray) lattice = lattice_on(figure, 60);
    return search(figure, lattice, point, 0);
}

double farthest_from(const Figure *from, const Figure *to, double least) {
    g_autoptr(GArray) samples = lattice_on(from, 29);
    g_autoptr(GArray) lattice = lattice_on(to, 40);
    for (guint i = 0; i < samples->len; i++)
        least = fmax(least, search(to, lattice, g_array_index(samples, Place, i).point, least));
    return least;
}
