#include "core/edit/fit/outline.h"

#include "core/base/vector.h"
#include "core/edit/fit/noise.h"

// A chord passes its points within this range, in tolerances: nearer only what the noise allows.
static const double LEAST_SLACK = 0.02, MOST_SLACK = 2;

// Points are one place, measured again, if the chords to and from them are this much longer.
static const double CLUSTER_RATIO = 20;

static const double BARE_SHARE = 0.7, NOISES_PER_FEATURE = 15;

enum {
    LOPSIDED = 32 // the ratio of the parts of a split
};

static const double *place_of(const GArray *polygon, int index) {
    return kw_polygon_at(polygon, index)->place;
}

typedef struct {
    const GArray *polygon;
    const double *noise;
    double tolerance;
    bool closed;
    GArray *kept; // of int, ascending
} Thinning;

static int kept_at(const Thinning *thinning, int index) {
    return g_array_index(thinning->kept, int, index);
}

static double slack_at(const Thinning *thinning, int index) {
    return CLAMP(thinning->noise[index], LEAST_SLACK * thinning->tolerance,
                 MOST_SLACK * thinning->tolerance);
}

// The point between two others that is furthest beyond its slack from their chord, or 0.
static int furthest_between(const Thinning *thinning, int first, int last) {
    const GArray *polygon = thinning->polygon;
    int furthest = 0;
    double most = 0;
    for (int i = first + 1; i < last; i++) {
        const double distance = kw_line_distance(place_of(polygon, first), place_of(polygon, last),
                                                 place_of(polygon, i), NULL);
        if (distance > most && distance > slack_at(thinning, i)) {
            most = distance;
            furthest = i;
        }
    }
    return furthest;
}

// Douglas and Peucker's. A lopsided split is joined by one in the middle, to bound the time.
static void split(const Thinning *thinning) {
    g_autoptr(GArray) ends = g_array_new(false, false, sizeof(int));
    g_array_append_vals(thinning->kept, (int[]){0}, 1);
    g_array_append_vals(ends, (int[]){kw_polygon_sides(thinning->polygon)}, 1);
    while (ends->len > 0) {
        const int first = kept_at(thinning, (int)thinning->kept->len - 1);
        const int last = g_array_index(ends, int, ends->len - 1);
        const int furthest = furthest_between(thinning, first, last);
        const int middle = (first + last) / 2;
        if (!furthest) {
            g_array_append_val(thinning->kept, last);
            g_array_set_size(ends, ends->len - 1);
        } else if (MIN(furthest - first, last - furthest) < (last - first) / LOPSIDED) {
            g_array_append_vals(ends, (int[]){MAX(furthest, middle), MIN(furthest, middle)}, 2);
        } else {
            g_array_append_val(ends, furthest);
        }
    }
}

// Splitting leaves points that its later splits have made needless.
static void rejoin(const Thinning *thinning) {
    int *kept = (int *)thinning->kept->data;
    int count = 1;
    for (int i = 1; i < (int)thinning->kept->len; i++)
        if (i + 1 == (int)thinning->kept->len ||
            furthest_between(thinning, kept[count - 1], kept[i + 1]))
            kept[count++] = kept[i];
    g_array_set_size(thinning->kept, count);
}

static double distance_between(const Thinning *thinning, int from, int to) {
    return kw_distance(place_of(thinning->polygon, kept_at(thinning, from)),
                       place_of(thinning->polygon, kept_at(thinning, to)));
}

// The length of the chord that leads away from the place of the first or last kept point.
static double chord_leaving(const Thinning *thinning, int end, int way) {
    for (int i = end + way; i >= 0 && i < (int)thinning->kept->len; i += way)
        if (distance_between(thinning, end, i) > MOST_SLACK * thinning->tolerance)
            return distance_between(thinning, i - way, i);
    return INFINITY;
}

// Beyond an end lies nothing, or the other side of the seam.
static double chord_between(const Thinning *thinning, int from, int to) {
    const int last = (int)thinning->kept->len - 1;
    if (from >= 0 && to <= last)
        return distance_between(thinning, from, to);
    if (!thinning->closed)
        return INFINITY;
    return from < 0 ? chord_leaving(thinning, last, -1) : chord_leaving(thinning, 0, 1);
}

