#include "core/edit/fit/outline.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"

#include <stdlib.h>

// A chord passes its points within this range, in tolerances: nearer only what the noise allows.
static const double LEAST_SLACK = 0.02, MOST_SLACK = 2;

// The typical ripple is two standard deviations of the noise, and a chord between two noisy points
// misses others by up to six.
static const double NOISE_PER_RIPPLE = 3;

// Points are one place, measured again, if the chords to and from them are this much longer.
static const double CLUSTER_RATIO = 20;

static const double BARE_SHARE = 0.7;

enum {
    BLOCK = 32,        // points with one estimate of the noise
    FEWEST_RIPPLES = 8 // that tell noise from shape
};

static const double *place_of(const GArray *polygon, int index) {
    return kw_polygon_at(polygon, index)->place;
}

static void curvature_at(const GArray *polygon, int index, double curvature[3]) {
    const KwPolygonVertex *here = kw_polygon_at(polygon, index);
    const double before = kw_distance(here[-1].place, here->place);
    const double after = kw_distance(here[1].place, here->place);
    for (int c = 0; c < 3; c++)
        curvature[c] = 2 / (before + after) *
                       ((here[1].place[c] - here->place[c]) / after -
                        (here->place[c] - here[-1].place[c]) / before);
}

// Noise makes the curvature rise and fall from point to point, which a shape seldom does. This is
// the sideways distance that such a ripple stands for, or 0.
static double ripple_at(const GArray *polygon, int index) {
    double curvatures[4][3];
    double changes[3][3];
    for (int k = 0; k < 4; k++)
        curvature_at(polygon, index - 1 + k, curvatures[k]);
    double least = INFINITY;
    for (int k = 0; k < 3; k++) {
        for (int c = 0; c < 3; c++)
            changes[k][c] = curvatures[k + 1][c] - curvatures[k][c];
        const bool reverses = k == 0 || kw_dot(changes[k], changes[k - 1], 3) < 0;
        least = fmin(least, reverses ? kw_length(changes[k]) : 0);
    }
    const KwPolygonVertex *here = kw_polygon_at(polygon, index);
    const double gaps[] = {here->run - here[-1].run, here[1].run - here->run,
                           here[2].run - here[1].run};
    return least * gaps[1] * fmin(gaps[0], gaps[2]);
}

// Two in five ripples of pure noise are 0, so the median would be unsteady.
static double typical_of(const double *values, int count) {
    if (count < FEWEST_RIPPLES)
        return 0;
    g_autofree double *sorted = g_memdup2(values, count * sizeof *values);
    qsort(sorted, count, sizeof *sorted, kw_ascending);
    return sorted[(count - 1) * 2 / 3];
}

// For each point: that of the whole list, or that around it if it is more.
static double *estimate_noise(const GArray *polygon) {
    const int count = (int)polygon->len;
    const int ripples = MAX(count - 5, 0);
    g_autofree double *ripple = g_new0(double, ripples + 1);
    for (int i = 0; i < ripples; i++)
        ripple[i] = ripple_at(polygon, i + 2);
    const double overall = typical_of(ripple, ripples);

    double *noise = g_new0(double, count);
    for (int start = 0; start < count; start += BLOCK / 2) {
        const int from = CLAMP(start - 2, 0, MAX(ripples - BLOCK, 0));
        const double here = fmax(overall, typical_of(ripple + from, MIN(BLOCK, ripples)));
        for (int i = MAX(start - BLOCK / 2, 0); i < MIN(start + 3 * BLOCK / 2, count); i++)
            noise[i] = fmax(noise[i], NOISE_PER_RIPPLE * here);
    }
    return noise;
}

typedef struct {
    const GArray *polygon;
    const double *noise;
    double tolerance;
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
static void split(Thinning *thinning) {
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
        } else if (MIN(furthest - first, last - furthest) < (last - first) / BLOCK) {
            g_array_append_vals(ends, (int[]){MAX(furthest, middle), MIN(furthest, middle)}, 2);
        } else {
            g_array_append_val(ends, furthest);
        }
    }
}

// Splitting leaves points that its later splits have made needless.
static void rejoin(Thinning *thinning) {
    int *kept = (int *)thinning->kept->data;
    int count = 1;
    for (int i = 1; i < (int)thinning->kept->len; i++)
        if (i + 1 == (int)thinning->kept->len ||
            furthest_between(thinning, kept[count - 1], kept[i + 1]))
            kept[count++] = kept[i];
    g_array_set_size(thinning->kept, count);
}

static double chord_between(const Thinning *thinning, int from, int to) {
    if (from < 0 || to >= (int)thinning->kept->len)
        return INFINITY;
    return kw_distance(place_of(thinning->polygon, kept_at(thinning, from)),
                       place_of(thinning->polygon, kept_at(thinning, to)));
}

// The last of the kept points from `first` on that are one place.
static int cluster_end(const Thinning *thinning, int first) {
    const double most = fmin(MOST_SLACK * thinning->tolerance,
                             chord_between(thinning, first - 1, first) / CLUSTER_RATIO);
    double radius = 0;
    for (int last = first + 1; chord_between(thinning, first, last) <= most; last++) {
        radius = fmax(radius, chord_between(thinning, first, last));
        const bool all = first == 0 && last + 1 == (int)thinning->kept->len;
        if (!all && chord_between(thinning, last, last + 1) >= CLUSTER_RATIO * radius)
            return last;
    }
    return first;
}

static void merge_clusters(Thinning *thinning) {
    GArray *merged = g_array_new(false, false, sizeof(int));
    const int count = (int)thinning->kept->len;
    for (int first = 0; first < count;) {
        const int last = cluster_end(thinning, first);
        const int middle = first == 0 ? 0 : last + 1 == count ? last : (first + last) / 2;
        g_array_append_vals(merged, (int[]){kept_at(thinning, middle)}, 1);
        first = last + 1;
    }
    g_array_unref(thinning->kept);
    thinning->kept = merged;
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
    g_autofree double *noise = estimate_noise(polygon);
    Thinning thinning = {polygon, noise, tolerance, g_array_new(false, false, sizeof(int))};
    split(&thinning);
    rejoin(&thinning);
    merge_clusters(&thinning);

    const KwOutline outline = {g_array_new(false, false, sizeof(KwChord)), closed, tolerance};
    for (int i = 0; i + 1 < (int)thinning.kept->len; i++) {
        const KwChord chord = chord_of(&thinning, kept_at(&thinning, i), kept_at(&thinning, i + 1));
        g_array_append_val(outline.chords, chord);
    }
    g_array_unref(thinning.kept);
    for (int i = closed ? 0 : 1; i < kw_outline_count(&outline); i++) {
        const double *before = kw_outline_at(&outline, i - 1)->direction;
        KwChord *chord = kw_outline_at(&outline, i);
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
