#include "core/body/contact.h"

#include "core/base/vector.h"
#include "core/measure/closest.h"
#include "core/spline/spline-private.h"

// Knots, control points and weights are the same within this part of the domain, the patch and the
// weight, which allows for the digits that files are written with.
static const double SAME = 1e-6;

// A side has no area if that is below this part of the square of the size of its volume.
static const double NO_AREA = 1e-7;

// Corners tell how sides are turned whatever their parameters are like, and so count for more.
static const double CORNER_WEIGHT = 100;

// As fractions of the domain, off the lines on which patches are commonly cut.
static const double PLACES[KW_CONTACT_PLACES][2] = {
    {0.47, 0.54}, {0.09, 0.13}, {0.88, 0.07}, {0.12, 0.91}, {0.93, 0.86}};

enum {
    TICKS = 6,        // along a side, to orient it
    START_TICKS = 12, // to start the search for a closest point from
    MOST_STEPS = 12,
};

static double parameter_at(const KwKnots *knots, double fraction) {
    return (1 - fraction) * kw_knots_start(knots) + fraction * kw_knots_end(knots);
}

static KwTangents tangents_at(const KwSpline *spline, const double *fractions) {
    double at[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < MIN(spline->space->directions, KW_MAX_DIRECTIONS); d++)
        at[d] = parameter_at(spline->space->knots[d], fractions[d]);
    return kw_spline_tangents(spline, at);
}

// The two places that are one under `interface`, in grids of the given sizes. `index` counts over
// the first side.
static void facing_places(const KwInterface *interface, const int *sizes[2], int index,
                          int places[2][KW_MAX_DIRECTIONS]) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const int other = interface->directions[d];
        if (d == interface->sides[0].side / 2) {
            places[0][d] = interface->sides[0].side % 2 * (sizes[0][d] - 1);
            places[1][other] = interface->sides[1].side % 2 * (sizes[1][other] - 1);
            continue;
        }
        places[0][d] = index % sizes[0][d];
        places[1][other] = interface->reversed[d] ? sizes[0][d] - 1 - places[0][d] : places[0][d];
        index /= sizes[0][d];
    }
}

static double misfit(const KwInterface *interface, const KwSpline *a, const KwSpline *b) {
    const int directions = a->space->directions;
    const int size[] = {TICKS, directions > 1 ? TICKS : 1, directions > 2 ? TICKS : 1};
    double sum = 0;
    for (int i = 0; i < kw_grid_count(size) / TICKS; i++) {
        int places[2][KW_MAX_DIRECTIONS] = {{0}};
        double fractions[2][KW_MAX_DIRECTIONS] = {{0}};
        bool corner = true;
        facing_places(interface, (const int *[]){size, size}, i, places);
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
            corner &= places[0][d] % (TICKS - 1) == 0;
            for (int k = 0; k < 2; k++)
                fractions[k][d] = places[k][d] / (TICKS - 1.0);
        }
        sum += (corner ? CORNER_WEIGHT : 1) *
               kw_distance(tangents_at(a, fractions[0]).point, tangents_at(b, fractions[1]).point);
    }
    return sum;
}

// The low bits of `way` reverse the directions along the side, and the third swaps them.
static KwInterface turned(KwPatchSide a, KwPatchSide b, int directions, int way) {
    KwInterface interface = {.sides = {a, b}, .directions = {0, 1, 2}};
    interface.directions[a.side / 2] = b.side / 2;
    interface.reversed[a.side / 2] = a.side % 2 == b.side % 2;
    for (int k = 0; k < directions - 1; k++) {
        const int own = k + (k >= a.side / 2);
        const int other = k ^ way >> 2;
        interface.directions[own] = other + (other >= b.side / 2);
        interface.reversed[own] = way >> k & 1;
    }
    return interface;
}

static double fraction_of(const KwKnots *knots, int index) {
    return (knots->values[index] - kw_knots_start(knots)) /
           (kw_knots_end(knots) - kw_knots_start(knots));
}

static bool same_knots(const KwKnots *a, const KwKnots *b, bool reversed) {
    if (a->degree != b->degree || a->count != b->count)
        return false;
    for (int i = 0, last = a->count + a->degree; i <= last; i++)
        if (fabs(fraction_of(a, i) -
                 (reversed ? 1 - fraction_of(b, last - i) : fraction_of(b, i))) > SAME)
            return false;
    return true;
}

