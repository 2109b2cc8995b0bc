#include "tests/support/random.h"

#include "core/base/number.h"
#include "core/spline/spline-private.h"
#include "tests/support/property.h"

#include <math.h>

enum {
    MAX_SPANS = 7,
    MAX_KNOTS = (MAX_SPANS + 2) * (KW_MAX_ORDER + 2)
};

static bool draw(GRand *rand, Features features, Features feature, const char *name) {
    const bool drawn = (features & feature) && g_rand_int_range(rand, 0, 3) == 0;
    note("%s", drawn ? name : "");
    return drawn;
}

// From 0 to 1, on a grid that keeps them exact when they are shifted by whole periods.
static void draw_breaks(GRand *rand, int spans, bool graded, double *breaks) {
    breaks[0] = 0;
    for (int i = 1; i <= spans; i++)
        breaks[i] = breaks[i - 1] + (graded && g_rand_boolean(rand)
                                         ? pow(10, g_rand_double_range(rand, -9, -1))
                                         : g_rand_double_range(rand, 0.3, 1));
    for (int i = 1; i <= spans; i++)
        breaks[i] = ldexp(round(ldexp(breaks[i] / breaks[spans], 36)), -36);
}

// The knots from the start of the domain to before its end. Returns their number.
static int draw_cycle(GRand *rand, int p, Features features, bool periodic, const double *domain,
                      double *cycle) {
    const int spans = g_rand_int_range(rand, 1, MAX_SPANS + 1);
    double breaks[MAX_SPANS + 1] = {0};
    draw_breaks(rand, spans, draw(rand, features, WITH_GRADING, " graded"), breaks);
    const bool twins = !periodic && draw(rand, features, WITH_TWINS, " twins");
    int most = draw(rand, features, WITH_REPEATS, " repeats") || twins ? p : 1;
    if (!twins && draw(rand, features, WITH_GAPS, " gaps"))
        most = p + 2;

    int length = 0;
    for (int i = 0; i < spans; i++) {
        double t = domain[0] + domain[1] * breaks[i];
        const int repeats = i > 0 || periodic ? g_rand_int_range(rand, 1, most + 1) : 1;
        for (int k = 0; k < repeats; k++) {
            cycle[length++] = t;
            t = twins && k < 3 && t != 0 && g_rand_boolean(rand) ? nextafter(t, INFINITY) : t;
        }
    }
    note(" spans=%d", spans);
    return length;
}

KwKnots *random_knots(GRand *rand, int degree, Features features) {
    static const double domains[][2] = {{0, 1}, {1000, 1}, {-3, 8}, {0, 2048}, {0, 0x1p-20}};
    const int p = g_rand_int_range(rand, 1, degree + 1);
    const double *domain = domains[features & WITH_OFFSET ? g_rand_int_range(rand, 0, 5) : 0];
    note(" [p=%d %g+%g", p, domain[0], domain[1]);
    const bool periodic = draw(rand, features, WITH_PERIODIC, " periodic");
    const bool loose[2] = {!periodic && draw(rand, features, WITH_UNCLAMPED, " loose-start"),
                           !periodic && draw(rand, features, WITH_UNCLAMPED, " loose-end")};
    double cycle[MAX_KNOTS] = {0};
    const int length = draw_cycle(rand, p, features, periodic, domain, cycle);
    g_assert(length > 0);
    note("]");

    // A periodic domain may start at any repeat of its seam.
    int shift = 0;
    while (shift + 1 < length && cycle[shift + 1] == cycle[0] && g_rand_boolean(rand))
        shift++;
    double values[MAX_KNOTS];
    for (int i = -p; i <= length + p; i++) {
        const int place = ((i + shift) % length + length) % length;
        const int turns = (i + shift - place) / length;
        double t = cycle[place] + turns * domain[1];
        if (!periodic && i < 0)
            t = domain[0] + loose[0] * i * domain[1] / 5;
        if (!periodic && i > length)
            t = domain[0] + domain[1] + loose[1] * (i - length) * domain[1] / 7;
        values[i + p] = t;
    }
    g_autoptr(GError) error = NULL;
    KwKnots *knots = kw_knots_new(p, values, length + 2 * p + 1, periodic, &error);
    g_assert_no_error(error);
    return knots;
}

