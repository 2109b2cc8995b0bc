#include "core/edit/fit/polyline.h"

#include "core/base/vector.h"
#include "core/edit/fit/turns.h"

// Angles, and relative lengths, that agree this well do so by design.
static const double EXACT = 3e-4;

// The steps of a drawn arc are equal within this ratio.
static const double STEP_RATIO = 1.03;

// Along a bend, the gaps or the curvatures change by less than this ratio from point to point.
static const double STEADY_RATIO = 1.3;

// People draw turns in multiples of this.
static const double ROUND_TURN = G_PI / 12;

enum {
    ARC_TURNS = 3 // to one side are the fewest that can show a steady curvature
};

static bool is_multiple(double angle, double unit) {
    return fabs(remainder(angle, unit)) < EXACT;
}

static bool is_along_axis(const KwChord *chord) {
    int across = 0;
    for (int c = 0; c < 3; c++)
        across += fabs(chord->direction[c]) < EXACT;
    return across == 2;
}

// By their width, or by their step in one coordinate, as in the table of a function.
static bool are_even(const KwChord *a, const KwChord *b, double ratio) {
    for (int c = 0; c < 3; c++) {
        const double step = a->gap * a->direction[c];
        if (fabs(b->gap * b->direction[c] - step) < EXACT * fabs(step))
            return true;
    }
    return kw_within_ratio(a->gap, b->gap, ratio);
}

// Whether the even steps of arcs that begin at vertex `i` explain its turn.
static bool joins_arcs(const KwOutline *outline, int i, double evenness) {
    double bows = 0;
    for (int way = -1; way <= 1; way += 2)
        if (!kw_outline_breaks_at(outline, i + way) &&
            kw_within_ratio(kw_chord_beside(outline, i, way, 0)->length,
                            kw_chord_beside(outline, i, way, 1)->length, evenness))
            bows += kw_suggested_bow(outline, i, way);
    return kw_turn_at(outline, i) <= KW_EVEN_RATIO * bows;
}

// Whether one gap leads from vertex `i` to a side that is parallel or square to the one before.
static bool is_squared(const KwOutline *outline, int i, int way) {
    const KwChord *from = kw_chord_beside(outline, i, -way, 0);
    const KwChord *link = kw_chord_beside(outline, i, way, 0);
    const KwChord *to = kw_chord_beside(outline, i, way, 1);
    if (!to || !kw_chord_is_bare(link) ||
        !is_multiple(kw_angle(from->direction, to->direction), G_PI / 2))
        return false;
    return (is_along_axis(from) && is_along_axis(to)) ||
           (kw_turn_at(outline, i) >= KW_BLUNT_TURN &&
            !(are_even(from, link, KW_TESSELLATED_RATIO) &&
              are_even(link, to, KW_TESSELLATED_RATIO)));
}

// The very turn of the corner beside it, or a round angle between unequal gaps, beside another.
static bool has_drawn_turn(const KwOutline *outline, int i) {
    const double turn = kw_turn_at(outline, i);
    const bool round = is_multiple(turn, ROUND_TURN) &&
                       !kw_within_ratio(kw_chord_beside(outline, i, -1, 0)->gap,
                                        kw_chord_beside(outline, i, 1, 0)->gap, STEP_RATIO);
    for (int way = -1; way <= 1; way += 2) {
        const double other = kw_turn_at(outline, i + way);
        if ((kw_is_corner(outline, i + way) && fabs(other - turn) < EXACT) ||
            (round && is_multiple(other, ROUND_TURN)))
            return true;
    }
    return false;
}

// Vertices in a row that turn to the same side.
typedef struct {
    int first, last;
} Run;

static Run run_around(const KwOutline *outline, int i) {
    int ends[] = {i, i};
    for (int side = 0; side < 2; side++)
        for (int k = 1, way = 2 * side - 1;
             k < ARC_TURNS && !kw_outline_breaks_at(outline, ends[side] + way) &&
             kw_turn_alike(outline, ends[side], ends[side] + way);
             k++)
            ends[side] += way;
    return (Run){ends[0], ends[1]};
}

// Two turns show a bend if their gaps are even, or equal beside a corner. So does one that is all
// there is.
static bool few_turns_bend(const KwOutline *outline, Run run) {
    const bool cornered =
        kw_is_corner(outline, run.first - 1) || kw_is_corner(outline, run.last + 1);
    for (int k = run.first; k <= run.last; k++)
        if (!are_even(kw_outline_at(outline, k - 1), kw_outline_at(outline, k),
                      cornered ? STEP_RATIO : KW_TESSELLATED_RATIO))
            return false;
    return run.first < run.last || kw_outline_count(outline) == 2;
}

// More do if one of them is fine, or if their gaps or their curvatures are steady.
static bool many_turns_bend(const KwOutline *outline, Run run) {
    bool even = true;
    bool steady = true;
    for (int k = run.first; k <= run.last; k++) {
        if (kw_turn_at(outline, k) < KW_BLUNT_TURN)
            return true;
        even = even &&
               are_even(kw_outline_at(outline, k - 1), kw_outline_at(outline, k), STEADY_RATIO);
        steady = steady &&
                 (k == run.first || kw_within_ratio(kw_curvature_at(outline, k - 1),
                                                    kw_curvature_at(outline, k), STEADY_RATIO));
    }
    return even || steady;
}

static bool shows_no_bend(const KwOutline *outline, int i) {
    const Run run = run_around(outline, i);
    if (run.last - run.first + 1 < ARC_TURNS)
        return !few_turns_bend(outline, run);
    return !many_turns_bend(outline, run) && !joins_arcs(outline, i, STEP_RATIO);
}

bool kw_is_polyline_vertex(const KwOutline *outline, int i) {
    const bool blunt = kw_turn_at(outline, i) >= KW_BLUNT_TURN;
    if (blunt && shows_no_bend(outline, i))
        return true;
    return !joins_arcs(outline, i, STEP_RATIO) &&
           (is_squared(outline, i, -1) || is_squared(outline, i, 1) ||
            (blunt && has_drawn_turn(outline, i)));
}

bool kw_is_chamfer(const KwOutline *outline, int i) {
    const KwChord *chord = kw_outline_at(outline, i);
    return kw_is_inner(outline, i) && kw_is_inner(outline, i + 1) && kw_chord_is_bare(chord) &&
           fmin(kw_turn_at(outline, i), kw_turn_at(outline, i + 1)) >= KW_BLUNT_TURN &&
           fmin(kw_outline_at(outline, i - 1)->length, kw_outline_at(outline, i + 1)->length) >=
               KW_LONG_RATIO / 2 * chord->length;
}

bool kw_follows_corner(const KwOutline *outline, int i, int way) {
    if (!kw_is_corner(outline, i - way))
        return false;
    const KwChord *from = kw_chord_beside(outline, i, -way, 0);
    return kw_chord_is_bare(from) &&
           !kw_within_ratio(from->length, kw_chord_beside(outline, i, way, 0)->length,
                            KW_EVEN_RATIO) &&
           !joins_arcs(outline, i, KW_EVEN_RATIO);
}
