#include "core/measure/confine.h"

#include "core/measure/chebyshev.h"

// In the coordinates of a patch, and of the parameters.
static const double ROUNDING = 1e-14;

enum {
    ORDER = KW_MAP_ORDER,
    SIDE_ORDER = 2 * ORDER - 1, // of the image of a line
    MOST_LIMITS = 4 + KW_MOST_STRETCHES,
};

// The Bézier points of the images of the sides of a polygon.
typedef struct {
    int count;
    double at[KW_MOST_CORNERS * SIDE_ORDER][2];
} Hull;

static void find_hull(const KwPatchMap *map, const KwPolygon *polygon, Hull *hull) {
    const KwChebyshev *rule = kw_chebyshev(SIDE_ORDER);
    hull->count = polygon->count * SIDE_ORDER;
    memset(hull->at, 0, sizeof hull->at);
    for (int s = 0; s < polygon->count; s++) {
        const double *a = polygon->at[s];
        const double *b = polygon->at[(s + 1) % polygon->count];
        for (int k = 0; k < SIDE_ORDER; k++) {
            const double share = (rule->nodes[k] + 1) / 2;
            double image[2];
            kw_patch_map_at(
                map, (double[]){a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])}, image);
            for (int i = 0; i < SIDE_ORDER; i++)
                for (int d = 0; d < 2; d++)
                    hull->at[s * SIDE_ORDER + i][d] += rule->bernstein[i][k] * image[d];
        }
    }
}

// No point of the image has a larger excess. If that is monotonic along an axis, it is largest on a
// side; else the terms that could make it otherwise count apart.
static double most_excess(const KwPatchMap *map, const Hull *hull, const KwHalfPlane *half) {
    double slopes[2] = {0};
    double bends[2] = {0};
    for (int j = 0; j < ORDER; j++)
        for (int i = 0; i < ORDER; i++) {
            const double term =
                fabs(half->normal[0] * map->terms[0][j][i] + half->normal[1] * map->terms[1][j][i]);
            (i + j == 1 ? slopes : bends)[0] += i * term;
            (i + j == 1 ? slopes : bends)[1] += j * term;
        }
    double most = -INFINITY;
    for (int i = 0; i < hull->count; i++)
        most = MAX(most, kw_half_plane_excess(half, hull->at[i]));
    // From within, a side is at most 2 away on the way that is least downhill.
    const double gain = 2 * MIN(bends[0] - slopes[0], bends[1] - slopes[1]);
    return gain <= 0 ? most : most + gain;
}

// The shortest shift that lies in all `limits`: none, or one on one of their lines, or on two.
static double shortest_shift(const double metric[3], const KwHalfPlane *limits, int count,
                             double best[2]) {
    double least = INFINITY;
    for (int a = -1; a < count && least > 0; a++)
        for (int b = a; b < (a < 0 ? 0 : count); b++) {
            double way[2] = {0};
            if (a >= 0 && limits[a].offset >= 0 && limits[b].offset >= 0)
                continue;
            if (a >= 0 && a == b) {
                kw_metric_solve(metric, limits[a].normal, way);
                const double scale = limits[a].offset /
                                     (way[0] * limits[a].normal[0] + way[1] * limits[a].normal[1]);
                way[0] *= scale;
                way[1] *= scale;
            } else if (a >= 0) {
                const double *m = limits[a].normal;
                const double *n = limits[b].normal;
                const double determinant = m[0] * n[1] - m[1] * n[0];
                way[0] = (limits[a].offset * n[1] - limits[b].offset * m[1]) / determinant;
                way[1] = (limits[b].offset * m[0] - limits[a].offset * n[0]) / determinant;
            }
            const double square = way[0] * (metric[0] * way[0] + 2 * metric[1] * way[1]) +
                                  metric[2] * way[1] * way[1];
            bool better = square < least;
            for (int i = 0; better && i < count; i++)
                better = kw_half_plane_excess(&limits[i], way) <= ROUNDING;
            if (better) {
                least = square;
                memcpy(best, way, sizeof way);
            }
        }
    return sqrt(fabs(least));
}

// Presses the image together along `way`, by the part `share` of its excess over `line`. A step of
// `way` adds 1 to that.
static void press(KwPatchMap *map, Hull *hull, const KwHalfPlane *line, const double way[2],
                  double share) {
    for (int j = 0; j < ORDER; j++)
        for (int i = 0; i < ORDER; i++) {
            const double excess = line->normal[0] * map->terms[0][j][i] +
                                  line->normal[1] * map->terms[1][j][i] -
                                  (i + j ? 0 : line->offset);
            for (int d = 0; d < 2; d++)
                map->terms[d][j][i] -= share * excess * way[d];
        }
    for (int i = 0; i < hull->count; i++) {
        const double excess = kw_half_plane_excess(line, hull->at[i]);
        for (int d = 0; d < 2; d++)
            hull->at[i][d] -= share * excess * way[d];
    }
}

// Narrows the image along `d` where it is wider than `most`, and sets its range.
static void narrow(KwPatchMap *map, Hull *hull, int d, double most, double range[2]) {
    for (int end = 0; end < 2; end++) {
        const KwHalfPlane side = kw_half_plane_along(d, end ? 1 : -1, 0);
        range[end] = (end ? 1 : -1) * most_excess(map, hull, &side);
    }
    const double scale = most / (range[1] - range[0]);
    if (!(scale < 1))
        return;
    const KwHalfPlane middle = kw_half_plane_along(d, 1, 0);
    press(map, hull, &middle, middle.normal, 1 - scale);
    range[0] *= scale;
    range[1] *= scale;
}