static KwSpline *draw_points(GRand *rand, const KwSpace *space, double spread, bool coincident) {
    const int count = kw_space_function_count(space);
    g_autofree double *points = g_new0(double, 3 * (size_t)count);
    g_autofree double *weights = g_new0(double, count);
    for (int i = 0; i < count; i++) {
        const int first = kw_space_wrap(space, i);
        const int copied =
            first == i && i > 1 && coincident && g_rand_boolean(rand) ? i - 1 : first;
        for (int c = 0; c < 3; c++)
            points[3 * i + c] = copied == i ? g_rand_double(rand) : points[3 * copied + c];
        weights[i] = first == i ? pow(spread, g_rand_double_range(rand, -1, 1)) : weights[first];
    }
    g_autoptr(GError) error = NULL;
    KwSpline *spline = kw_spline_new(space, 3, count, points, spread > 0 ? weights : NULL, &error);
    g_assert_no_error(error);
    return spline;
}

KwSpline *random_points(GRand *rand, const KwSpace *space, double spread) {
    return draw_points(rand, space, spread, false);
}

KwSpline *random_spline(GRand *rand, int directions, int degree, Features features) {
    KwKnots *knots[KW_MAX_DIRECTIONS] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = random_knots(rand, degree, features);
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    const double spread = draw(rand, features, WITH_WEIGHTS, " rational") ? 5 : 0;
    return draw_points(rand, space, spread, draw(rand, features, WITH_COINCIDENT, " coincident"));
}

KwSpline *random_object(GRand *rand, Features features) {
    static const int kinds[10][2] = {{1, 30}, {1, 30}, {1, 30}, {1, 30}, {1, 10},
                                     {1, 10}, {1, 4},  {2, 4},  {2, 9},  {3, 2}};
    const int *kind = kinds[g_rand_int_range(rand, 0, 10)];
    return random_spline(rand, kind[0], kind[1], features);
}

static char *draw_step(GRand *rand, const KwSpace *space, bool lossy) {
    const int direction = g_rand_int_range(rand, 0, space->directions);
    const KwKnots *knots = space->knots[direction];
    const char *name = kw_direction_name(direction);
    double span[2];
    kw_knots_element(knots, g_rand_int_range(rand, 0, knots->elements), span);
    const double part =
        g_rand_boolean(rand) ? g_rand_double(rand) : pow(10, g_rand_double_range(rand, -10, 0));
    const double grid = ldexp(kw_knots_end(knots) - kw_knots_start(knots), -36);
    const KwNumberText knot = kw_number(span[0]);
    const KwNumberText near = kw_number(span[0] + grid * round(part * (span[1] - span[0]) / grid));
    switch (g_rand_int_range(rand, 0, 6) + 6 * lossy) {
    case 0:
        return g_strdup_printf("insert %s %s", name, knot.text);
    case 1:
        return g_strdup_printf("insert %s %s", name, near.text);
    case 2:
        return g_strdup_printf("subdivide %s", name);
    case 3:
        return g_strdup_printf("elevate %s %d", name, g_rand_int_range(rand, 1, 4));
    case 4:
        return g_strdup_printf("roughen %s %s", name, knot.text);
    case 5:
        return g_strdup_printf("roughen %s all", name);
    case 6:
        return g_strdup_printf("remove %s %s", name, knot.text);
    case 7:
        return g_strdup("merge all");
    case 8:
        return g_strdup_printf("reduce %s", name);
    case 9:
        return g_strdup_printf("smooth %s all", name);
    case 10:
        return g_strdup_printf("move %s %s %s", name, knot.text, near.text);
    default:
        return g_strdup_printf("rebuild %s %d %d", name,
                               g_rand_int_range(rand, 1, MIN(knots->degree + 2, 31)),
                               1 << g_rand_int_range(rand, 0, 4));
    }
}

static KwSpace *draw_steps(GRand *rand, const KwSpace *space, bool lossy) {
    KwSpace *current = kw_space_ref(space);
    for (int left = g_rand_int_range(rand, 1, 4); left > 0;) {
        g_autofree char *step = draw_step(rand, current, lossy);
        KwSpace *next = kw_space_apply_step(current, step, NULL);
        if (next) {
            note(" '%s'", step);
            kw_space_unref(current);
            current = next;
            left--;
        }
    }
    return current;
}

KwSpace *random_refinement(GRand *rand, const KwSpace *space) {
    return draw_steps(rand, space, false);
}

KwSpace *random_change(GRand *rand, const KwSpace *space) {
    return draw_steps(rand, space, true);
}
