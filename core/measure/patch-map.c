#include "core/measure/patch-map.h"

#include "core/measure/chebyshev.h"

// A line stands for a border if what it cuts off is this many times as deep as the border bulges.
static const double CLEAN_CUT = 3;

enum {
    ORDER = KW_MAP_ORDER,
    CROSSING_STEPS = 3,
};

void kw_patch_map_at(const KwPatchMap *map, const double x[2], double image[2]) {
    for (int d = 0; d < 2; d++) {
        double sum = 0;
        for (int j = ORDER - 1; j >= 0; j--) {
            double row = 0;
            for (int i = ORDER - 1; i >= 0; i--)
                row = row * x[0] + map->terms[d][j][i];
            sum = sum * x[1] + row;
        }
        image[d] = sum;
    }
}

double kw_patch_map_spacing(const KwPatchMap *map, int d) {
    const double *metric = map->metric;
    return sqrt(metric[d ? 2 : 0] - metric[1] / metric[d ? 0 : 2] * metric[1]);
}

static void project(const KwQuad jet[3], const double metric[3], const KwQuad *way,
                    double step[2]) {
    kw_metric_solve(metric, (double[]){KW_QUAD_DOT(*way, jet[1]), KW_QUAD_DOT(*way, jet[2])}, step);
}

KwPatchMap kw_patch_map_tangent(const double x[2], const KwQuad jet[3],
                                const KwLocatorPlace *foot) {
    KwPatchMap map = {.onto = foot->patch};
    KwQuad there[3];
    kw_patch_tangents(foot->patch, foot->x, there);
    kw_metric_of(there, map.metric);
    double steps[2][2];
    project(there, map.metric, &jet[1], steps[0]);
    project(there, map.metric, &jet[2], steps[1]);
    for (int d = 0; d < 2; d++) {
        map.terms[d][0][0] = foot->x[d] - steps[0][d] * x[0] - steps[1][d] * x[1];
        map.terms[d][0][1] = steps[0][d];
        map.terms[d][1][0] = steps[1][d];
    }
    return map;
}

void kw_patch_map_fit(KwPatchMap *map, const KwPatch *from, const KwQuad *offset) {
    const KwChebyshev *rules[] = {kw_chebyshev(ORDER),
                                  kw_chebyshev(from->order[1] > 1 ? ORDER : 1)};
    const KwPatchMap tangent = *map;
    for (int j = 0; j < (from->order[1] > 1 ? ORDER : 1); j++)
        for (int i = 0; i < ORDER; i++) {
            const double x[] = {rules[0]->nodes[i], rules[1]->nodes[j]};
            KwQuad jet[3];
            kw_patch_tangents(from, x, jet);
            const KwQuad goal = jet[0] + (from->origin - map->onto->origin) + *offset;
            double start[2];
            kw_patch_map_at(&tangent, x, start);
            kw_patch_tangents(map->onto, start, jet);
            const KwQuad way = goal - jet[0];
            double metric[3];
            double moved[2];
            kw_metric_of(jet, metric);
            project(jet, metric, &way, moved);
            for (int d = 0; d < 2; d++)
                for (int b = 0; b < ORDER; b++)
                    for (int a = 0; a < ORDER; a++)
                        map->terms[d][b][a] +=
                            moved[d] * rules[0]->powers[a][i] * rules[1]->powers[b][j];
        }
}

static double beyond(const KwPatchMap *map, const KwHalfPlane *side, const double x[2]) {
    double image[2];
    kw_patch_map_at(map, x, image);
    return kw_half_plane_excess(side, image);
}

// By false position.
static void find_crossing(const KwPatchMap *map, const KwHalfPlane *side, const double a[2],
                          const double b[2], double x[2]) {
    double shares[] = {0, 1};
    double values[] = {beyond(map, side, a), beyond(map, side, b)};
    for (int k = 0; k < CROSSING_STEPS; k++) {
        const double share =
            shares[0] + values[0] / (values[0] - values[1]) * (shares[1] - shares[0]);
        for (int d = 0; d < 2; d++)
            x[d] = a[d] + share * (b[d] - a[d]);
        const double value = beyond(map, side, x);
        const int end = (value > 0) == (values[1] > 0);
        shares[end] = share;
        values[end] = value;
    }
}

double kw_patch_map_border(const KwPatchMap *map, const KwPolygon *polygon, KwHalfPlane *border) {
    double images[KW_MOST_CORNERS][2];
    for (int i = 0; i < polygon->count; i++)
        kw_patch_map_at(map, polygon->at[i], images[i]);
    double farthest = 0;
    for (int k = 0; k < 4; k++) {
        const KwHalfPlane side = kw_half_plane_along(k / 2, k % 2 ? 1 : -1, k % 2 ? 1 : -1);
        double depth = 0;
        for (int i = 0; i < polygon->count; i++)
            depth = MAX(depth, kw_half_plane_excess(&side, images[i]));
        const double length = depth > 0 ? depth * kw_patch_map_spacing(map, k / 2) : 0;
        if (!(length > farthest))
            continue;
        double ends[2][2] = {{0}};
        int count = 0;
        for (int i = 0; i < polygon->count; i++) {
            const int next = (i + 1) % polygon->count;
            if ((kw_half_plane_excess(&side, images[i]) > 0) !=
                (kw_half_plane_excess(&side, images[next]) > 0))
                find_crossing(map, &side, polygon->at[i], polygon->at[next], ends[count++ % 2]);
        }
        const double middle[] = {(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2};
        if (count == 2 && depth > CLEAN_CUT * fabs(beyond(map, &side, middle))) {
            farthest = length;
            *border = kw_half_plane_left(ends[0], ends[1]);
        }
    }
    return farthest;
}
