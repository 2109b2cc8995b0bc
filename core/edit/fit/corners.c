// Vertex i is the start of chord i. `way` is -1 for the side before a vertex, and 1 for that after.
#include "core/edit/fit/corners.h"

#include "core/base/vector.h"

static const double DEGREE = G_PI / 180;

// Turns in degrees. Below the first there is no corner. From the second on, a corner makes its
// neighbour one, and from the third on it needs no other reason: a heptagon is a polygon, and an
// octagon a circle.
static const double GENTLE = 4, BLUNT = 25, SHARP = 50;

// A corner turns this many times as much as the curvature on its sides explains.
static const double KINK_RATIO = 2.5;

// A gap is a straight if it is this many times as wide as those beside it, where these are even,
// and in any case.
static const double LONG_RATIO = 4, VERY_LONG_RATIO = 20;

// Gaps within the first ratio are even, and within the second too even to be chance.
static const double EVEN_RATIO = 1.5, TESSELLATED_RATIO = 1.2;

// Curvatures within this ratio continue each other.
static const double LIKE_RATIO = 3;

// Towards a nose, the curvature grows by this ratio from point to point, and the neighbours turn by
// at least this share of its own turn.
static const double NOSE_GROWTH = 1.6, NOSE_SHARE = 1.0 / 16;

// A corner still shows between arms of this many tolerances.
static const double ARM = 3;

enum {
    CLEAN_GAPS = 3 // that follow one line or arc are no chance
};

// The chord beside vertex `i`, with `skip` others between them.
static KwChord *beside(const KwOutline *outline, int i, int way, int skip) {
    return kw_outline_at(outline, way > 0 ? i + skip : i - 1 - skip);
}

static bool is_inner(const KwOutline *outline, int i) {
    return kw_outline_at(outline, i - 1) && kw_outline_at(outline, i);
}

bool kw_outline_breaks_at(const KwOutline *outline, int chord) {
    return !is_inner(outline, chord) || kw_outline_at(outline, chord)->corner;
}

static double turn_at(const KwOutline *outline, int i) {
    return is_inner(outline, i) ? kw_outline_at(outline, i)->turn : 0;
}

static bool turn_alike(const KwOutline *outline, int i, int j) {
    return is_inner(outline, i) && is_inner(outline, j) &&
           kw_dot(kw_outline_at(outline, i)->axis, kw_outline_at(outline, j)->axis, 3) > 0;
}

static bool within(double a, double b, double ratio) {
    return a <= ratio * b && b <= ratio * a;
}

// A straight takes no part in a turn.
static double curvature_at(const KwOutline *outline, int i) {
    if (!is_inner(outline, i))
        return 0;
    const KwChord *before = beside(outline, i, -1, 0);
    const KwChord *after = beside(outline, i, 1, 0);
    const double length = (before->straight && !after->straight ? 0 : before->length) +
                          (after->straight && !before->straight ? 0 : after->length);
    return length > 0 ? 2 * after->turn / length : 0;
}

// How many times as wide the gap of `chord` is as those beyond vertex `i`; 0 unless they are even
// or it is very many.
static double lead_over(const KwOutline *outline, const KwChord *chord, int i, int way) {
    double least = INFINITY;
    double most = 0;
    for (int skip = 0, gaps = 0; gaps < 3; skip++) {
        const KwChord *other = beside(outline, i, way, skip);
        if (!other || LONG_RATIO * other->gap > chord->gap) {
            if (gaps < 2)
                return 0;
            break;
        }
        gaps += other->last - other->first;
        least = fmin(least, other->length / (other->last - other->first));
        most = fmax(most, other->gap);
    }
    const double lead = chord->gap / most;
    return most <= TESSELLATED_RATIO * least || lead >= VERY_LONG_RATIO ? lead : 0;
}

// Whether the curvature beyond vertex `i` goes on through it, as where the sampling just thins out.
static bool curves_on(const KwOutline *outline, int i, int way) {
    return turn_alike(outline, i, i + way) &&
           within(curvature_at(outline, i), curvature_at(outline, i + way), LIKE_RATIO);
}

static bool is_long(const KwOutline *outline, int i) {
    const KwChord *chord = kw_outline_at(outline, i);
    const bool before = lead_over(outline, chord, i, -1) > 0;
    const bool after = lead_over(outline, chord, i + 1, 1) > 0;
    // A flat on a round shaft is a gap in its circle, so that must not curve on.
    if (before && after && fmin(turn_at(outline, i), turn_at(outline, i + 1)) > 3 * GENTLE * DEGREE)
        return true;
    return (before && !curves_on(outline, i, -1)) || (after && !curves_on(outline, i + 1, 1));
}

// One short gap between two long chords, with a plain turn at each end.
static bool is_chamfer(const KwOutline *outline, int i) {
    const KwChord *chord = kw_outline_at(outline, i);
    return is_inner(outline, i) && is_inner(outline, i + 1) && kw_chord_is_bare(chord) &&
           fmin(turn_at(outline, i), turn_at(outline, i + 1)) >= BLUNT * DEGREE &&
           fmin(kw_outline_at(outline, i - 1)->length, kw_outline_at(outline, i + 1)->length) >=
               LONG_RATIO / 2 * chord->length;
}

