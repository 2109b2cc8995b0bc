#include "core/edit/faces/adjacency.h"

#include "core/base/arrays.h"
#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/edit/offset/weld.h"

// Segments of a side follow each other if their ends agree within this part of the shorter.
static const double ABUTTING = 1e-2;

// The tangent along a side is a chord of this part of the distance between the places looked at.
static const double CHORD = 1e-3;

// Derivatives count as continuous within this part of their length.
static const double SMOOTH = 1e-4;

// Where they are not, any ratio of knot intervals is exact. That of the speeds is taken up to this.
static const double STEEPEST = 100;

// See `slack`: at least this, and this many times the noise of an overlap.
static const double LEAST_SLACK = 1e-9, SLACK_OF_NOISE = 30;

// By side and then along it. For now, `twin` is twice the number of the overlap, plus its half.
static int by_place(const void *first, const void *second) {
    const KwSidePart *a = first;
    const KwSidePart *b = second;
    return a->side != b->side ? a->side - b->side : kw_compare(a->from, b->from);
}

static GArray *halves_of(const GArray *overlaps) {
    GArray *halves = g_array_sized_new(false, false, sizeof(KwSidePart), 2 * overlaps->len);
    for (int i = 0; i < 2 * (int)overlaps->len; i++) {
        const KwOverlap *overlap = &g_array_index(overlaps, KwOverlap, i / 2);
        const double *own = overlap->ends[i % 2];
        const double *other = overlap->ends[1 - i % 2];
        const KwSidePart half = {MIN(own[0], own[1]), MAX(own[0], own[1]), overlap->sides[i % 2], i,
                                 .reversed = (own[0] < own[1]) != (other[0] < other[1])};
        g_array_append_val(halves, half);
    }
    g_array_sort(halves, by_place);
    return halves;
}

static double leeway(const KwSidePart *a, const KwSidePart *b) {
    return ABUTTING * MIN(a->to - a->from, b->to - b->from);
}

// For each overlap, whether it shares a stretch of a side with another.
static bool *find_branches(const GArray *halves) {
    bool *branched = g_new0(bool, halves->len / 2 + 1);
    const KwSidePart *furthest = NULL;
    for (guint i = 0; i < halves->len; i++) {
        const KwSidePart *half = &g_array_index(halves, KwSidePart, i);
        const bool follows = furthest && furthest->side == half->side;
        if (follows && half->from < furthest->to - leeway(furthest, half))
            branched[half->twin / 2] = branched[furthest->twin / 2] = true;
        furthest = follows && furthest->to > half->to ? furthest : half;
    }
    return branched;
}

// Covers each side with its halves, and with segments without a twin between them.
static void lay_segments(KwAdjacency *adjacency, const GArray *halves) {
    g_autofree bool *branched = find_branches(halves);
    g_autofree int *places = g_new0(int, halves->len + 1);
    GArray *all = g_array_new(false, false, sizeof(KwSidePart));
    guint next = 0;
    for (int side = 0; side < 4 * adjacency->count; side++) {
        adjacency->firsts[side] = (int)all->len;
        KwSidePart gap = {0, 1, side, .twin = -1};
        const KwSidePart *last = NULL;
        for (; next < halves->len && g_array_index(halves, KwSidePart, next).side == side; next++) {
            const KwSidePart *half = &g_array_index(halves, KwSidePart, next);
            if (branched[half->twin / 2])
                continue;
            if (half->from > (last ? last->to + leeway(last, half) : 0))
                g_array_append_vals(all, &(KwSidePart){gap.from, half->from, side, .twin = -1}, 1);
            places[half->twin] = (int)all->len;
            g_array_append_vals(all, half, 1);
            gap.from = half->to;
            last = half;
        }
        if (gap.from < 1)
            g_array_append_val(all, gap);
    }
    adjacency->firsts[4 * (size_t)adjacency->count] = (int)all->len;
    for (guint i = 0; i < all->len; i++) {
        KwSidePart *segment = &g_array_index(all, KwSidePart, i);
        segment->twin = segment->twin < 0 ? -1 : places[segment->twin ^ 1];
    }
    adjacency->segments = (KwSidePart *)g_array_free(all, false);
}

enum {
    SAMPLES = 3,
    SLOPES = SAMPLES * KW_TAGS
};

// How an element leaves a segment, at some places of it.
typedef struct {
    double slopes[SLOPES]; // the derivatives of the tags
    double velocities[SAMPLES][3];
    double speed; // the sum of the lengths of those
} Departure;