// The last of the kept points from `first` on that are one place.
static int cluster_end(const Thinning *thinning, int first) {
    const double most = fmin(MOST_SLACK * thinning->tolerance,
                             chord_between(thinning, first - 1, first) / CLUSTER_RATIO);
    double radius = 0;
    for (int last = first + 1;
         last < (int)thinning->kept->len && distance_between(thinning, first, last) <= most;
         last++) {
        radius = fmax(radius, distance_between(thinning, first, last));
        const bool all = first == 0 && last + 1 == (int)thinning->kept->len;
        if (!all && chord_between(thinning, last, last + 1) >= CLUSTER_RATIO * radius)
            return last;
    }
    return first;
}

static void merge_clusters(const Thinning *thinning) {
    g_autoptr(GArray) merged = g_array_new(false, false, sizeof(int));
    const int count = (int)thinning->kept->len;
    for (int first = 0; first < count;) {
        const int last = cluster_end(thinning, first);
        const int middle = first == 0 ? 0 : last + 1 == count ? last : (first + last) / 2;
        g_array_append_vals(merged, (int[]){kept_at(thinning, middle)}, 1);
        first = last + 1;
    }
    g_array_append_vals(g_array_set_size(thinning->kept, 0), merged->data, merged->len);
}

static KwChord chord_of(const Thinning *thinning, int first, int last) {
    const GArray *polygon = thinning->polygon;
    KwChord chord = {.first = first, .last = last, .widest = first};
    for (int c = 0; c < 3; c++)
        chord.direction[c] = place_of(polygon, last)[c] - place_of(polygon, first)[c];
    chord.length = kw_length(chord.direction);
    for (int c = 0; c < 3 && chord.length > 0; c++)
        chord.direction[c] /= chord.length;
    for (int i = first; i < last; i++) {
        const double gap = kw_distance(place_of(polygon, i), place_of(polygon, i + 1));
        if (i == first)
            chord.end_gaps[0] = gap;
        chord.end_gaps[1] = gap;
        if (gap > chord.gap) {
            chord.gap = gap;
            chord.widest = i;
        }
        chord.noise = fmax(chord.noise, thinning->noise[i]);
        chord.slack = fmax(chord.slack, slack_at(thinning, i));
    }
    return chord;
}

KwOutline kw_outline_of(const GArray *polygon, bool closed, double tolerance) {
    g_autofree double *noise = kw_polygon_noise(polygon);
    g_autoptr(GArray) kept = g_array_new(false, false, sizeof(int));
    const Thinning thinning = {polygon, noise, tolerance, closed, kept};
    split(&thinning);
    rejoin(&thinning);
    merge_clusters(&thinning);

    const KwOutline outline = {g_array_new(false, false, sizeof(KwChord)), closed, tolerance,
                               kw_polygon_length(polygon)};
    for (int i = 0; i + 1 < (int)kept->len; i++) {
        const KwChord chord = chord_of(&thinning, kept_at(&thinning, i), kept_at(&thinning, i + 1));
        g_array_append_val(outline.chords, chord);
    }
    const int count = kw_outline_count(&outline);
    for (int i = closed ? 0 : 1; i < count; i++) {
        const double *before =
            g_array_index(outline.chords, KwChord, (i + count - 1) % count).direction;
        KwChord *chord = &g_array_index(outline.chords, KwChord, i);
        chord->turn = kw_angle(before, chord->direction);
        kw_cross(before, chord->direction, chord->axis);
    }
    return outline;
}

void kw_outline_clear(KwOutline *outline) {
    g_clear_pointer(&outline->chords, g_array_unref);
}

KwChord *kw_outline_at(const KwOutline *outline, int index) {
    const int count = kw_outline_count(outline);
    if (outline->closed)
        index = (index % count + count) % count;
    return index >= 0 && index < count ? &g_array_index(outline->chords, KwChord, index) : NULL;
}

bool kw_chord_is_bare(const KwChord *chord) {
    return chord->gap > BARE_SHARE * chord->length;
}

bool kw_chord_stands_out(const KwChord *chord) {
    return chord->length > NOISES_PER_FEATURE * chord->noise;
}
