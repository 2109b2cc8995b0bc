#include "core/edit/fit/straights.h"

#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/edit/fit/turns.h"

// One this many times as wide as the steps of an arc is more than a missing point.
static const double FLAT_RATIO = 2.2;

// Two arcs are tangent if they explain the turn between them up to this share of the larger bow.
static const double TANGENT_SHARE = 0.2;

// Whether the gap of `chord` is `ratio` times as wide as even ones beyond vertex `i`, or very many
// times as wide as any. The smaller the ratio, the more of them it takes.
static bool leads(const KwOutline *outline, const KwChord *chord, int i, int way, double ratio) {
    double least = INFINITY;
    double most = 0;
    for (int skip = 0, gaps = 0; gaps < 3; skip++) {
        const KwChord *other = kw_chord_beside(outline, i, way, skip);
        if (!other || ratio * other->gap > chord->gap) {
            if (gaps < 2 || ratio < KW_LONG_RATIO)
                return false;
            break;
        }
        gaps += other->last - other->first;
        least = fmin(least, other->length / (other->last - other->first));
        most = fmax(most, other->gap);
    }
    return most <= KW_TESSELLATED_RATIO * least || chord->gap >= KW_VERY_LONG_RATIO * most;
}

// Whether the chord that ends at vertex `i` is the last step of an arc, tangent to the finer arc or
// the line of points beyond.
static bool ends_arc(const KwOutline *outline, int i, int way) {
    const KwChord *step = kw_chord_beside(outline, i, -way, 1);
    if (!step || kw_turn_at(outline, i - way) >= KW_SHARP_TURN ||
        !kw_within_ratio(step->length, kw_chord_beside(outline, i, -way, 0)->length,
                         KW_TESSELLATED_RATIO))
        return false;
    const bool lined = kw_chord_beside(outline, i, way, 0)->length > step->length;
    double rest[3] = {0};
    for (int k = -1; k <= (lined || !kw_is_inner(outline, i + way) ? 0 : 1); k++) {
        const KwChord *chord = kw_outline_at(outline, i + k * way);
        if (kw_length(chord->axis) > 0)
            kw_add_scaled(rest, (k ? -0.5 : 1) * chord->turn / kw_length(chord->axis), chord->axis,
                          3);
    }
    return kw_length(rest) < TANGENT_SHARE * kw_turn_at(outline, i - way) / 2;
}

// The flat of a shaft is a gap in its circle, so there the curvature does run on into it. But no
// coarser sampling follows: the steps resume beyond it, or the bend or the list ends.
static bool is_flat(const KwOutline *outline, const KwChord *chord, int i, int way) {
    const double ratio = kw_turn_at(outline, i) >= KW_BLUNT_TURN ? FLAT_RATIO : KW_LONG_RATIO;
    return kw_turn_at(outline, i) > KW_SLIGHT_TURN && kw_chord_stands_out(chord) &&
           leads(outline, chord, i, way, ratio) &&
           (leads(outline, chord, i - way, -way, ratio) || !kw_curves_on(outline, i, -way) ||
            kw_turn_at(outline, i - way) >= KW_SHARP_TURN);
}

// Whether the gap is only where the sampling of the bend beyond vertex `i` thins out.
static bool thins_out(const KwOutline *outline, int i, int way) {
    const KwChord *near = kw_chord_beside(outline, i, way, 0);
    const KwChord *next = kw_chord_beside(outline, i, way, 1);
    // Between two long gaps, the curvature at both ends of a fillet looks alike.
    const bool fillet = next && KW_LONG_RATIO * near->length < next->gap &&
                        kw_turn_at(outline, i) + kw_turn_at(outline, i + way) > KW_BLUNT_TURN;
    return !fillet && kw_curves_on(outline, i, way);
}

static bool is_long(const KwOutline *outline, int index) {
    const KwChord *chord = kw_outline_at(outline, index);
    for (int side = 0; side < 2; side++) {
        const int i = index + side;
        const int way = 2 * side - 1;
        if ((is_flat(outline, chord, i, way) ||
             (leads(outline, chord, i, way, KW_LONG_RATIO) && !thins_out(outline, i, way))) &&
            !ends_arc(outline, i, way))
            return true;
    }
    return false;
}

// Whether many points lie along a chord that is far longer than the chords beside it.
static bool is_lined(const KwOutline *outline, int i) {
    const KwChord *chord = kw_outline_at(outline, i);
    int short_ones = 0;
    for (int side = 0; side < 2; side++) {
        const KwChord *other = kw_chord_beside(outline, i + side, 2 * side - 1, 0);
        if (other && KW_LONG_RATIO * other->length <= chord->length)
            short_ones++;
        else if (other && kw_turn_at(outline, i + side) < KW_BLUNT_TURN)
            return false;
    }
    return short_ones > 0;
}

void kw_outline_find_straights(const KwOutline *outline) {
    const int count = kw_outline_count(outline);
    g_autofree bool *straight = g_new0(bool, count);
    for (int i = 0; i < count; i++)
        straight[i] = kw_chord_is_bare(kw_outline_at(outline, i)) ? is_long(outline, i)
                                                                  : is_lined(outline, i);
    for (int i = 0; i < count; i++)
        kw_outline_at(outline, i)->straight = straight[i];
}