// `rows` has room for two entries.
static Departure departure_of(const KwNet *nets, const KwSidePart *segment, bool backwards,
                              int dimension, double *rows) {
    const KwNet *net = &nets[segment->side / 4];
    const int degree = net->size[segment->side / 2 % 2] - 1;
    const int weight = net->width - 1;
    double *inner = rows + net->width;
    Departure departure = {0};
    for (int i = 0; i < SAMPLES; i++) {
        const double part = ((backwards ? SAMPLES - 1 - i : i) + 0.5) / SAMPLES;
        const double t = segment->from + part * (segment->to - segment->from);
        kw_side_evaluate(nets, segment->side, 0, t, net->width, rows);
        kw_side_evaluate(nets, segment->side, 1, t, net->width, inner);
        for (int c = 0; c < dimension; c++)
            departure.velocities[i][c] =
                degree * (inner[KW_TAGS + c] - rows[KW_TAGS + c] * inner[weight] / rows[weight]) /
                rows[weight];
        departure.speed += kw_length(departure.velocities[i]);
        for (int c = 0; c < KW_TAGS; c++)
            departure.slopes[i * KW_TAGS + c] = degree * (inner[c] - rows[c]);
    }
    return departure;
}

// The largest angle between the normals at the places of two departures.
static double angle_between(const KwNet *nets, const KwSidePart *segment, const Departure *near,
                            const Departure *far, double *rows) {
    const int width = nets->width;
    double largest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double chord[3] = {0};
        for (int sign = -1; sign <= 1; sign += 2) {
            const double part = (i + 0.5 + sign * CHORD) / SAMPLES;
            kw_side_evaluate(nets, segment->side, 0,
                             segment->from + part * (segment->to - segment->from), width, rows);
            kw_add_scaled(chord, sign / rows[width - 1], rows + KW_TAGS, 3);
        }
        double normals[2][3];
        kw_cross(chord, near->velocities[i], normals[0]);
        kw_cross(far->velocities[i], chord, normals[1]);
        largest = fmax(largest, kw_angle(normals[0], normals[1]));
    }
    return largest;
}

static void compare_twins(const KwAdjacency *adjacency, KwSidePart *own, int dimension,
                          double *rows) {
    const KwNet *nets = adjacency->nets;
    KwSidePart *twin = &adjacency->segments[own->twin];
    const Departure near = departure_of(nets, own, false, dimension, rows);
    Departure far = departure_of(nets, twin, own->reversed, dimension, rows);
    const double speeds = far.speed / near.speed;
    const double square = kw_dot(far.slopes, far.slopes, SLOPES);
    const double ratio = sqrt(square / kw_dot(near.slopes, near.slopes, SLOPES));
    kw_add_scaled(far.slopes, ratio, near.slopes, SLOPES);
    own->smooth = twin->smooth = kw_dot(far.slopes, far.slopes, SLOPES) < SMOOTH * SMOOTH * square;
    own->ratio = own->smooth ? ratio : speeds > 1 / STEEPEST && speeds < STEEPEST ? speeds : 1;
    twin->ratio = 1 / own->ratio;
    own->crease = twin->crease = !own->smooth && dimension == 3 &&
                                 nets[own->side / 4].size[own->side / 2 % 2] > 2 &&
                                 angle_between(nets, own, &near, &far, rows) > KW_WELDED_ANGLE;
}

KwAdjacency kw_adjacency_of(const KwSpline *spline, const KwNet *nets) {
    const int count = spline->space->elements;
    KwAdjacency adjacency = {count, nets, NULL, g_new0(int, 4 * count + 1), LEAST_SLACK};
    g_autoptr(GArray) overlaps = kw_overlaps_find(spline->space, nets);
    for (guint i = 0; i < overlaps->len; i++)
        adjacency.slack =
            fmax(adjacency.slack, SLACK_OF_NOISE * g_array_index(overlaps, KwOverlap, i).noise);
    g_autoptr(GArray) halves = halves_of(overlaps);
    lay_segments(&adjacency, halves);
    g_autofree double *rows = g_new0(double, 2 * (size_t)nets->width);
    for (int i = 0; i < adjacency.firsts[4 * (size_t)count]; i++)
        if (adjacency.segments[i].twin > i)
            compare_twins(&adjacency, &adjacency.segments[i], spline->dimension, rows);
    return adjacency;
}

void kw_adjacency_clear(KwAdjacency *adjacency) {
    g_free(adjacency->segments);
    g_free(adjacency->firsts);
}
