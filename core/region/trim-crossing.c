#include "core/region/trim-crossing.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Curves that come this close have met.
static const double MET = 1e-13;

// The step of a difference quotient, relative to the stretch of a chord.
static const double TANGENT_STEP = 1e-6;

enum {
    MOST_MEETINGS = 10000, // joining the pieces again takes quadratic time
    NEWTON_STEPS = 12,
    BISECTIONS = 52,
};

// A chord among those of all tracks.
typedef struct {
    KwTrack *track;
    int index;
    KwUv low, high;
} Entry;

static KwUv minus(KwUv a, KwUv b) {
    return (KwUv){a.u - b.u, a.v - b.v};
}

static double cross(KwUv a, KwUv b) {
    return a.u * b.v - a.v * b.u;
}

double kw_uv_distance(KwUv a, KwUv b) {
    return hypot(a.u - b.u, a.v - b.v);
}

// The shares at which the two lines would meet if they had no ends; not finite if they are
// parallel.
static void meet(const KwUv a[2], const KwUv b[2], double shares[2]) {
    const KwUv along_a = minus(a[1], a[0]);
    const KwUv along_b = minus(b[1], b[0]);
    const KwUv between = minus(b[0], a[0]);
    const double turn = cross(along_a, along_b);
    shares[0] = turn != 0 ? cross(between, along_b) / turn : INFINITY;
    shares[1] = turn != 0 ? cross(between, along_a) / turn : INFINITY;
}

bool kw_lines_cross(const KwUv a[2], const KwUv b[2], double shares[2]) {
    meet(a, b, shares);
    return shares[0] >= 0 && shares[0] <= 1 && shares[1] >= 0 && shares[1] <= 1;
}

static KwUv scaled(const KwTrack *track, KwUv at) {
    return kw_uv_step(track->origin, at, track->size);
}

KwTrack kw_track_of(const KwLoop *loop, KwUv low, KwUv high) {
    KwTrack track = {.loop = loop,
                     .origin = low,
                     .size = minus(high, low),
                     .chords = g_array_new(false, false, sizeof(KwTrimChord)),
                     .cuts = g_array_new(false, false, sizeof(KwTrimCut))};
    track.low = scaled(&track, loop->low);
    track.high = scaled(&track, loop->high);
    g_autoptr(GArray) all = kw_loop_chords(loop);
    KwUv last = scaled(&track, g_array_index(all, KwTrimChord, all->len - 1).ends[1]);
    for (guint i = 0; i < all->len; i++) {
        KwTrimChord chord = g_array_index(all, KwTrimChord, i);
        chord.ends[0] = last;
        chord.ends[1] = scaled(&track, chord.ends[1]);
        if (kw_uv_distance(chord.ends[0], chord.ends[1]) > 2 * KW_TRIM_NEAR) {
            g_array_append_val(track.chords, chord);
            last = chord.ends[1];
        }
    }
    if (track.chords->len > 0)
        g_array_index(track.chords, KwTrimChord, 0).ends[0] = last;
    return track;
}

void kw_track_clear(KwTrack *track) {
    g_array_unref(track->chords);
    g_array_unref(track->cuts);
}

static const KwTrimChord *chord_of(const Entry *entry) {
    return kw_track_chord(entry->track, entry->index);
}

static const KwSpline *curve_of(const Entry *entry) {
    return entry->track->loop->curves->pdata[chord_of(entry)->curve];
}

static KwUv curve_at(const Entry *entry, double t) {
    return scaled(entry->track, kw_curve_at(curve_of(entry), t));
}

// The share of the chord that is nearest to `at`.
static double share_of(const KwTrimChord *chord, KwUv at) {
    return kw_uv_share(minus(at, chord->ends[0]), minus(chord->ends[1], chord->ends[0]));
}

// Even a straight curve may run at an uneven speed.
static KwTrimCut cut_at(const Entry *entry, double share) {
    const KwTrimChord *chord = chord_of(entry);
    double t[] = {chord->t[0], chord->t[1]};
    for (int i = 0; i < BISECTIONS && share > 0 && share < 1; i++) {
        const double middle = (t[0] + t[1]) / 2;
        t[share_of(chord, curve_at(entry, middle)) > share] = middle;
    }
    return (KwTrimCut){entry->index, share, t[share > 0]};
}

