#include "core/edit/fit/corridor.h"

#include "core/base/vector.h"
#include "core/edit/fit/turns.h"

// No point says where the shape runs in a gap, so the corridor widens by this share of its bulge.
static const double LEEWAY = 0.5;

// And by this share of the noise, up to this share of the gap.
static const double NOISE_LEEWAY = 0.25, MOST_NOISE_LEEWAY = 0.02;

// However large the tolerance, a straight stays this near, as a share of its length.
static const double STRAIGHTNESS = 1e-3;

// Parameters along a chord follow the points' progress, which noise can stop. This share follows
// the gaps instead, so that they ascend strictly.
static const double GAP_SHARE = 0.02;

static const double STEEPEST_BOW = G_PI / 3, LEAST_REACH = 0.25;

enum {
    BULGE_SIDES = 8
};

// A cubic over a chord, as Hermite gives it: by how much its tangents differ from the chord's.
typedef struct {
    double ends[2][3];
    double height; // of an arc with such angles
    double length;
} Bulge;

// The unit vector at right angles to `chord`, towards the direction of `other`.
static void sideways(const KwChord *chord, const KwChord *other, double vector[3]) {
    const double along = kw_dot(other->direction, chord->direction, 3);
    for (int c = 0; c < 3; c++)
        vector[c] = other->direction[c] - along * chord->direction[c];
    if (!kw_normalise(vector))
        vector[0] = vector[1] = vector[2] = 0;
}

// At the nose of an airfoil, one end of a gap is far steeper than the other. A tangent of full
// length would overshoot there, so it ends where it meets the other. Returns the share that is
// left.
static double reach_of(const double bows[2], int side) {
    if (bows[side] < KW_BLUNT_TURN)
        return 1;
    return CLAMP(3 * sin(bows[!side]) / sin(bows[0] + bows[1]), LEAST_REACH, 1);
}

static Bulge bulge_of(const KwOutline *outline, int index) {
    const KwChord *chord = kw_outline_at(outline, index);
    double bows[2] = {0};
    double ways[2][3] = {{0}};
    for (int side = 0; side < 2; side++)
        if (!kw_outline_breaks_at(outline, index + side)) {
            bows[side] = fmin(kw_outline_bow(outline, index, side), STEEPEST_BOW);
            sideways(chord, kw_outline_at(outline, index + 2 * side - 1), ways[side]);
        }
    // At a corner or an end, the chord is an arc.
    for (int side = 0; side < 2; side++)
        if (kw_outline_breaks_at(outline, index + side)) {
            bows[side] = bows[!side];
            for (int c = 0; c < 3; c++)
                ways[side][c] = -ways[!side][c];
        }

    const double squares = bows[0] * bows[0] + bows[1] * bows[1];
    const double product = bows[0] * bows[1] * kw_dot(ways[0], ways[1], 3);
    const double reaches[] = {reach_of(bows, 0), reach_of(bows, 1)};
    Bulge bulge = {.height = chord->gap * kw_dot(reaches, bows, 2) / 8,
                   .length = chord->length * (1 + (2 * squares - product) / 30)};
    for (int side = 0; side < 2; side++)
        for (int c = 0; c < 3; c++)
            bulge.ends[side][c] =
                chord->gap *
                (reaches[side] * bulge.length / chord->length *
                     (cos(bows[side]) * chord->direction[c] + sin(bows[side]) * ways[side][c]) -
                 chord->direction[c]);
    return bulge;
}

static void add_station(KwCorridor *corridor, const double place[3], KwStation station) {
    kw_polygon_add(corridor->polygon, place);
    g_array_append_val(corridor->stations, station);
}

// The stations within the gap from `from`, which is the last one so far.
static void add_bulge(KwCorridor *corridor, const KwPolygonVertex *from, const Bulge *bulge,
                      double step) {
    const KwStation start = *kw_corridor_at(corridor, kw_polygon_sides(corridor->polygon));
    for (int k = 1; k < BULGE_SIDES; k++) {
        const double s = (double)k / BULGE_SIDES;
        double place[3];
        for (int c = 0; c < 3; c++)
            place[c] = from->place[c] + s * (from[1].place[c] - from->place[c]) +
                       s * (1 - s) * ((1 - s) * bulge->ends[0][c] - s * bulge->ends[1][c]);
        add_station(corridor, place, (KwStation){.at = start.at + s * step, .width = start.width});
    }
}

