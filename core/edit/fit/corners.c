#include "core/edit/fit/corners.h"

#include "core/base/vector.h"
#include "core/edit/fit/polyline.h"
#include "core/edit/fit/straights.h"
#include "core/edit/fit/turns.h"

// A corner turns this many times as much as the curvature on its sides explains.
static const double KINK_RATIO = 2.5;

// Towards a nose, the curvature grows by this ratio from point to point. Where the neighbours turn
// by less than this share of its own turn, it must do so plainly, and on both sides.
static const double NOSE_GROWTH = 1.6, NOSE_SHARE = 1.0 / 16;

// A corner still shows between arms of this many tolerances.
static const double ARM = 3;

// A polyline ripples as noise does, but by more than this share of its length.
static const double MOST_NOISE = 0.005;

enum {
    CLEAN_GAPS = 3 // that follow one line or arc are no chance
};

// Whether the chord beside vertex `i` is a straight that neither noise nor uneven sampling made.
static bool is_sure_straight(const KwOutline *outline, int i, int way) {
    const KwChord *chord = kw_chord_beside(outline, i, way, 0);
    const bool very_long =
        chord->length >= KW_VERY_LONG_RATIO * kw_chord_beside(outline, i, -way, 0)->gap;
    return chord->straight && kw_chord_stands_out(chord) &&
           kw_turn_at(outline, i) >= (very_long ? KW_SLIGHT_TURN : KW_BLUNT_TURN);
}

// Whether the points on one side of `i` plainly lie on a line or on an arc.
static bool is_clean(const KwOutline *outline, int i, int way) {
    const KwChord *chord = kw_chord_beside(outline, i, way, 0);
    if (is_sure_straight(outline, i, way) || chord->last - chord->first > CLEAN_GAPS ||
        kw_outline_breaks_at(outline, i + way))
        return true;
    for (int k = 1; k < CLEAN_GAPS && !kw_outline_breaks_at(outline, i + (k + 1) * way); k++)
        if (!kw_turn_alike(outline, i + k * way, i + (k + 1) * way) ||
            !kw_within_ratio(kw_curvature_at(outline, i + k * way),
                             kw_curvature_at(outline, i + (k + 1) * way), KW_EVEN_RATIO))
            return false;
    return true;
}

// The tip of an airfoil may turn sharply at one or two points, but it is approached by ever more
// curvature, and a corner is not.
static bool is_nose(const KwOutline *outline, int i) {
    int growing = 0;
    int needed = 1;
    int partners = 0;
    for (int way = -1; way <= 1; way += 2) {
        int flank = i + way;
        if (kw_turn_at(outline, flank) >= KW_SHARP_TURN && kw_turn_alike(outline, i, flank)) {
            flank += way;
            partners++;
        }
        const double turn = kw_turn_at(outline, flank);
        if (!kw_turn_alike(outline, flank - way, flank) ||
            turn >= fmin(KW_SHARP_TURN, kw_turn_at(outline, i)) ||
            kw_outline_breaks_at(outline, flank) || kw_chord_beside(outline, i, way, 0)->straight)
            return false;
        if (turn < NOSE_SHARE * kw_turn_at(outline, i)) {
            if (turn < fmax(KW_GENTLE_TURN, KINK_RATIO * kw_doubt_at(outline, flank, 0)))
                return false;
            needed = 2;
        }
        growing +=
            !kw_turn_alike(outline, flank, flank + way) ||
            (kw_turn_at(outline, flank + way) < turn &&
             kw_curvature_at(outline, flank) > NOSE_GROWTH * kw_curvature_at(outline, flank + way));
    }
    return growing >= needed && partners < 2;
}

// A jog that the tolerance swallows is no corner, however sharp.
static bool outlasts_tolerance(const KwOutline *outline, int i) {
    double arms[2][3] = {{0}};
    for (int side = 0; side < 2; side++) {
        double left = ARM * outline->tolerance;
        for (int skip = 0; left > 0 && skip <= kw_outline_count(outline) / 4; skip++) {
            const KwChord *chord = kw_chord_beside(outline, i, 2 * side - 1, skip);
            if (!chord)
                break;
            for (int c = 0; c < 3; c++)
                arms[side][c] += fmin(left, chord->length) * chord->direction[c];
            left -= chord->length;
        }
    }
    return kw_angle(arms[0], arms[1]) >= kw_turn_at(outline, i) / 2;
}

static bool is_plausible(const KwOutline *outline, int i, double least) {
    return kw_is_inner(outline, i) && !kw_outline_at(outline, i)->corner &&
           kw_turn_at(outline, i) >= least &&
           kw_turn_at(outline, i) > KINK_RATIO * kw_doubt_at(outline, i, 0) &&
           outlasts_tolerance(outline, i);
}

// Whether points along a chord show that it bends, so that its ends are samples of a curve.
static bool bends_within(const KwOutline *outline, int i) {
    double bows = 0;
    for (int way = -1; way <= 1; way += 2)
        if (!kw_chord_is_bare(kw_chord_beside(outline, i, way, 0)))
            bows += kw_suggested_bow(outline, i, way);
    return kw_turn_at(outline, i) < 1.5 * bows;
}

static bool is_sharp(const KwOutline *outline, int i) {
    return is_plausible(outline, i, KW_SHARP_TURN) && !is_nose(outline, i) &&
           !bends_within(outline, i);
}