// Moves two cuts to where the curves cross, by Newton's method. They stay if that is not nearby.
static void refine(const Entry *const pair[2], KwTrimCut cuts[2]) {
    double t[] = {cuts[0].t, cuts[1].t};
    for (int round = 0; round < NEWTON_STEPS; round++) {
        KwUv tangents[2][2];
        double steps[2];
        for (int k = 0; k < 2; k++) {
            const KwTrimChord *chord = chord_of(pair[k]);
            const double stretch = chord->t[1] - chord->t[0];
            const double middle = chord->t[0] + stretch / 2;
            if (!(fabs(t[k] - middle) <= 2 * stretch))
                return;
            t[k] = kw_knots_confine(curve_of(pair[k])->space->knots[0], t[k]);
            steps[k] = copysign(TANGENT_STEP * stretch, middle - t[k]);
            tangents[k][0] = curve_at(pair[k], t[k]);
            tangents[k][1] = curve_at(pair[k], t[k] + steps[k]);
        }
        if (kw_uv_distance(tangents[0][0], tangents[1][0]) <= MET) {
            cuts[0].t = t[0];
            cuts[1].t = t[1];
            return;
        }
        double shares[2];
        meet(tangents[0], tangents[1], shares);
        for (int k = 0; k < 2; k++)
            t[k] += shares[k] * steps[k];
    }
}

static bool add_cuts(const Entry *const pair[2], const double shares[2]) {
    KwTrimCut cuts[] = {cut_at(pair[0], shares[0]), cut_at(pair[1], shares[1])};
    refine(pair, cuts);
    for (int k = 0; k < 2; k++)
        g_array_append_val(pair[k]->track->cuts, cuts[k]);
    return true;
}

static bool follows(const Entry *a, const Entry *b) {
    return a->track == b->track && chord_of(a) == kw_track_chord(b->track, b->index + 1);
}

// Where the end of `a` lies on `b`. Its start is the end of another chord.
static bool cut_touching(const Entry *a, const Entry *b) {
    const KwUv end = chord_of(a)->ends[1];
    const double share = share_of(chord_of(b), end);
    return !follows(b, a) && kw_uv_distance(end, kw_chord_at(chord_of(b), share)) <= KW_TRIM_NEAR &&
           add_cuts((const Entry *[]){a, b}, (double[]){1, share});
}

static bool cut_crossing(const Entry *a, const Entry *b) {
    double shares[2];
    return !follows(a, b) && !follows(b, a) &&
           kw_lines_cross(chord_of(a)->ends, chord_of(b)->ends, shares) &&
           add_cuts((const Entry *[]){a, b}, shares);
}

static int leftmost_first(gconstpointer a, gconstpointer b) {
    return kw_compare(((const Entry *)a)->low.u, ((const Entry *)b)->low.u);
}

static int earlier_first(gconstpointer a, gconstpointer b) {
    const KwTrimCut *first = a;
    const KwTrimCut *second = b;
    return first->chord != second->chord ? first->chord - second->chord
                                         : kw_compare(first->share, second->share);
}

static GArray *sorted_entries(KwTrack *tracks, int count) {
    GArray *entries = g_array_new(false, false, sizeof(Entry));
    for (KwTrack *track = tracks; track < tracks + count; track++) {
        for (int i = 0; i < (int)track->chords->len; i++) {
            const KwUv *p = kw_track_chord(track, i)->ends;
            const Entry entry = {
                track,
                i,
                {fmin(p[0].u, p[1].u), fmin(p[0].v, p[1].v)},
                {fmax(p[0].u, p[1].u) + KW_TRIM_NEAR, fmax(p[0].v, p[1].v) + KW_TRIM_NEAR}};
            g_array_append_val(entries, entry);
        }
    }
    g_array_sort(entries, leftmost_first);
    return entries;
}

bool kw_tracks_cut(KwTrack *tracks, int count, GError **error) {
    g_autoptr(GArray) list = sorted_entries(tracks, count);
    const Entry *entries = (Entry *)list->data;
    int meetings = 0;
    for (guint i = 0; i < list->len; i++) {
        const Entry *a = &entries[i];
        for (const Entry *b = a + 1; b < entries + list->len && b->low.u <= a->high.u; b++) {
            if (b->low.v <= a->high.v && a->low.v <= b->high.v)
                meetings += cut_touching(a, b) + cut_touching(b, a) + cut_crossing(a, b);
            if (meetings > MOST_MEETINGS)
                return kw_fail(error, KW_ERROR_REFUSED, "the trims meet in more than %d places",
                               MOST_MEETINGS);
        }
    }
    for (int i = 0; i < count; i++)
        g_array_sort(tracks[i].cuts, earlier_first);
    return true;
}