// For each point of a chord, how far along it is, from 0 to 1 and strictly ascending.
static double *progress_along(const GArray *points, const KwChord *chord) {
    const KwPolygonVertex *first = kw_polygon_at(points, chord->first);
    const int last = chord->last - chord->first;
    double *progress = g_new0(double, last + 1);
    g_autofree double *shares = g_new0(double, last + 1);
    double most = 0;
    for (int i = 0; i <= last; i++) {
        kw_line_distance(first->place, first[last].place, first[i].place, &shares[i]);
        progress[i] = most = fmax(most, shares[i]);
    }
    const double weight = chord->length > 0 ? GAP_SHARE : 1;
    double least = 1;
    for (int i = last; i >= 0; i--) {
        least = fmin(least, shares[i]);
        progress[i] = (1 - weight) * (progress[i] + least) / 2 +
                      weight * (first[i].run - first->run) / (first[last].run - first->run);
    }
    return progress;
}

// All its stations but the last. Returns the parameter of that.
static double add_chord(KwCorridor *corridor, const GArray *points, const KwOutline *outline,
                        int index, KwSpacing spacing, bool curved, double at) {
    const KwChord *chord = kw_outline_at(outline, index);
    const KwChord *before = kw_outline_at(outline, index - 1);
    const double scatter = chord->last > chord->first + 1 ? 2 * chord->slack : 0;
    const bool bulges = curved && kw_chord_is_bare(chord) && chord->length > 0;
    const Bulge bulge = bulges ? bulge_of(outline, index)
                               : (Bulge){.length = chord->length > 0 ? chord->length : chord->gap};
    g_autofree double *progress = progress_along(points, chord);
    for (int i = chord->first; i < chord->last; i++) {
        const KwPolygonVertex *from = kw_polygon_at(points, i);
        const double advance =
            bulge.length * (progress[i + 1 - chord->first] - progress[i - chord->first]);
        const double step = spacing == KW_CENTRIPETAL ? sqrt(from[1].run - from->run) : advance;
        KwStation station = {.at = at, .width = outline->tolerance, .given = true};
        if (i == chord->first) {
            station.pinned = i == 0 || chord->corner;
            station.junction = chord->straight || (before && before->straight);
        }
        if (chord->straight)
            station.width = fmin(station.width, STRAIGHTNESS * chord->length + scatter);
        if (i == chord->widest && bulge.height > 0)
            station.width += LEEWAY * bulge.height +
                             fmin(NOISE_LEEWAY * chord->noise, MOST_NOISE_LEEWAY * chord->gap);
        add_station(corridor, from->place, station);
        if (i == chord->widest && bulge.height > 0)
            add_bulge(corridor, from, &bulge, step);
        at += step;
    }
    return at;
}

KwCorridor kw_corridor_of(const GArray *points, const KwOutline *outline, KwSpacing spacing,
                          bool curved) {
    KwCorridor corridor = {kw_polygon_new(), g_array_new(false, false, sizeof(KwStation)),
                           !kw_outline_breaks_at(outline, 0), outline->tolerance};
    double end = 0;
    for (int i = 0; i < kw_outline_count(outline); i++)
        end = add_chord(&corridor, points, outline, i, spacing, curved, end);
    add_station(
        &corridor, kw_polygon_at(points, kw_polygon_sides(points))->place,
        (KwStation){
            .at = end, .width = outline->tolerance, .given = !corridor.periodic, .pinned = true});
    for (guint i = 0; i < corridor.stations->len; i++)
        g_array_index(corridor.stations, KwStation, i).at /= end;
    return corridor;
}

void kw_corridor_clear(KwCorridor *corridor) {
    g_clear_pointer(&corridor->polygon, g_array_unref);
    g_clear_pointer(&corridor->stations, g_array_unref);
}

int kw_corridor_find(const KwCorridor *corridor, double t) {
    const int sides = kw_polygon_sides(corridor->polygon);
    const double periods = corridor->periodic ? floor(t) : 0;
    int low = 0;
    for (int high = sides - 1; low < high;) {
        const int middle = (low + high + 1) / 2;
        if (kw_corridor_at(corridor, middle)->at <= t - periods)
            low = middle;
        else
            high = middle - 1;
    }
    return low + sides * (int)periods;
}

int kw_corridor_place(const KwCorridor *corridor, double t, double place[3]) {
    t = corridor->periodic ? t - floor(t) : t;
    const int side = kw_corridor_find(corridor, t) % kw_polygon_sides(corridor->polygon);
    const KwStation *station = kw_corridor_at(corridor, side);
    const KwPolygonVertex *from = kw_polygon_at(corridor->polygon, side);
    const double share = fmin(fmax((t - station->at) / (station[1].at - station->at), 0), 1);
    for (int c = 0; c < 3; c++)
        place[c] = from->place[c] + share * (from[1].place[c] - from->place[c]);
    return side;
}
