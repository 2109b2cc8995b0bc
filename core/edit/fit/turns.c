#include "core/edit/fit/turns.h"

#include "core/base/vector.h"

// Curvatures within this ratio continue each other.
static const double LIKE_RATIO = 3;

bool kw_turn_alike(const KwOutline *outline, int i, int j) {
    return kw_is_inner(outline, i) && kw_is_inner(outline, j) &&
           kw_dot(kw_outline_at(outline, i)->axis, kw_outline_at(outline, j)->axis, 3) > 0;
}

double kw_curvature_at(const KwOutline *outline, int i) {
    if (!kw_is_inner(outline, i))
        return 0;
    const KwChord *before = kw_chord_beside(outline, i, -1, 0);
    const KwChord *after = kw_chord_beside(outline, i, 1, 0);
    const double length = (before->straight && !after->straight ? 0 : before->length) +
                          (after->straight && !before->straight ? 0 : after->length);
    return length > 0 ? 2 * after->turn / length : 0;
}

bool kw_curves_on(const KwOutline *outline, int i, int way) {
    return kw_turn_alike(outline, i, i + way) &&
           kw_within_ratio(kw_curvature_at(outline, i), kw_curvature_at(outline, i + way),
                           LIKE_RATIO);
}

double kw_suggested_bow(const KwOutline *outline, int i, int way) {
    const KwChord *chord = kw_chord_beside(outline, i, way, 0);
    if (chord->straight || chord->length == 0)
        return 0;
    const double bow = kw_outline_breaks_at(outline, i + way)
                           ? NAN
                           : kw_curvature_at(outline, i + way) * chord->length / 2;
    // An arc meets its chord at four times its height over its length.
    return kw_chord_is_bare(chord) ? bow : fmin(bow, 4 * chord->slack / chord->length);
}

void kw_suggested_bows(const KwOutline *outline, int i, double bows[2]) {
    const double lengths[] = {kw_chord_beside(outline, i, -1, 0)->length,
                              kw_chord_beside(outline, i, 1, 0)->length};
    for (int side = 0; side < 2; side++)
        bows[side] = kw_suggested_bow(outline, i, 2 * side - 1);
    for (int side = 0; side < 2; side++)
        if (isnan(bows[side]) && !isnan(bows[!side]))
            bows[side] = bows[!side] > 0 ? bows[!side] * lengths[side] / lengths[!side] : 0;
}

double kw_doubt_at(const KwOutline *outline, int i, double least) {
    double doubt = 0;
    for (int way = -1; way <= 1; way += 2) {
        const KwChord *chord = kw_chord_beside(outline, i, way, 0);
        doubt += fmax(chord->slack, least) / chord->length;
    }
    return doubt;
}

// The turn is shared as the two sides suggest, which is exact on a circle however it is sampled.
double kw_outline_bow(const KwOutline *outline, int chord, int side) {
    const int i = chord + side;
    const KwChord *own = kw_outline_at(outline, chord);
    const KwChord *other = kw_outline_at(outline, chord + 2 * side - 1);
    const double turn = kw_turn_at(outline, i);
    if (own->straight || other->straight || !(other->length > 0))
        return own->straight ? 0 : turn;
    double bows[2];
    kw_suggested_bows(outline, i, bows);
    const double share = bows[0] + bows[1] > 0 ? bows[!side] / (bows[0] + bows[1])
                                               : own->length / (own->length + other->length);
    // Noise tilts a short chord most, and must not throw out a long one beside it.
    const double ratio = other->length / own->length;
    const double trusted = fmax(turn - other->noise / other->length, turn * ratio / 2);
    const double most = kw_curves_on(outline, i, 2 * side - 1)
                            ? trusted
                            : fmin(trusted, KW_LONG_RATIO * ratio * turn);
    // The shorter chord knows better how much of the turn is its own.
    const double rest =
        ratio < 1 / KW_EVEN_RATIO && bows[side] >= 0 ? fmax(turn - bows[side], 0) : turn;
    return fmin(fmin(share * turn, rest), most);
}