// Whether many points lie along a chord that is far longer than the chords beside it.
static bool is_lined(const KwOutline *outline, int i) {
    const KwChord *chord = kw_outline_at(outline, i);
    int short_ones = 0;
    for (int side = 0; side < 2; side++) {
        const KwChord *other = beside(outline, i + side, 2 * side - 1, 0);
        if (other && LONG_RATIO * other->length <= chord->length)
            short_ones++;
        else if (other && turn_at(outline, i + side) < BLUNT * DEGREE)
            return false;
    }
    return short_ones > 0;
}

static void find_straights(const KwOutline *outline) {
    const int count = kw_outline_count(outline);
    g_autofree bool *straight = g_new0(bool, count);
    for (int i = 0; i < count; i++)
        straight[i] = kw_chord_is_bare(kw_outline_at(outline, i)) ? is_long(outline, i)
                                                                  : is_lined(outline, i);
    for (int i = 0; i < count; i++)
        kw_outline_at(outline, i)->straight = straight[i];
}

// The angle between the shape and the chord beside vertex `i`, as that side alone suggests it; NAN
// where it suggests nothing.
static double suggested_bow(const KwOutline *outline, int i, int way) {
    const KwChord *chord = beside(outline, i, way, 0);
    if (chord->straight || chord->length == 0)
        return 0;
    const double bow = kw_outline_breaks_at(outline, i + way)
                           ? NAN
                           : curvature_at(outline, i + way) * chord->length / 2;
    // An arc meets its chord at four times its height over its length.
    return kw_chord_is_bare(chord) ? bow : fmin(bow, 4 * chord->slack / chord->length);
}

// The same for both sides. One that suggests nothing is curved as the other is.
static void suggested_bows(const KwOutline *outline, int i, double bows[2]) {
    const double lengths[] = {beside(outline, i, -1, 0)->length, beside(outline, i, 1, 0)->length};
    for (int side = 0; side < 2; side++)
        bows[side] = suggested_bow(outline, i, 2 * side - 1);
    for (int side = 0; side < 2; side++)
        if (isnan(bows[side]) && !isnan(bows[!side]))
            bows[side] = bows[!side] > 0 ? bows[!side] * lengths[side] / lengths[!side] : 0;
}

// How much of the turn at `i` can come from points that are off by their slack, or by `least`.
static double doubt_at(const KwOutline *outline, int i, double least) {
    double doubt = 0;
    for (int way = -1; way <= 1; way += 2) {
        const KwChord *chord = beside(outline, i, way, 0);
        doubt += fmax(chord->slack, least) / chord->length;
    }
    return doubt;
}

// Whether the points on one side of `i` plainly lie on a line or on an arc.
static bool is_clean(const KwOutline *outline, int i, int way) {
    const KwChord *chord = beside(outline, i, way, 0);
    if (chord->last - chord->first > CLEAN_GAPS || kw_outline_breaks_at(outline, i + way))
        return true;
    for (int k = 1; k < CLEAN_GAPS && !kw_outline_breaks_at(outline, i + (k + 1) * way); k++)
        if (!turn_alike(outline, i + k * way, i + (k + 1) * way) ||
            !within(curvature_at(outline, i + k * way), curvature_at(outline, i + (k + 1) * way),
                    EVEN_RATIO))
            return false;
    return true;
}

// The tip of an airfoil may turn sharply at one or two points, but it is approached by ever more
// curvature, and a corner is not.
static bool is_nose(const KwOutline *outline, int i) {
    int growing = 0;
    int partners = 0;
    for (int way = -1; way <= 1; way += 2) {
        int flank = i + way;
        if (turn_at(outline, flank) >= SHARP * DEGREE && turn_alike(outline, i, flank)) {
            flank += way;
            partners++;
        }
        const double turn = turn_at(outline, flank);
        if (!turn_alike(outline, flank - way, flank) || turn >= SHARP * DEGREE ||
            turn < NOSE_SHARE * turn_at(outline, i) || beside(outline, i, way, 0)->straight)
            return false;
        growing +=
            !turn_alike(outline, flank, flank + way) ||
            (turn_at(outline, flank + way) < turn &&
             curvature_at(outline, flank) > NOSE_GROWTH * curvature_at(outline, flank + way));
    }
    return growing > 0 && partners < 2;
}

// A jog that the tolerance swallows is no corner, however sharp.
static bool outlasts_tolerance(const KwOutline *outline, int i) {
    double arms[2][3] = {{0}};
    for (int side = 0; side < 2; side++) {
        double left = ARM * outline->tolerance;
        for (int skip = 0; left > 0 && skip <= kw_outline_count(outline) / 4; skip++) {
            const KwChord *chord = beside(outline, i, 2 * side - 1, skip);
            if (!chord)
                break;
            for (int c = 0; c < 3; c++)
                arms[side][c] += fmin(left, chord->length) * chord->direction[c];
            left -= chord->length;
        }
    }
    return kw_angle(arms[0], arms[1]) >= turn_at(outline, i) / 2;
}

