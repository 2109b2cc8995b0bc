// How an outline turns at its vertices, in the terms that the rules for straights and corners
// share.
//
// Vertex i is the start of chord i. `way` is -1 for the side before a vertex, and 1 for that after.
#pragma once

#include "core/edit/fit/outline.h"

// Below a gentle turn there is no corner, and below a slight one little bulge. From a blunt turn
// on, a curve needs evidence. A sharp one is a corner for no other reason: a heptagon is a polygon,
// and an octagon a circle.
#define KW_GENTLE_TURN (4 * G_PI / 180)
#define KW_SLIGHT_TURN (12 * G_PI / 180)
#define KW_BLUNT_TURN (25 * G_PI / 180)
#define KW_SHARP_TURN (50 * G_PI / 180)

// Gaps within the first ratio are too even to be chance, and within the second even. Beyond the
// third, one is long; and beyond the fourth it is so among uneven ones too.
#define KW_TESSELLATED_RATIO 1.2
#define KW_EVEN_RATIO 1.5
#define KW_LONG_RATIO 4.0
#define KW_VERY_LONG_RATIO 20.0

static inline bool kw_within_ratio(double a, double b, double ratio) {
    return a <= ratio * b && b <= ratio * a;
}

// The chord beside vertex `i`, with `skip` others between them; NULL beyond an end.
static inline KwChord *kw_chord_beside(const KwOutline *outline, int i, int way, int skip) {
    return kw_outline_at(outline, way > 0 ? i + skip : i - 1 - skip);
}

static inline bool kw_is_inner(const KwOutline *outline, int i) {
    return kw_outline_at(outline, i - 1) && kw_outline_at(outline, i);
}

static inline bool kw_is_corner(const KwOutline *outline, int i) {
    return kw_is_inner(outline, i) && kw_outline_at(outline, i)->corner;
}

// Whether vertex `i` is a corner or an end of the list.
static inline bool kw_outline_breaks_at(const KwOutline *outline, int i) {
    return !kw_is_inner(outline, i) || kw_outline_at(outline, i)->corner;
}

static inline double kw_turn_at(const KwOutline *outline, int i) {
    return kw_is_inner(outline, i) ? kw_outline_at(outline, i)->turn : 0;
}

// Whether two vertices turn to the same side.
bool kw_turn_alike(const KwOutline *outline, int i, int j);

// A straight takes no part in it.
double kw_curvature_at(const KwOutline *outline, int i);

// Whether the curvature beyond vertex `i` goes on through it, as where the sampling just thins out.
bool kw_curves_on(const KwOutline *outline, int i, int way);

// How much of the turn at `i` can come from points that are off by their slack, or by `least`.
double kw_doubt_at(const KwOutline *outline, int i, double least);

// The angle between the shape and the chord beside vertex `i`, as that side alone suggests it; NAN
// where it suggests nothing.
double kw_suggested_bow(const KwOutline *outline, int i, int way);

// The same for both sides. One that suggests nothing is curved as the other is.
void kw_suggested_bows(const KwOutline *outline, int i, double bows[2]);

// The angle between a chord and the shape, at the chord's start (side 0) or end (side 1), where
// that is no corner and no end of the list. It lies in the plane of the turn there.
double kw_outline_bow(const KwOutline *outline, int chord, int side);
