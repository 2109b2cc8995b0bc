// Its cage is the surface of some cubes, rounded off: a slab with a hole, like a hag stone.
#include "core/document/example-pebble.h"

#include "core/spline/cage.h"

enum {
    LENGTH = 10,
    WIDTH = 6,
    HEIGHT = 2,
    POINTS = (LENGTH + 1) * (WIDTH + 1) * (HEIGHT + 1),
};

static bool is_stone(const int at[3]) {
    const bool hole = at[0] / 2 == 3 && at[1] / 2 == 1;
    return at[0] >= 0 && at[0] < LENGTH && at[1] >= 0 && at[1] < WIDTH && at[2] >= 0 &&
           at[2] < HEIGHT && !hole;
}

static int number_of(const int at[3]) {
    return at[0] + (LENGTH + 1) * (at[1] + (WIDTH + 1) * at[2]);
}

// Pulls the square rings around the middle of a box onto ellipses, by `share` of the way.
static void round_off(double at[2], const double middle[2], const double half[2], double share) {
    const double x = (at[0] - middle[0]) / half[0];
    const double y = (at[1] - middle[1]) / half[1];
    const double scale = x == 0 && y == 0 ? 1 : fmax(fabs(x), fabs(y)) / hypot(x, y);
    for (int d = 0; d < 2; d++)
        at[d] += share * (scale - 1) * (at[d] - middle[d]);
}

static void place(const int at[3], double point[4]) {
    double plan[] = {at[0], at[1]};
    const double from_hole = fmax(fabs(plan[0] - 7), fabs(plan[1] - 3));
    const double outwards = fmax(fabs(plan[0] / 5 - 1), fabs(plan[1] / 3 - 1));
    round_off(plan, (double[]){7, 3}, (double[]){1.4, 1.4}, from_hole <= 1 ? 0.8 : 0);
    round_off(plan, (double[]){5, 3}, (double[]){5, 3}, 0.85 * outwards * outwards);
    const double shrink = at[2] != 1 && outwards == 1 ? 0.95 : 1;
    const double x = shrink * (plan[0] - 5);
    const double y = shrink * (plan[1] - 3);
    const double thickness =
        (1.35 - 0.09 * x) * (1 - 0.6 * pow(outwards, 3)) * (from_hole <= 1 ? 0.5 : 1);
    point[0] = 8 * x;
    point[1] = 8 * (y * (1 - 0.035 * x) + 0.02 * x * x);
    point[2] = 8 * ((at[2] - 1) * thickness + 0.04 * x * y);
    point[3] = 1;
}

KwSpline *kw_pebble_new(void) {
    g_autoptr(GArray) sizes = kw_found_new();
    g_autoptr(GArray) corners = kw_found_new();
    double points[POINTS][4];
    for (int i = 0; i < 3 * POINTS; i++) {
        const int d = i % 3;
        int at[] = {i / 3 % (LENGTH + 1), i / 3 / (LENGTH + 1) % (WIDTH + 1),
                    i / 3 / (LENGTH + 1) / (WIDTH + 1)};
        place(at, points[i / 3]);
        const bool ahead = is_stone(at);
        at[d]--;
        const bool behind = is_stone(at);
        at[d]++;
        for (int k = 0; ahead != behind && k < 4; k++) {
            g_array_append_vals(corners, &(int){number_of(at)}, 1);
            at[(d + 1 + (k + ahead) % 2) % 3] += k < 2 ? 1 : -1;
        }
        g_array_append_vals(sizes, &(int){4}, ahead != behind);
    }
    return kw_cage_spline(&(KwCage){{sizes, corners, NULL, NULL}, (const double(*)[4])points, true},
                          NULL, NULL);
}