static bool is_plausible(const KwOutline *outline, int i, double least_degrees) {
    return is_inner(outline, i) && !kw_outline_at(outline, i)->corner &&
           turn_at(outline, i) >= least_degrees * DEGREE &&
           turn_at(outline, i) > KINK_RATIO * doubt_at(outline, i, 0) &&
           outlasts_tolerance(outline, i);
}

// Whether points along a chord show that it bends, so that its ends are samples of a curve.
static bool bends_within(const KwOutline *outline, int i) {
    double bows = 0;
    for (int way = -1; way <= 1; way += 2)
        if (!kw_chord_is_bare(beside(outline, i, way, 0)))
            bows += suggested_bow(outline, i, way);
    return turn_at(outline, i) < 1.5 * bows;
}

static bool is_sharp(const KwOutline *outline, int i) {
    return is_plausible(outline, i, SHARP) && !is_nose(outline, i) && !bends_within(outline, i);
}

static bool is_kink(const KwOutline *outline, int i) {
    if (!is_plausible(outline, i, GENTLE) || is_nose(outline, i))
        return false;
    double bows[2];
    suggested_bows(outline, i, bows);
    // Three points alone are an arc, but between two corners a vertex is a third.
    if (isnan(bows[0]))
        return kw_outline_count(outline) > 2;
    // Any point may be off by the tolerance, unless its neighbours show otherwise.
    const double noise = fmax(beside(outline, i, -1, 0)->noise, beside(outline, i, 1, 0)->noise);
    const bool clean = is_clean(outline, i, -1) && is_clean(outline, i, 1);
    const double scatter = clean ? 0 : fmax(noise, 2 * outline->tolerance);
    return turn_at(outline, i) > KINK_RATIO * (bows[0] + bows[1]) + doubt_at(outline, i, scatter);
}

// Where one gap leads from a corner to a plain turn that is no part of an arc, both belong to a
// polygon.
static bool follows_corner(const KwOutline *outline, int i, int way) {
    if (!is_inner(outline, i - way) || !kw_outline_at(outline, i - way)->corner ||
        !is_plausible(outline, i, BLUNT) || is_nose(outline, i))
        return false;
    const KwChord *from = beside(outline, i, -way, 0);
    const KwChord *on = beside(outline, i, way, 0);
    const KwChord *next = beside(outline, i, way, 1);
    const bool arc_begins = next && within(on->length, next->length, EVEN_RATIO) &&
                            turn_at(outline, i) <= EVEN_RATIO * suggested_bow(outline, i, way);
    return kw_chord_is_bare(from) && !within(from->length, on->length, EVEN_RATIO) && !arc_begins;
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
    return is_plausible(outline, i, BLUNT) && !is_nose(outline, i) &&
           (is_chamfer(outline, i - 1) || is_chamfer(outline, i));
}

void kw_outline_find_corners(const KwOutline *outline) {
    const int count = kw_outline_count(outline);
    find_straights(outline);
    mark(outline, is_sharp);
    mark(outline, ends_chamfer);
    mark(outline, is_kink);
    for (int way = -1; way <= 1; way += 2)
        for (int k = 0; k < (outline->closed ? 2 : 1) * count; k++) {
            const int i = way > 0 ? k : count - 1 - k;
            kw_outline_at(outline, i)->corner |= follows_corner(outline, i, way);
        }
    mark(outline, is_kink);
}

// The turn is shared as the two sides suggest, which is exact on a circle however it is sampled.
double kw_outline_bow(const KwOutline *outline, int chord, int side) {
    const int i = chord + side;
    const KwChord *own = kw_outline_at(outline, chord);
    const KwChord *other = kw_outline_at(outline, chord + 2 * side - 1);
    const double turn = turn_at(outline, i);
    if (own->straight || other->straight || !(other->length > 0))
        return own->straight ? 0 : turn;
    double bows[2];
    suggested_bows(outline, i, bows);
    const double share = bows[0] + bows[1] > 0 ? bows[!side] / (bows[0] + bows[1])
                                               : own->length / (own->length + other->length);
    // Noise tilts a short chord most, and must not throw out a long one beside it.
    const double ratio = other->length / own->length;
    const double trusted = fmax(turn - other->noise / other->length, turn * ratio / 2);
    const double most =
        curves_on(outline, i, 2 * side - 1) ? trusted : fmin(trusted, LONG_RATIO * ratio * turn);
    // The shorter chord knows better how much of the turn is its own.
    const double rest =
        ratio < 1 / EVEN_RATIO && bows[side] >= 0 ? fmax(turn - bows[side], 0) : turn;
    return fmin(fmin(share * turn, rest), most);
}

bool kw_outline_runs_on(const KwOutline *outline) {
    return !kw_outline_at(outline, 0)->corner &&
           !(kw_outline_at(outline, -1)->corner &&
             kw_outline_at(outline, -1)->length <= outline->tolerance);
}
