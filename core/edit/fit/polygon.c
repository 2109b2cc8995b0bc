#include "core/edit/fit/polygon.h"

#include "core/base/vector.h"

GArray *kw_polygon_new(void) {
    return g_array_new(false, false, sizeof(KwPolygonVertex));
}

void kw_polygon_add(GArray *polygon, const double place[3]) {
    KwPolygonVertex vertex = {{place[0], place[1], place[2]}, 0};
    if (polygon->len > 0) {
        const KwPolygonVertex *last = kw_polygon_at(polygon, kw_polygon_sides(polygon));
        vertex.run = last->run + kw_distance(last->place, place);
    }
    g_array_append_val(polygon, vertex);
}

// The side that holds the length `run`.
static int side_at(const GArray *polygon, double run) {
    int low = 0;
    for (int high = kw_polygon_sides(polygon) - 1; low < high;) {
        const int middle = (low + high + 1) / 2;
        if (kw_polygon_at(polygon, middle)->run <= run)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

double kw_line_distance(const double from[3], const double to[3], const double place[3],
                        double *share) {
    const double line[] = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    double offset[] = {place[0] - from[0], place[1] - from[1], place[2] - from[2]};
    const double square = kw_dot(line, line, 3);
    const double along = kw_dot(offset, line, 3);
    const double nearest = along <= 0 ? 0 : along >= square ? 1 : along / square;
    for (int c = 0; c < 3; c++)
        offset[c] -= nearest * line[c];
    if (share)
        *share = nearest;
    return kw_length(offset);
}

// A side that is further away than the best by d lets the next length d of the polygon be skipped.
static void search_sides(const GArray *polygon, const double place[3], KwSideSearch search,
                         int *side, double *best) {
    for (int i = search.first; i <= search.last && *best > search.enough;) {
        const KwPolygonVertex *from = kw_polygon_at(polygon, i);
        const double distance = kw_line_distance(from[0].place, from[1].place, place, NULL);
        if (distance < *best) {
            *best = distance;
            *side = i;
        }
        const double resume = from[1].run + (distance - *best);
        if (++i <= search.last && from[2].run < resume)
            i = side_at(polygon, resume);
    }
}

double kw_polygon_distance(const GArray *polygon, const double place[3], KwSideSearch search,
                           int *side) {
    const int sides = kw_polygon_sides(polygon);
    const KwPolygonVertex *guess = kw_polygon_at(polygon, *side);
    double best = kw_line_distance(guess[0].place, guess[1].place, place, NULL);
    for (int shift = -sides; shift <= sides; shift += sides) {
        const KwSideSearch part = {MAX(search.first + shift, 0),
                                   MIN(search.last + shift, sides - 1), search.enough};
        search_sides(polygon, place, part, side, &best);
    }
    return best;
}