// Whether the vertex halves a slight arc between two corners, in steps that are finer than the
// sides beyond them, as on the tip of a gear's tooth.
static bool halves_arc(const KwOutline *outline, int i) {
    for (int way = -1; way <= 1; way += 2) {
        const KwChord *step = kw_chord_beside(outline, i, way, 0);
        const KwChord *side = kw_chord_beside(outline, i, way, 1);
        if (!kw_chord_is_bare(step) || (side && side->length < KW_EVEN_RATIO * step->length))
            return false;
    }
    return kw_turn_at(outline, i) < KW_SLIGHT_TURN &&
           kw_within_ratio(kw_chord_beside(outline, i, -1, 0)->length,
                           kw_chord_beside(outline, i, 1, 0)->length, KW_TESSELLATED_RATIO);
}

// Thinning may have joined the first steps of the arc beyond vertex `i` to the chord on this side.
// Returns the turn that they would have.
static double swallowed_turn(const KwOutline *outline, int i, int way, double bow_beyond) {
    const KwChord *chord = kw_chord_beside(outline, i, way, 0);
    const double curvature = 2 * bow_beyond / kw_chord_beside(outline, i, -way, 0)->length;
    const double step = chord->end_gaps[way < 0];
    return chord->last > chord->first + 1 && curvature * step * step < 4 * chord->slack
               ? sqrt(2 * chord->slack * curvature)
               : 0;
}

// Whether the vertex is the last of an evenly sampled wave, whose inflection beside it explains no
// turn.
static bool ends_wave(const KwOutline *outline, int i, int way) {
    if (!kw_outline_breaks_at(outline, i - way) || kw_outline_breaks_at(outline, i + way) ||
        kw_outline_breaks_at(outline, i + 2 * way) || kw_turn_alike(outline, i, i + 2 * way))
        return false;
    const double step = kw_chord_beside(outline, i, -way, 0)->length;
    for (int skip = 0; skip < 3; skip++)
        if (!kw_within_ratio(kw_chord_beside(outline, i, way, skip)->gap, step, KW_EVEN_RATIO))
            return false;
    return kw_turn_at(outline, i) <
           KINK_RATIO * (kw_turn_at(outline, i + way) + kw_turn_at(outline, i + 2 * way));
}

static double noise_at(const KwOutline *outline, int i) {
    return fmax(kw_chord_beside(outline, i, -1, 0)->noise,
                kw_chord_beside(outline, i, 1, 0)->noise);
}

static bool is_kink(const KwOutline *outline, int i) {
    if (!is_plausible(outline, i, KW_GENTLE_TURN) || is_nose(outline, i) ||
        ends_wave(outline, i, -1) || ends_wave(outline, i, 1))
        return false;
    double bows[2];
    kw_suggested_bows(outline, i, bows);
    // Three points alone are an arc, but between two corners a vertex is a third.
    if (isnan(bows[0]))
        return kw_outline_count(outline) > 2 && !halves_arc(outline, i);
    // Any point may be off by the tolerance, unless its neighbours show otherwise.
    const bool clean = is_clean(outline, i, -1) && is_clean(outline, i, 1);
    const double scatter = clean ? 0 : fmax(noise_at(outline, i), 2 * outline->tolerance);
    const double swallowed =
        swallowed_turn(outline, i, -1, bows[1]) + swallowed_turn(outline, i, 1, bows[0]);
    return kw_turn_at(outline, i) >
           KINK_RATIO * (bows[0] + bows[1]) + swallowed + kw_doubt_at(outline, i, scatter);
}

static void mark(const KwOutline *outline, bool (*is_corner)(const KwOutline *, int)) {
    const int count = kw_outline_count(outline);
    g_autofree bool *found = g_new0(bool, count);
    for (int i = 0; i < count; i++)
        found[i] = is_corner(outline, i);
    for (int i = 0; i < count; i++)
        kw_outline_at(outline, i)->corner |= found[i];
}

static bool ends_chamfer(const KwOutline *outline, int i) {
    return is_plausible(outline, i, KW_BLUNT_TURN) && !is_nose(outline, i) &&
           (kw_is_chamfer(outline, i - 1) || kw_is_chamfer(outline, i));
}

static bool continues_polyline(const KwOutline *outline, int i, int way) {
    if (!is_plausible(outline, i, KW_GENTLE_TURN) || is_nose(outline, i))
        return false;
    const double turn = kw_turn_at(outline, i);
    const double noise =
        noise_at(outline, i) < MOST_NOISE * outline->length ? noise_at(outline, i) : 0;
    return (turn >= KW_BLUNT_TURN && kw_follows_corner(outline, i, way)) ||
           (turn > kw_doubt_at(outline, i, fmax(noise, 2 * outline->tolerance)) &&
            kw_is_polyline_vertex(outline, i));
}

void kw_outline_find_corners(const KwOutline *outline) {
    const int count = kw_outline_count(outline);
    kw_outline_find_straights(outline);
    mark(outline, is_sharp);
    mark(outline, ends_chamfer);
    mark(outline, is_kink);
    for (int way = -1; way <= 1; way += 2)
        for (int k = 0; k < (outline->closed ? 2 : 1) * count; k++) {
            const int i = way > 0 ? k : count - 1 - k;
            kw_outline_at(outline, i)->corner |= continues_polyline(outline, i, way);
        }
    mark(outline, is_kink);
}

bool kw_outline_runs_on(const KwOutline *outline) {
    return !kw_outline_at(outline, 0)->corner &&
           !(kw_outline_at(outline, -1)->corner &&
             kw_outline_at(outline, -1)->length <= outline->tolerance);
}