// A solver gives facing control points one unknown. Weights in proportion give the same functions.
static KwContact contact_of(const KwInterface *interface, const KwSpline *a, const KwSpline *b) {
    const int across = interface->sides[0].side / 2;
    for (int d = 0; d < a->space->directions; d++)
        if (d != across &&
            !same_knots(a->space->knots[d], b->space->knots[interface->directions[d]],
                        interface->reversed[d]))
            return KW_CONTACT_OTHER_KNOTS;
    const int *sizes[] = {a->space->size, b->space->size};
    const double slack = SAME * fmax(kw_spline_size(a), kw_spline_size(b));
    double first_ratio = 1;
    for (int i = 0; i < kw_grid_count(sizes[0]) / sizes[0][across]; i++) {
        int places[2][KW_MAX_DIRECTIONS] = {{0}};
        double points[2][3];
        facing_places(interface, sizes, i, places);
        const double ratio = kw_spline_point(a, kw_grid_index(sizes[0], places[0]), points[0]) /
                             kw_spline_point(b, kw_grid_index(sizes[1], places[1]), points[1]);
        first_ratio = i == 0 ? ratio : first_ratio;
        if (kw_distance(points[0], points[1]) > slack || fabs(ratio / first_ratio - 1) > SAME)
            return KW_CONTACT_OTHER_POINTS;
    }
    return KW_CONTACT_CONFORMS;
}

KwInterface kw_interface_between(const KwMember *patches, KwPatchSide a, KwPatchSide b) {
    const KwMember *first = &patches[a.patch];
    const KwMember *second = &patches[b.patch];
    const int directions = first->original->space->directions;
    KwInterface best = turned(a, b, directions, 0);
    double least = INFINITY;
    for (int way = 0; way < (directions == 3 ? 8 : directions); way++) {
        const KwInterface tried = turned(a, b, directions, way);
        const double sum = misfit(&tried, first->original, second->original);
        best = sum < least ? tried : best;
        least = fmin(least, sum);
    }
    best.contact = contact_of(&best, first->result, second->result);
    return best;
}

bool kw_side_has_area(const KwSpline *volume, int side) {
    const int u = (side / 2 + 1) % 3;
    const int v = (side / 2 + 2) % 3;
    KwKnots *const *knots = volume->space->knots;
    const double size = kw_spline_size(volume);
    const double scale = (kw_knots_end(knots[u]) - kw_knots_start(knots[u])) / size *
                         (kw_knots_end(knots[v]) - kw_knots_start(knots[v])) / size;
    for (int i = 0; i < KW_CONTACT_PLACES; i++) {
        double fractions[KW_MAX_DIRECTIONS] = {0};
        fractions[side / 2] = side % 2;
        fractions[u] = PLACES[i][0];
        fractions[v] = PLACES[i][1];
        const KwTangents shape = tangents_at(volume, fractions);
        double normal[3];
        kw_cross(shape.along[u], shape.along[v], normal);
        if (kw_length(normal) * scale > NO_AREA)
            return true;
    }
    return false;
}

static bool is_within(const KwSpline *surface, const double point[3], double reach) {
    double low[3];
    double high[3];
    kw_spline_bounds(surface, low, high);
    for (int c = 0; c < 3; c++)
        if (point[c] < low[c] - reach || point[c] > high[c] + reach)
            return false;
    KwFoot foot = {.distance = INFINITY};
    for (int i = 0; i < START_TICKS * START_TICKS; i++) {
        const int place[] = {i % START_TICKS, i / START_TICKS};
        KwFoot tried = {0};
        for (int d = 0; d < 2; d++)
            tried.at[d] = parameter_at(surface->space->knots[d], (place[d] + 0.5) / START_TICKS);
        kw_spline_evaluate(surface, tried.at, tried.point);
        tried.distance = kw_distance(tried.point, point);
        foot = tried.distance < foot.distance ? tried : foot;
    }
    for (int step = 0; step < MOST_STEPS && foot.distance > reach; step++)
        foot = kw_foot_on_surface(surface, &foot, point);
    return foot.distance <= reach;
}

int kw_places_in_contact(const KwSpline *own, const KwSpline *other, double reach) {
    int count = 0;
    for (int i = 0; i < KW_CONTACT_PLACES; i++) {
        const double fractions[KW_MAX_DIRECTIONS] = {PLACES[i][0], PLACES[i][1]};
        count += is_within(other, tangents_at(own, fractions).point, reach);
    }
    return count;
}
