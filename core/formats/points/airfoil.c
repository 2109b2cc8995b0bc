#include "core/formats/points/airfoil.h"

#include <math.h>
#include <string.h>

typedef struct {
    double x, y;
} Point;

// The end of the run from `start` in which x does not fall. Near a round nose it may at first.
static int end_of_run(const Point *points, int start, int count) {
    int end = start + 1;
    while (end < count && points[end].x < points[end - 1].x)
        end++;
    while (end < count && points[end].x >= points[end - 1].x)
        end++;
    return end;
}

// The length of the first of two runs, or 0. The second must start where the first does.
static int find_runs(const Point *points, int count) {
    const int first = count > 0 ? end_of_run(points, 0, count) : 0;
    const bool two = first > 2 && count - first > 2 && points[first].x == points[0].x &&
                     points[first].y == points[0].y && end_of_run(points, first, count) == count;
    return two ? first : 0;
}

static bool are_counts(const Point *points, int count) {
    return count > 4 && points[0].x >= 2 && points[0].y >= 2 && points[0].x == floor(points[0].x) &&
           points[0].x + points[0].y == count - 1 &&
           points[1 + (int)points[0].x].x < points[(int)points[0].x].x;
}

bool kw_airfoil_join(KwPoints *list) {
    Point *points = (Point *)list->points;
    if (list->dimension != 2)
        return false;
    int first = 0;
    if (are_counts(points, list->count)) {
        first = (int)points[0].x;
        memmove(points, points + 1, --list->count * sizeof *points);
    } else {
        first = find_runs(points, list->count);
    }
    for (int i = 0; i < first / 2; i++) {
        const Point point = points[i];
        points[i] = points[first - 1 - i];
        points[first - 1 - i] = point;
    }
    return first > 0;
}
