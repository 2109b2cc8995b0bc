// What a list of points shows of a shape, once its noise is taken out: chords between some of the
// points, the corners among those, and the direction in which the shape leaves and meets each
// chord.
#pragma once

#include "core/edit/fit/polygon.h"

typedef struct {
    int first, last; // its points
    double length, direction[3];
    int widest;         // the point that begins the widest gap between its points
    double gap;         // the width of that
    double end_gaps[2]; // the widths of the first and the last
    double noise;       // how far its points scatter
    double slack;       // how far they may lie from it

    double turn;    // the angle from the chord before, in radians
    double axis[3]; // about which that turns
    bool corner;    // at its start
    bool straight;  // its length is no accident of the sampling
} KwChord;

typedef struct {
    GArray *chords; // of KwChord
    bool closed;
    double tolerance;
    double length; // of the polygon
} KwOutline;

// The last point of a `closed` polygon repeats the first. No corners are marked yet.
KwOutline kw_outline_of(const GArray *polygon, bool closed, double tolerance);
void kw_outline_clear(KwOutline *outline);

static inline int kw_outline_count(const KwOutline *outline) {
    return (int)outline->chords->len;
}

// NULL beyond the ends of an open outline.
KwChord *kw_outline_at(const KwOutline *outline, int index);

// Whether it is mostly one gap, so that no points show how the shape runs along it.
bool kw_chord_is_bare(const KwChord *chord);

// Whether it is too long to have come about by noise.
bool kw_chord_stands_out(const KwChord *chord);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwOutline, kw_outline_clear)