// The half plane to the left of a stretch, or to its right for the `sign` -1, which leaves all of
// it out.
static KwHalfPlane beside_stretch(const KwStretches *near, int s, int sign) {
    KwHalfPlane half =
        kw_half_plane_left(near->points[near->starts[s]], near->points[near->starts[s + 1] - 1]);
    const double length = sign * (fabs(half.normal[0]) + fabs(half.normal[1]));
    half = (KwHalfPlane){
        {length != 0 ? half.normal[0] / length : 1, length != 0 ? half.normal[1] / length : 0}, 0};
    double least = INFINITY;
    for (int i = near->starts[s]; i < near->starts[s + 1]; i++)
        least = MIN(least, kw_half_plane_excess(&half, near->points[i]));
    half.offset = least;
    return half;
}

static void describe(const KwPatchMap *map, const Hull *hull, const KwHalfPlane *limit,
                     KwShift *shift) {
    const double *n = limit->normal;
    shift->across = fabs(n[0] * map->terms[0][1][0] + n[1] * map->terms[1][1][0]) >
                    fabs(n[0] * map->terms[0][0][1] + n[1] * map->terms[1][0][1]);
    int farthest = 0;
    for (int i = SIDE_ORDER; i < hull->count; i += SIDE_ORDER)
        if (kw_half_plane_excess(limit, hull->at[i]) >
            kw_half_plane_excess(limit, hull->at[farthest]))
            farthest = i;
    shift->corner = farthest / SIDE_ORDER;
}

// Shifts the image. Where it is too wide for that, it is pressed together more and more.
static bool move_into(KwPatchMap *map, Hull *hull, const KwHalfPlane *limits, int count,
                      KwShift *shift) {
    static const double SHARES[] = {0.01, 0.1, 0.5, 1};
    shift->length = 0;
    for (size_t k = 0;; k++) {
        KwHalfPlane room[MOST_LIMITS];
        const KwHalfPlane *tightest = limits;
        double deepest = INFINITY;
        double way[2] = {0};
        for (int i = 0; i < count; i++) {
            const double *n = limits[i].normal;
            room[i] = (KwHalfPlane){{n[0], n[1]}, -most_excess(map, hull, &limits[i])};
            kw_metric_solve(map->metric, n, way);
            const double depth = room[i].offset / sqrt(n[0] * way[0] + n[1] * way[1]);
            tightest = depth < deepest ? &limits[i] : tightest;
            deepest = MIN(deepest, depth);
        }
        if (k == 0)
            describe(map, hull, tightest, shift);
        const double length = shortest_shift(map->metric, room, count, way);
        if (isfinite(length)) {
            map->terms[0][0][0] += way[0];
            map->terms[1][0][0] += way[1];
            shift->length += length;
            shift->pressed = k > 0;
            return true;
        }
        if (k == G_N_ELEMENTS(SHARES))
            return false;
        kw_metric_solve(map->metric, tightest->normal, way);
        const double square = tightest->normal[0] * way[0] + tightest->normal[1] * way[1];
        const KwHalfPlane opposite = kw_half_plane_opposite(tightest);
        shift->length += SHARES[k] * fabs(most_excess(map, hull, &opposite)) / sqrt(square);
        press(map, hull, tightest, (double[]){way[0] / square, way[1] / square}, SHARES[k]);
    }
}

// No loop enters the convex region that the limits leave, so one point tells whether all is kept.
bool kw_confine(KwPatchMap *map, const KwPolygon *polygon, const KwArcs *arcs, double reach,
                KwShift *shift) {
    const KwPatch *patch = map->onto;
    Hull hull;
    find_hull(map, polygon, &hull);
    KwHalfPlane limits[MOST_LIMITS];
    double box[2][2];
    double margins[2] = {0}; // keep that point clear of the loops
    for (int d = 0; d < 2; d++) {
        if (arcs)
            margins[d] = 4 * ROUNDING * (fabs(patch->from[d]) + fabs(patch->to[d])) /
                         (patch->to[d] - patch->from[d]);
        double range[2];
        narrow(map, &hull, d, 2 - 2 * margins[d], range);
        const double room = reach / kw_patch_map_spacing(map, d) + 4 * margins[d];
        box[0][d] = fmax(-1, MIN(range[0], 1 - (range[1] - range[0])) - room);
        box[1][d] = fmin(1, MAX(range[1], (range[1] - range[0]) - 1) + room);
        limits[d] = kw_half_plane_along(d, -1, box[0][d] + margins[d]);
        limits[2 + d] = kw_half_plane_along(d, 1, box[1][d] - margins[d]);
    }
    KwStretches near;
    if (!kw_arcs_near(arcs, patch, box[0], box[1], &near))
        return false;
    double middle[2];
    kw_polygon_middle(polygon, middle);
    // Beyond a place where a loop crosses itself, the surface is on its right.
    for (int sign = 1; sign >= (near.count ? -1 : 1); sign -= 2) {
        for (int s = 0; s < near.count; s++) {
            KwHalfPlane *limit = &limits[4 + s];
            *limit = beside_stretch(&near, s, sign);
            limit->offset -=
                fabs(limit->normal[0]) * margins[0] + fabs(limit->normal[1]) * margins[1];
        }
        KwPatchMap moved = *map;
        Hull pressed = hull;
        if (!move_into(&moved, &pressed, limits, 4 + near.count, shift))
            continue;
        double image[2];
        kw_patch_map_at(&moved, middle, image);
        if (kw_arcs_keep(arcs, patch, image)) {
            *map = moved;
            return true;
        }
    }
    return false;
}
